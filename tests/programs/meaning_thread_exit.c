// A thread that exits or is cancelled inside a section, or in a condition wait, keeps its writes and frees its locks.
#include "check.h"
#include "staging.h"
#include <errno.h>

static al_t outer, inner;
static al_cond_t never;
static long writes, cleanups;
static int stage;

static void *exit_inside(void *result)
{
    atomic (outer) {
        atomic (inner) {
            writes++;
            pthread_exit(result);
        }
    }
    return NULL;
}

static void *sleep_inside(void *unused)
{
    atomic (outer) {
        writes++;
        force_mutex();
        announce(&stage, 1);
        while (!unused)
            pause();
    }
    return NULL;
}

static void *wait_inside(void *unused)
{
    atomic (outer) {
        atomic (inner) {
            writes++;
            force_mutex();
            announce(&stage, 1);
            while (!unused)
                al_cond_wait(&never, &inner);
        }
    }
    return NULL;
}

/* As in POSIX, the handler runs with the lock held again. */
static void clean_up(void *lock)
{
    cleanups++;
    al_unlock(lock);
}

static void *wait_with_handler(void *unused)
{
    struct timespec far = { time(NULL) + 1000, 0 };
    al_lock(&inner);
    writes++;
    pthread_cleanup_push(clean_up, &inner);
    announce(&stage, 1);
    while (!unused)
        al_cond_timedwait(&never, &inner, &far);
    pthread_cleanup_pop(1);
    return NULL;
}

/* Waiting for a lock is no cancellation point. */
static void *enter_when_cancelled(void *unused)
{
    announce(&stage, 1);
    atomic (outer) { writes++; }
    pthread_testcancel();
    return unused;
}

static void finish(void *(*body)(void *))
{
    static long expected;
    pthread_t thread;
    void *result, *argument = body == exit_inside ? &result : NULL;
    stage = 0;
    if (body == enter_when_cancelled)
        al_lock(&outer);
    CHECK(pthread_create(&thread, NULL, body, argument) == 0);
    if (body != exit_inside) {
        await(&stage, 1);
        pthread_cancel(thread);
    }
    if (body == enter_when_cancelled) {
        usleep(2000);
        al_unlock(&outer);
    }
    CHECK(pthread_join(thread, &result) == 0 && result == (argument ? argument : PTHREAD_CANCELED));
    CHECK(al_trylock(&outer) == 0 && al_trylock(&inner) == 0);
    al_unlock(&outer);
    al_unlock(&inner);
    expected++;
    atomic (outer) { atomic (inner) { CHECK(writes == expected); } }
    al_cond_broadcast(&never);
}

int main(void)
{
    for (int round = 0; round < 10; round++) {
        finish(exit_inside);
        finish(sleep_inside);
        finish(wait_inside);
        finish(wait_with_handler);
        finish(enter_when_cancelled);
    }
    CHECK(cleanups == 10);
}
