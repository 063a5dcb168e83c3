// Each kind of obstacle, and the remark that names it.
#include <adaptive_lock.h>

static al_t lock;
static volatile int flag;
void elsewhere(void);

static void raise_flag(void)
{
    flag = 1;
}

static void signal_all(void)
{
    raise_flag();
}

static void *next_step(void)
{
step:
    return &&step;
}

int main(int count, char **arguments)
{
#pragma atomic(lock)
    signal_all();
#pragma atomic(lock)
    if (count > 1)
        __asm__("");
#pragma atomic(lock)
    elsewhere();
#pragma atomic(lock)
    arguments[0] = next_step();
}
