// Read regions never see half a write, share the lock with readers that are not elided, and
// leave it readable once the last write region is over.
// flags: -fal-elide-pthread
// expect: some-transactions
// expect read: reads > 0
#include "check.h"
#include <errno.h>

enum { CELLS = 32 };

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_barrier_t all_reading;
static long cells[CELLS];

static void audit(void)
{
    long sum = 0;
    for (int i = 0; i < CELLS; i++)
        sum += cells[i];
    CHECK(sum == 0);
}

static int read_region(void)
{
    int error = pthread_rwlock_rdlock(&rwlock);
    if (error)
        return error;
    audit();
    return pthread_rwlock_unlock(&rwlock);
}

static void write_region(unsigned *seed)
{
    unsigned from = next_random(seed) % CELLS, to = next_random(seed) % CELLS;
    CHECK(pthread_rwlock_wrlock(&rwlock) == 0);
    cells[from]--;
    if (from == to)
        sched_yield();
    cells[to]++;
    pthread_rwlock_unlock(&rwlock);
}

static void mixed(int id)
{
    for (unsigned i = 0, seed = id; i < ROUNDS / 2; i++) {
        if (i % 3 == 0)
            write_region(&seed);
        else
            CHECK(read_region() == 0);
    }
    /* Each falls back, and must then take the lock for reading. */
    pthread_barrier_wait(&all_reading);
    pthread_rwlock_rdlock(&rwlock);
    pthread_barrier_wait(&all_reading);
    pthread_rwlock_unlock(&rwlock);
}

static void one_writer(int id)
{
    for (unsigned i = 0, seed = id; i < ROUNDS / 4; i++) {
        if (id == 0) {
            write_region(&seed);
            CHECK(pthread_rwlock_tryrdlock(&rwlock) == 0);
            CHECK(read_region() == 0);
            pthread_rwlock_unlock(&rwlock);
        } else {
            CHECK(read_region() == 0);
        }
    }
}

int main(void)
{
    pthread_barrier_init(&all_reading, NULL, THREADS);
    run_threads(THREADS, mixed);
    run_threads(THREADS, one_writer);
    CHECK(pthread_rwlock_trywrlock(&rwlock) == 0 && read_region() == EDEADLK);
}
