int lock, count;

#pragma atomic(lock)
void increment(void) { count++; }
