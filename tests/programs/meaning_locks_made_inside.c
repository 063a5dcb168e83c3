// A section may make a lock, use it, and destroy it, in the heap or in a frame.
// expect: some-transactions
#include "check.h"

struct object { al_t lock; long value; };
static al_t lock;
static struct object *current;
static long total;

__attribute__((noinline)) static long through_frame(long value)
{
    struct object local = { AL_INITIALIZER, value };
    atomic (local.lock) { local.value++; }
    return local.value;
}

#pragma atomic(lock)
static void replace(int way)
{
    struct object *old = current;
    current = malloc(sizeof *current);
    memset(current, way % 2 ? 0xff : 0, sizeof *current);
    if (way % 2)
        al_init(&current->lock, "made inside");
    current->value = 0;
    if (way % 16 < 2)
        atomic (current->lock) { current->value = through_frame(0) - 1; }
    atomic (old->lock) { total += old->value + 1; }
    if (way % 3)
        al_destroy(&old->lock);
    free(old);
}

static void body(int id)
{
    for (int i = id; i < id + ROUNDS / 8; i++)
        replace(i);
}

int main(void)
{
    current = calloc(1, sizeof *current);
    run_threads(THREADS, body);
    CHECK(total == THREADS * (ROUNDS / 8));
}
