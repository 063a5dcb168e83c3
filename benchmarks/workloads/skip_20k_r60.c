// A skip list of about 20,000 keys: 20% insertions, 20% removals, 60% look-ups.
enum { KEYS = 40000, ONE_IN = 5 };
#include "lib/skip_list.h"
