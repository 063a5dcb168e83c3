// Sections run in constructors, in every round of a thread's destructors, in atexit handlers and in destructors.
// expect: transactions
#include "check.h"
#include <limits.h>

static al_t lock;
static long count;
static pthread_key_t early, late;

static long next(void)
{
    long before;
    atomic (lock) { before = count++; }
    return before;
}

static void again(void *key)
{
    next();
    pthread_setspecific(*(pthread_key_t *)key, key);
}

__attribute__((constructor(101))) static void first(void)
{
    pthread_key_create(&early, again);
    CHECK(next() == 0);
    pthread_key_create(&late, again);
}

__attribute__((constructor)) static void second(void) { CHECK(next() == 1); }

/* Half of the threads meet the runtime only as they end. */
static void body(int id)
{
    pthread_setspecific(early, &early);
    pthread_setspecific(late, &late);
    if (id % 2)
        next();
}

enum { WAVES = 50, AFTER_MAIN = 2 + WAVES * (THREADS / 2 + THREADS * 2 * PTHREAD_DESTRUCTOR_ITERATIONS) };

static void at_exit(void) { CHECK(next() == AFTER_MAIN); }

__attribute__((destructor(101))) static void last(void) { CHECK(next() == AFTER_MAIN + 1); }

int main(void)
{
    atexit(at_exit);
    for (int wave = 0; wave < WAVES; wave++)
        run_threads(THREADS, body);
}
