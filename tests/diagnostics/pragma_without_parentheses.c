#include <adaptive_lock.h>

al_t lock;
int count;

#pragma atomic lock
void bare(void) { count++; }
