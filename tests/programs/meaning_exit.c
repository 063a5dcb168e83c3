// The first thread may end before the others, and the program may exit from a section while they are in theirs.
// expect: some-transactions
#include "check.h"

static al_t lock, busy;
static long count, noise, owed;

static void at_exit(void) { atomic (lock) { CHECK(count == ROUNDS && owed == 0); } }

static void *make_noise(void *unused)
{
    while (!unused)
        atomic (busy) { noise++; }
    return NULL;
}

static void *count_up(void *unused)
{
    while (!unused) {
        atomic (lock) {
            owed++, count++, owed--;
            if (count == ROUNDS)
                exit(0);
        }
    }
    return NULL;
}

int main(void)
{
    pthread_t thread;
    atexit(at_exit);
    atomic (lock) { count++; }
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_create(&thread, NULL, i % 2 ? make_noise : count_up, NULL) == 0);
    pthread_exit(NULL);
}
