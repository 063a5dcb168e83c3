// The last user of an object unmaps it, lock and all, straight after its section, while others are still leaving theirs.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <sys/mman.h>

enum { BATCHES = 20, BATCH = 100 };
static struct object { al_t lock; int users; } *objects[BATCH];
static al_t outer[THREADS];
static pthread_barrier_t together;
static _Atomic int unmapped;

static int drop(struct object *object, int way)
{
    int last;
    if (way == 0) {
        al_lock(&object->lock);
        last = --object->users == 0;
        al_unlock(&object->lock);
        return last;
    }
    atomic (object->lock) {
        last = --object->users == 0;
        if (way == 1 && !last)
            linger(0);
    }
    return last;
}

static void release(struct object *object, int id, int way)
{
    int last;
    if (way == 2)
        atomic (outer[id]) { last = drop(object, way); }
    else
        last = drop(object, way);
    if (!last)
        return;
    if (way % 2)
        al_destroy(&object->lock);
    /* Not munmap: the address must stay bad, so that a late touch faults. */
    CHECK(mmap(object, sizeof *object, PROT_NONE, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == object);
    unmapped++;
}

static void body(int id)
{
    unsigned seed = id + 1;
    for (int batch = 0; batch < BATCHES; batch++) {
        for (int i = id; i < BATCH; i += THREADS) {
            objects[i] = mmap(NULL, sizeof **objects, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
            objects[i]->users = THREADS;
        }
        pthread_barrier_wait(&together);
        for (int i = 0; i < BATCH; i++)
            release(objects[i], id, next_random(&seed) % 5);
        pthread_barrier_wait(&together);
    }
}

int main(void)
{
    pthread_barrier_init(&together, NULL, THREADS);
    run_threads(THREADS, body);
    CHECK(unmapped == BATCHES * BATCH);
}
