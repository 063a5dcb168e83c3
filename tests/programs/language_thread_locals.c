// Thread-locals and errno are each thread's own, and are rolled back with the rest.
// expect: transactions
#include "check.h"
#include <errno.h>

static al_t lock;
static long total;
static __thread long mine = 5;
_Thread_local struct { int list[2]; unsigned bits : 20; } record;

static long next_call(void)
{
    static __thread long calls;
    return ++calls;
}

static void body(int id)
{
    static _Thread_local int entries;
    long *alias = &mine;
    for (int i = 0; i < ROUNDS; i++) {
        errno = id;
        atomic (lock) {
            static __thread int inside;
            CHECK(errno++ == id && mine++ == 5 + i && *alias == 6 + i);
            CHECK(next_call() == i + 1 && entries++ == i && inside++ == i);
            record.list[i & 1]++;
            record.bits++;
            total++;
        }
        CHECK(errno == id + 1);
    }
    CHECK(next_call() == ROUNDS + 1 && entries == ROUNDS);
    CHECK(record.list[0] == ROUNDS / 2 && record.bits == ROUNDS);
}

int main(void)
{
    run_threads(THREADS, body);
    CHECK(total == THREADS * ROUNDS && mine == 5);
}
