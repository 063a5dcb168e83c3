/* Ways to make threads meet. None of them changes what a program means under a mutex. */
#include <sched.h>
#include <time.h>

/* Says, from inside any attempt, how far a thread has come. */
#pragma atomic_pure
__attribute__((unused)) static void announce(int *stage, int reached) { __atomic_store_n(stage, reached, __ATOMIC_SEQ_CST); }

/* For use outside sections. */
__attribute__((unused)) static void await(int *stage, int wanted)
{
    while (__atomic_load_n(stage, __ATOMIC_SEQ_CST) < wanted)
        usleep(50);
}

/* Holds an attempt open, so that another thread can get in its way. */
#pragma atomic_pure
__attribute__((unused)) static void linger(int microseconds) { usleep(microseconds); }

/* Rolls a transaction back, and has its section run under the mutex. */
__attribute__((unused)) static void force_mutex(void)
{
    static _Thread_local volatile int device;
    device = device + 1;
}

static _Thread_local long attempts __attribute__((unused));

#pragma atomic_pure
__attribute__((unused)) static void count_attempt(void) { attempts++; }

__attribute__((unused)) static long thread_cpu_milliseconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return used.tv_sec * 1000 + used.tv_nsec / 1000000;
}

__attribute__((unused)) static long resident_kilobytes(void)
{
    long kilobytes = -1;
    char line[128];
    FILE *file = fopen("/proc/self/smaps_rollup", "r");
    CHECK(file);
    while (fgets(line, sizeof line, file) && sscanf(line, "Anonymous: %ld", &kilobytes) != 1)
        continue;
    fclose(file);
    CHECK(kilobytes >= 0);
    return kilobytes;
}
