// Signals and broadcasts from transactions wake their waiters, deadlines hold, and a condition may be unmapped at once.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>
#include <sys/mman.h>

enum { TURNS = 1500, CROWD = 6 };
static al_t lock, outer;
static al_cond_t changed, *fleeting;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t plain_changed = PTHREAD_COND_INITIALIZER;
static long turn, arrived, generation;

/* The signal has a section of its own, which nothing forces under the mutex. One lost wake-up hangs. */
static void take_turns(int id)
{
    for (int i = 0; i < TURNS; i++) {
        atomic (lock) {
            while (turn % 2 != id)
                CHECK(al_cond_wait(&changed, &lock) == 0);
        }
        if (i % 3 == 0) {
            atomic (lock) { al_cond_signal(&changed), turn++; }
        } else if (i % 3 == 1) {
            atomic (outer) { atomic (lock) { turn++, al_cond_broadcast(&changed); } }
        } else {
            atomic (lock) { turn++; }
            al_cond_signal(&changed);
        }
    }
}

static void take_plain_turns(int id)
{
    for (int i = 0; i < TURNS; i++) {
        pthread_mutex_lock(&mutex);
        while (turn % 2 != id)
            pthread_cond_wait(&plain_changed, &mutex);
        pthread_mutex_unlock(&mutex);
        atomic (outer) {
            pthread_mutex_lock(&mutex);
            turn++;
            pthread_mutex_unlock(&mutex);
            CHECK((i % 2 ? pthread_cond_signal(&plain_changed) : pthread_cond_broadcast(&plain_changed)) == 0);
        }
    }
}

static al_cond_t *map_condition(void)
{
    return mmap(NULL, sizeof *fleeting, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

/* POSIX lets a condition be destroyed as soon as its waiters have been woken. */
static void meet(int id)
{
    for (int i = id; i < id + 200; i++) {
        al_cond_t *spent = NULL, *next = map_condition();
        atomic (lock) {
            long mine = generation;
            if (++arrived % CROWD == 0) {
                generation++;
                al_cond_broadcast(spent = fleeting);
                fleeting = next;
            }
            while (generation == mine)
                al_cond_wait(fleeting, &lock);
        }
        munmap(spent ? spent : next, sizeof *next);
    }
}

static struct timespec from_now(long microseconds)
{
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    time.tv_nsec += microseconds * 1000;
    return (struct timespec){ time.tv_sec + time.tv_nsec / 1000000000, time.tv_nsec % 1000000000 };
}

static void expect_held(int id) { CHECK(id == 0 && al_trylock(&lock) == EBUSY); }

static void time_out(void)
{
    struct timespec deadline = from_now(20000), now;
    int result;
    atomic (lock) {
        while (!(result = al_cond_timedwait(&changed, &lock, &deadline)))
            continue;
        now = from_now(0);
        CHECK(result == ETIMEDOUT);
        CHECK(now.tv_sec > deadline.tv_sec || (now.tv_sec == deadline.tv_sec && now.tv_nsec >= deadline.tv_nsec));
        CHECK(al_cond_timedwait(&changed, &lock, &(struct timespec){ -5, 0 }) == ETIMEDOUT);
        CHECK(al_cond_timedwait(&changed, &lock, &(struct timespec){ 0, 1000000000 }) == EINVAL);
        CHECK(al_cond_timedwait(&changed, &lock, &(struct timespec){ 0, -1 }) == EINVAL);
        run_threads(1, expect_held);
    }
}

/* A waiter that times out must not take with it a signal that the patient one needs. */
static void share_with_impatient(int id)
{
    static long tokens, consumed;
    static al_cond_t taken;
    al_lock(&lock);
    while (consumed < TURNS / 3) {
        struct timespec soon = from_now(20);
        if (id == 0) {
            tokens++;
            al_cond_signal(&changed);
            while (tokens)
                al_cond_wait(&taken, &lock);
        } else if (id == 1 && tokens) {
            tokens--, consumed++;
            al_cond_signal(&taken);
        } else if (id == 1) {
            al_cond_wait(&changed, &lock);
        } else if (al_cond_timedwait(&changed, &lock, &soon) == 0) {
            al_cond_signal(&changed);
        }
    }
    al_unlock(&lock);
}

int main(void)
{
    run_threads(2, take_turns);
    run_threads(2, take_plain_turns);
    fleeting = map_condition();
    run_threads(CROWD, meet);
    CHECK(turn == 4 * TURNS && generation == 200);
    time_out();
    run_threads(3, share_with_impatient);
}
