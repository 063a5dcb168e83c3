// A red-black tree of about 200 keys: 5% insertions, 5% removals, 90% look-ups.
enum { KEYS = 400, ONE_IN = 20 };
#include "lib/tree.h"
