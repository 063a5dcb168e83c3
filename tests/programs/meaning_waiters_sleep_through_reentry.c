// A holder that keeps re-entering its lock does not keep a waiter awake.
#include "check.h"
#include "staging.h"

static al_t lock;
static int held;
static long count;

/* As on an idle machine, where yielding returns at once. */
int sched_yield(void) { return 0; }

static void hold_and_reenter(void)
{
    al_lock(&lock);
    announce(&held, 1);
    while (thread_cpu_milliseconds() < 200) {
        atomic (lock) { count += thread_cpu_milliseconds() >= 0; }
    }
    al_unlock(&lock);
}

static void body(int id)
{
    if (id == 0) {
        hold_and_reenter();
        return;
    }
    await(&held, 1);
    atomic (lock) { count++; }
    CHECK(thread_cpu_milliseconds() < 80);
}

int main(void) { run_threads(2, body); }
