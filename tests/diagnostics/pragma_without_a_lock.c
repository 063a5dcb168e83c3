#include <adaptive_lock.h>

al_t lock;
int count;

#pragma atomic()
void empty(void) { count++; }
