// A chained hash set under one lock: 25% insertions, 25% removals, 50% look-ups.
enum { BUCKETS = 1024, KEYS = 8192, ONE_IN = 4 };
#include "lib/set.h"
#include "lib/chain.h"

static struct link *buckets[BUCKETS];

static bool set_apply(long key, unsigned choice) { return chain_apply(&buckets[key % BUCKETS], key, choice); }

static long set_size(void)
{
    long size = 0;
    for (int i = 0; i < BUCKETS; i++)
        size += chain_length(buckets[i]);
    return size;
}
