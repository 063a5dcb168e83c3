#include <adaptive_lock.h>

al_t lock;
int count;

void enter(int early)
{
    if (early) /* café */ goto inside;
    atomic (lock) {
    inside:
        count++;
    }
}
