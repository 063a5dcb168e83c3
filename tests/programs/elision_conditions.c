// Condition waits inside regions lose no wake-up, and a cancelled wait leaves the mutex to its handler.
// flags: -fal-elide-pthread
// expect: some-transactions
#include "check.h"
#include <threads.h>

enum { ROOM = 8, ITEMS = 4000 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_room = PTHREAD_COND_INITIALIZER, has_item = PTHREAD_COND_INITIALIZER;
static long ring[ROOM], sums[THREADS];
static unsigned head, tail;

static mtx_t standard;
static cnd_t turned;
static int turn;

static void put(long item)
{
    pthread_mutex_lock(&mutex);
    while (tail - head == ROOM)
        pthread_cond_wait(&has_room, &mutex);
    ring[tail++ % ROOM] = item;
    pthread_cond_signal(&has_item);
    pthread_mutex_unlock(&mutex);
}

static long take(void)
{
    pthread_mutex_lock(&mutex);
    while (tail == head)
        pthread_cond_wait(&has_item, &mutex);
    long item = ring[head++ % ROOM];
    pthread_mutex_unlock(&mutex);
    pthread_cond_signal(&has_room);
    return item;
}

static void body(int id)
{
    for (long i = 1; i <= ITEMS; i++) {
        if (id % 2)
            put(i);
        else
            sums[id] += take();
    }
    for (int round = 0; round < 50; round++) {
        mtx_lock(&standard);
        while (turn % THREADS != id)
            cnd_wait(&turned, &standard);
        turn++;
        cnd_broadcast(&turned);
        mtx_unlock(&standard);
    }
}

static void unlock(void *held) { CHECK(pthread_mutex_trylock(held) != 0 && pthread_mutex_unlock(held) == 0); }

static void *wait_for_ever(void *unused)
{
    pthread_cleanup_push(unlock, &mutex);
    take();
    pthread_cleanup_pop(0);
    return unused;
}

int main(void)
{
    CHECK(mtx_init(&standard, mtx_plain) == thrd_success && cnd_init(&turned) == thrd_success);
    run_threads(THREADS, body);
    CHECK(sums[0] + sums[2] == (long)ITEMS * (ITEMS + 1) && turn == 50 * THREADS);

    pthread_t thread;
    void *result;
    CHECK(pthread_create(&thread, NULL, wait_for_ever, NULL) == 0 && pthread_cancel(thread) == 0);
    CHECK(pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED);
    put(7);
    CHECK(take() == 7);
}
