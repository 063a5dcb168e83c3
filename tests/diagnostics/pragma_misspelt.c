#include <adaptive_lock.h>

al_t lock;
int count;

#pragma Atomic(lock)
void capital(void) { count++; }

#pragma atomc(lock)
void typo(void) { count++; }

#pragma atomic_pur
int pure(void) { return 1; }
