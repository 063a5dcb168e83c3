// Livelock: two transactions each keep, until commit, the mutex that the other wants next.
// expect: aborts > 0
#include "check.h"
#include "staging.h"

enum { MEETINGS = 10 };
static al_t locks[2];
static pthread_mutex_t mutexes[2] = { PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER };
static pthread_barrier_t together;
static struct { _Alignas(64) long count; } guarded[2];
static int inside[2];

static void visit(int which)
{
    pthread_mutex_lock(&mutexes[which]);
    guarded[which].count++;
    pthread_mutex_unlock(&mutexes[which]);
}

/* Gives the other thread a while to come as far, so that each retry is likely to collide again. */
#pragma atomic_pure
static void meet(int id)
{
    int mine = __atomic_add_fetch(&inside[id], 1, __ATOMIC_SEQ_CST);
    for (int naps = 0; naps < 20 && __atomic_load_n(&inside[!id], __ATOMIC_SEQ_CST) < mine; naps++)
        usleep(100);
    usleep(200);
}

static void body(int id)
{
    for (int round = 0; round < MEETINGS; round++) {
        inside[id] = attempts = 0;
        pthread_barrier_wait(&together);
        atomic (locks[id]) {
            count_attempt();
            visit(id);
            meet(id);
            visit(!id);
        }
        CHECK(attempts < 100);
        pthread_barrier_wait(&together);
    }
}

int main(void)
{
    pthread_barrier_init(&together, NULL, 2);
    run_threads(2, body);
    CHECK(guarded[0].count == 2 * MEETINGS && guarded[1].count == 2 * MEETINGS);
}
