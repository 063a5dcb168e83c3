// A skip list of about 20,000 keys: 5% insertions, 5% removals, 90% look-ups.
enum { KEYS = 40000, ONE_IN = 20 };
#include "lib/skip_list.h"
