// Thousands of threads come and go beside one that keeps running, and leave no memory behind.
// expect: transactions
// unsanitized: it measures its own memory
#include "check.h"
#include "staging.h"
#include <limits.h>

enum { WAVES = 750 };
static al_t lock;
static long visits, cells[512];
static pthread_key_t key;

static void visit(void)
{
    atomic (lock) {
        for (int i = 0; i < 512; i += 8)
            CHECK(cells[i]++ == visits);
        visits++;
    }
}

/* The thread's first section is in the last round of its destructors, after which nothing is called. */
static void procrastinate(void *round)
{
    if ((intptr_t)round == PTHREAD_DESTRUCTOR_ITERATIONS)
        visit();
    else
        pthread_setspecific(key, (void *)((intptr_t)round + 1));
}

static void body(int id)
{
    if (id)
        visit();
    else
        pthread_setspecific(key, (void *)1);
}

int main(void)
{
    long settled = 0;
    visit();
    pthread_key_create(&key, procrastinate);
    for (int wave = 0; wave < WAVES; wave++) {
        run_threads(THREADS, body);
        visit();
        if (wave == 50)
            settled = resident_kilobytes();
    }
    CHECK(visits == 1 + WAVES * (THREADS + 1));
    CHECK(resident_kilobytes() - settled < 3 * 1024);
}
