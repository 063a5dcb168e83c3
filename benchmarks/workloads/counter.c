// One shared increment: the bare cost of a section.
#include "lib/workload.h"

static al_t lock = AL_INITIALIZER;
static long counter;

static void setup(void) {}

static long operate(unsigned draw)
{
    (void)draw;
    SECTION(lock, counter++);
    return 1;
}

static bool verify(long effect) { return counter == effect; }
