// A block takes along its types, bounds and locals, and leaves by a code.
#include <adaptive_lock.h>

static int sum(al_t *lock, int count)
{
    static int calls;
    struct pair { int low, high; } total = { 0, 0 };
    int row[count];
    for (int i = 0; i < count; i++) {
#pragma atomic(lock)
        {
            if (++calls > 100)
                break;
            row[i] = calls;
            total.high += row[i];
        }
    }
    return total.high;
}

int main(void)
{
    static al_t lock;
    return sum(&lock, 3);
}
