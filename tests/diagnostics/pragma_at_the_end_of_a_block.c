#include <adaptive_lock.h>

al_t lock;
int count;

void nothing_follows(void)
{
    count++;
#pragma atomic(lock)
}
