// A sorted list of about 256 keys, 2% updates: long sections that mostly read.
enum { KEYS = 512, ONE_IN = 100 };
#include "lib/set.h"
#include "lib/chain.h"

static struct link *first;

static bool set_apply(long key, unsigned choice) { return chain_apply(&first, key, choice); }

static long set_size(void) { return chain_length(first); }
