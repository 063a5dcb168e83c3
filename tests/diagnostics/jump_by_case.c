#include <adaptive_lock.h>

al_t lock;
int count;

void enter(int kind)
{
    switch (kind) {
    case 0:
#pragma atomic(lock)
        {
        case 1:
            count++;
        }
    }
}
