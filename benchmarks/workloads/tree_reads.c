// A red-black tree of about 16,000 keys, 2% updates.
enum { KEYS = 32768, ONE_IN = 100 };
#include "lib/tree.h"
