// Deadlock: a transaction wants a mutex whose holder, to commit or to fork, waits for that transaction.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <sys/wait.h>

enum { MEETINGS = 30 };
static al_t locks[2];
static pthread_mutex_t library = PTHREAD_MUTEX_INITIALIZER;
/* One stripe, which the first thread's attempt may have locked. */
static long counts[2] __attribute__((aligned(16)));
static int held, wanted, finished;

static void want(int round)
{
    await(&held, round);
    atomic (locks[0]) {
        counts[0]++;
        announce(&wanted, round);
        pthread_mutex_lock(&library);
        pthread_mutex_unlock(&library);
    }
    announce(&finished, round);
}

static void hold(int round)
{
    pthread_mutex_lock(&library);
    announce(&held, round);
    await(&wanted, round);
    if (round % 10 == 0) {
        pid_t child = fork();
        if (!child)
            _exit(0);
        CHECK(waitpid(child, NULL, 0) == child);
    }
    atomic (locks[1]) { counts[1]++; }
    pthread_mutex_unlock(&library);
    await(&finished, round);
}

static void body(int id)
{
    for (int round = 1; round <= MEETINGS; round++)
        (id ? hold : want)(round);
}

int main(void)
{
    run_threads(2, body);
    CHECK(counts[0] == MEETINGS && counts[1] == MEETINGS);
}
