// Deferred unlocks keep the source's order: whoever gets the last mutex may destroy those unlocked before it.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>

enum { MEETINGS = 300, MUTEXES = 200 };
static al_t lock;
static pthread_mutex_t earlier[MUTEXES], last = PTHREAD_MUTEX_INITIALIZER;
static int finished, destroyed;

static void use(int round)
{
    atomic (lock) {
        for (int i = 0; i < MUTEXES; i++) {
            pthread_mutex_lock(&earlier[i]);
            pthread_mutex_unlock(&earlier[i]);
        }
        pthread_mutex_lock(&last);
        finished = round;
        pthread_mutex_unlock(&last);
    }
    await(&destroyed, round);
}

static void destroy(int round)
{
    for (int seen = 0; seen < round;) {
        /* Not a sleep, which would outlast the other unlocks. */
        if (pthread_mutex_trylock(&last) == EBUSY)
            continue;
        seen = finished;
        pthread_mutex_unlock(&last);
        if (seen < round)
            sched_yield();
    }
    for (int i = 0; i < MUTEXES; i++)
        CHECK(pthread_mutex_destroy(&earlier[i]) == 0 && pthread_mutex_init(&earlier[i], NULL) == 0);
    announce(&destroyed, round);
}

static void body(int id)
{
    for (int round = 1; round <= MEETINGS; round++)
        (id ? destroy : use)(round);
}

int main(void) { run_threads(2, body); }
