// A skip list of about 200 keys: 20% insertions, 20% removals, 60% look-ups.
enum { KEYS = 400, ONE_IN = 5 };
#include "lib/skip_list.h"
