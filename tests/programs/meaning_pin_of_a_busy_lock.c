// A pin holds from the very next section, even if the policy had opened the lock and another thread held it then.
// expect: some-transactions
#include "check.h"
#include "staging.h"

enum { AT_FIRST, HOLD, HELD, PINNED, RELEASED, OVER };
static al_t lock;
static _Atomic int stage;
static struct { _Alignas(128) unsigned long value; } own[2];
static long probe;

static void work(int id)
{
    atomic (lock) {
        unsigned long value = own[id].value;
        for (int i = 0; i < 1500; i++)
            value = value * value + i;
        own[id].value = value;
    }
}

#pragma atomic_pure
static long in_memory(void) { return probe; }

/* A transaction's write is still in its log. */
static int runs_as_transaction(void)
{
    int is_logged;
    atomic (lock) {
        long written = ++probe;
        is_logged = in_memory() != written;
    }
    return is_logged;
}

static void await_stage(int wanted)
{
    while (stage != wanted)
        sched_yield();
}

static void hold_on_request(void)
{
    for (int now; (now = stage) != OVER;) {
        if (now != HOLD) {
            work(1);
            continue;
        }
        al_lock(&lock);
        stage = HELD;
        await_stage(PINNED);
        al_unlock(&lock);
        stage = RELEASED;
    }
}

static void body(int id)
{
    if (id == 1) {
        hold_on_request();
        return;
    }
    for (int round = 0, pins = 0; round < 200 && pins < 10; round++) {
        for (int i = 0; i < 100; i++)
            work(0);
        if (!runs_as_transaction())
            continue;
        stage = HOLD;
        await_stage(HELD);
        al_set_mode(&lock, AL_MUTEX);
        stage = PINNED;
        await_stage(RELEASED);
        CHECK(!runs_as_transaction());
        al_set_mode(&lock, AL_ADAPTIVE);
        pins++;
    }
    stage = OVER;
}

int main(void) { run_threads(2, body); }
