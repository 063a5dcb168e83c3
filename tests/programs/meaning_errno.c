// Entering, waiting for, retrying and leaving a section do not change errno, and neither do signals end a wait.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>
#include <signal.h>
#include <sys/time.h>

static al_t lock;
static long count;

static void ignore(int number) { (void)number; }

static void body(int id)
{
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    for (int i = 1; i <= ROUNDS / 4; i++) {
        errno = i;
        atomic (lock) {
            CHECK(errno == i);
            count++;
            if (i % 500 == id)
                usleep(1000);
            errno = -i;
        }
        CHECK(errno == -i);
        al_lock(&lock);
        count++;
        al_unlock(&lock);
        CHECK(errno == -i);
    }
}

int main(void)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, NULL);
    sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){ { 0, 300 }, { 0, 300 } }, NULL);
    run_threads(THREADS, body);
    CHECK(count == 2 * THREADS * (ROUNDS / 4));
}
