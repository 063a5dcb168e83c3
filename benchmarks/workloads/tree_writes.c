// A red-black tree of about 16,000 keys: 25% insertions, 25% removals, 50% look-ups.
enum { KEYS = 32768, ONE_IN = 4 };
#include "lib/tree.h"
