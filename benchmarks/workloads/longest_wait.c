// Every thread wants one lock all the time: the longest that any short section took, waiting included.
#include "lib/workload.h"

static al_t lock = AL_INITIALIZER;
static struct { unsigned long digest; long updates; } shared;
/* Relaxed throughout: it guards no data, and is printed after the threads have been joined. */
static struct { long nanoseconds; } __attribute__((aligned(128))) longest;

static void setup(void) {}

static inline void update(unsigned draw)
{
    shared.digest = churn(shared.digest + draw, 100);
    shared.updates++;
}

static long operate(unsigned draw)
{
    double start = microseconds();
    SECTION(lock, update(draw));
    long taken = (microseconds() - start) * 1e3, known = __atomic_load_n(&longest.nanoseconds, __ATOMIC_RELAXED);
    while (taken > known
           && !__atomic_compare_exchange_n(&longest.nanoseconds, &known, taken, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
        continue;
    return 1;
}

static bool verify(long effect)
{
    printf("longest wait: %f\n", longest.nanoseconds / 1e6);
    return shared.updates == effect;
}
