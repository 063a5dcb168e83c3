// Read a record, compute for about two microseconds, write it back: a coarse lock at its worst.
#include "lib/workload.h"
#include "lib/records.h"

static al_t lock = AL_INITIALIZER;

static void setup(void) {}

static long operate(unsigned draw)
{
    struct record *record = &records[draw % RECORDS];
    SECTION(lock, digest(record, draw));
    return 1;
}

static bool verify(long effect) { return updates() == effect; }
