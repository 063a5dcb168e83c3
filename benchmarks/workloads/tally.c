// Compute for about 150 ns, then count the result in one of 16 tallies: a short section amid other work.
#include "lib/workload.h"

enum { TALLIES = 16 };
static al_t lock = AL_INITIALIZER;
static struct { long count; } __attribute__((aligned(64))) tallies[TALLIES];

static void setup(void) {}

static long operate(unsigned draw)
{
    /* Each result feeds the next, so that the processor cannot overlap two operations. */
    static __thread unsigned long result;
    unsigned long index = (result = churn(result + draw, 80)) % TALLIES;
    SECTION(lock, tallies[index].count++);
    return 1;
}

static bool verify(long effect)
{
    for (int i = 0; i < TALLIES; i++)
        effect -= tallies[i].count;
    return effect == 0;
}
