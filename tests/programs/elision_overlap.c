// Regions of one lock really run at the same time, and meanwhile the lock is taken to all others.
// flags: -fal-elide-pthread
// expect: commits == 4
// unsanitized: under ThreadSanitizer no region is elided, so they cannot meet
#include "check.h"
#include <errno.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static struct { _Alignas(128) long value; } cells[2];
static int arrived[2];

#pragma atomic_pure
static void arrive_and_await(int *count, int own, int wanted)
{
    __atomic_fetch_or(count, own, __ATOMIC_SEQ_CST);
    while ((__atomic_load_n(count, __ATOMIC_SEQ_CST) & wanted) != wanted)
        usleep(50);
}

static void body(int id)
{
    if (id == 2) {
        arrive_and_await(&arrived[0], 0, 3);
        CHECK(pthread_mutex_trylock(&mutex) == EBUSY);
        arrive_and_await(&arrived[0], 4, 7);
        arrive_and_await(&arrived[1], 0, 3);
        CHECK(pthread_rwlock_tryrdlock(&rwlock) == EBUSY);
        arrive_and_await(&arrived[1], 4, 7);
        return;
    }
    /* The second comes once the first has founded the group. */
    arrive_and_await(&arrived[0], 0, id);
    pthread_mutex_lock(&mutex);
    cells[id].value++;
    arrive_and_await(&arrived[0], 1 << id, 7);
    pthread_mutex_unlock(&mutex);

    arrive_and_await(&arrived[1], 0, id);
    if (id == 0) {
        pthread_rwlock_wrlock(&rwlock);
        cells[0].value++;
        arrive_and_await(&arrived[1], 1, 7);
        pthread_rwlock_unlock(&rwlock);
    } else {
        pthread_rwlock_rdlock(&rwlock);
        CHECK(cells[1].value == 1);
        arrive_and_await(&arrived[1], 2, 7);
        pthread_rwlock_unlock(&rwlock);
    }
}

int main(void)
{
    const char *mode = getenv("AL_MODE");
    if (!mode || strcmp(mode, "stm") != 0)
        return 0;
    run_threads(3, body);
    CHECK(cells[0].value == 2 && cells[1].value == 1);
    CHECK(pthread_mutex_destroy(&mutex) == 0 && pthread_rwlock_trywrlock(&rwlock) == 0);
}
