#include <adaptive_lock.h>

al_t lock;
int count;

al_t other;

#define LOCK lock
#pragma push_macro("LOCK")
#undef LOCK
#define LOCK other
#pragma pop_macro("LOCK")

#pragma atomic(LOCK)
void increment(void) { count++; }
