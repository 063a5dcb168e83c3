#include <adaptive_lock.h>
#include <pthread.h>

pthread_mutex_t mutex;
int count;

#pragma atomic(mutex)
void by_pragma(void) { count++; }

void by_keyword(void)
{
	atomic   (count) { count++; }
}
