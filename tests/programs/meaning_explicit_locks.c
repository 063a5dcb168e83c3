// The calls al_lock, al_trylock and al_unlock hold a lock across any scope, into sections and out of them.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>

enum { LINKS = 6, VISITS = 3000 };
static al_t outer, inner, links[LINKS];
static long left, right, passed[LINKS], sections;

static void begin(void) { al_lock(&inner); CHECK(left++ == right); }
static void end(void) { CHECK(left == ++right); al_unlock(&inner); }

static void hand_over_hand(void)
{
    al_lock(&links[0]);
    for (int i = 1; i < LINKS; i++) {
        al_lock(&links[i]);
        CHECK(passed[i - 1]++ == passed[i]);
        al_unlock(&links[i - 1]);
    }
    passed[LINKS - 1]++;
    al_unlock(&links[LINKS - 1]);
}

static void taken_inside(int id)
{
    for (int i = id; i < id + VISITS; i++) {
        atomic (outer) { begin(), sections++; }
        end();
        atomic (inner) { begin(); }
        end();
        atomic (outer) { hand_over_hand(); }
        hand_over_hand();
    }
}

static void taken_before(int id)
{
    for (int i = id; i < id + VISITS; i++) {
        begin();
        atomic (outer) { end(), sections++; }
        begin();
        atomic (inner) { end(); }
    }
}

static void expect_busy(int id)
{
    CHECK(id == 0 && al_trylock(&inner) == EBUSY);
    atomic (outer) { CHECK(al_trylock(&inner) == EBUSY); }
}

static void expect_free(int id)
{
    atomic (outer) {
        CHECK(id == 0 && al_trylock(&inner) == 0);
        al_unlock(&inner);
        CHECK(al_trylock(&inner) == 0);
    }
    al_unlock(&inner);
}

static void reenter_deeply(void)
{
    enum { DEPTH = 70000 };
    for (int i = 0; i < DEPTH; i++)
        CHECK(al_trylock(&inner) == 0);
    for (int i = 1; i < DEPTH; i++)
        al_unlock(&inner);
    run_threads(1, expect_busy);
    al_unlock(&inner);
    run_threads(1, expect_free);
}

static void hold_many(void)
{
    enum { MANY = 3000 };
    static al_t many[MANY];
    atomic (outer) {
        for (int i = 0; i < MANY; i++)
            al_lock(&many[i]);
    }
    for (int i = 0; i < MANY; i++)
        al_unlock(&many[i * 7 % MANY]);
    for (int i = 0; i < MANY; i++)
        al_destroy(&many[i]);
}

int main(void)
{
    run_threads(THREADS, taken_inside);
    run_threads(THREADS, taken_before);
    CHECK(left == 4 * THREADS * VISITS && right == left && sections == left / 2 && passed[LINKS - 1] == left / 2);
    reenter_deeply();
    hold_many();
}
