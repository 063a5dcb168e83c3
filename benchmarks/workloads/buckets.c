// The hash set with a lock in each bucket: many locks, rarely contended.
#include "lib/workload.h"

enum { BUCKETS = 1024, KEYS = 8192, ONE_IN = 4 };
static struct bucket { al_t lock; struct link *first; } buckets[BUCKETS];

#define LOCK_FOR(key) buckets[key % BUCKETS].lock
#include "lib/set.h"
#include "lib/chain.h"

static bool set_apply(long key, unsigned choice)
{
    return chain_apply(&buckets[key % BUCKETS].first, key, choice);
}

static long set_size(void)
{
    long size = 0;
    for (int i = 0; i < BUCKETS; i++)
        size += chain_length(buckets[i].first);
    return size;
}
