#include <adaptive_lock.h>

al_t lock;
int count;

int read_it(void)
{
#pragma atomic(lock)
    int copy = count;
    return copy;
}
