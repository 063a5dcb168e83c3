// One lock whose best mode flips four times: disjoint computing, then everyone rewriting one table.
#include "lib/workload.h"
#include "lib/records.h"

enum { CELLS = 512, STEPS = 1024 };
static al_t lock = AL_INITIALIZER;
static long cells[CELLS];

static void setup(void) {}

static inline void rewrite_table(struct record *record, unsigned draw)
{
    for (unsigned step = 0, at = draw; step < STEPS; step++, at = at * 5 + 1)
        cells[at % CELLS] += step % 2 ? 1 : -1;
    record->updates++;
}

static long operate(unsigned draw)
{
    struct record *record = &records[draw % RECORDS];
    if (tick() / 2 % 2 == 0) {
        SECTION(lock, digest(record, draw));
    } else {
        SECTION(lock, rewrite_table(record, draw));
    }
    return 1;
}

static bool verify(long effect)
{
    long sum = 0;
    for (int i = 0; i < CELLS; i++)
        sum += cells[i];
    return updates() == effect && sum == 0;
}
