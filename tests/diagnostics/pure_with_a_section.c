#include <adaptive_lock.h>

al_t lock;
int count;

#pragma atomic_pure
void impure(void)
{
    atomic (lock) count++;
}
