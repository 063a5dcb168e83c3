// A section is left by any jump, with any type of result, and its lock is free afterwards.
// flags: -w
// expect: transactions
#include "check.h"

struct large { long cells[9]; };
struct sealed { const int key; };

static al_t lock, inner;
static long shared;

static int next(int x) { return x + 1; }

static struct large structure(void) { atomic (lock) return (struct large){ { [8] = ++shared } }; }
static struct sealed constant(void) { atomic (lock) { return (struct sealed){ ++shared }; } }
static const char converted(void) { atomic (lock) { return 256 + (++shared > 0); } }
static int (*function(void))(int) { atomic (lock) { shared++; return next; } }
static void *null(void) { atomic (lock) { shared++; return 0; } }
static void nothing(void) { atomic (lock) { return (void)shared++; } }

#pragma atomic(lock)
static long double whole_function(int early)
{
    shared++;
    if (early)
        return 0.5L;
    goto end;
end:
    return 2;
}

#pragma atomic(lock)
static long recursive(int depth) { return depth ? recursive(depth - 1) + 1 : shared++ * 0; }

static int from_a_switch(int way)
{
    int trace = 0;
    for (int turn = 0; turn < 2; turn++) {
        switch (way) {
        case 0:
            atomic (lock) { shared++; break; }
            trace += 100;
        case 1:
            atomic (lock) { shared++, trace++; continue; }
        default:
            atomic (lock) {
                switch (shared++ * 0 + way) {
                case 2: break;
                case 3: continue;
                }
                while (1)
                    break;
                trace += 1000;
            }
        }
        trace += 10;
    }
    return trace;
}

static int by_goto(int way)
{
    int turns = 0;
back:
    atomic (lock) {
        shared++;
    within:
        if (++turns == 1)
            goto within;
        if (turns == 2)
            goto back;
        if (way == 0)
            goto first;
        atomic (inner) {
            if (way == 1)
                goto second;
            if (way == 2)
                goto between;
            return -turns;
        }
    between:
        turns += 100;
    }
first:
    turns += 10;
second:
    return turns;
}

static int from_an_expression(int way)
{
    do
        atomic (lock) shared += ({ if (way == 0) break; if (way == 1) return 1; 1; });
    while (way++ == 2);
    return ({
        __label__ out;
        atomic (lock) { if (++shared) goto out; }
        way = -1;
    out:
        way;
    });
}

static int under_if(int way)
{
    if (way)
        atomic (lock) shared++, way = 5;
    else
#pragma atomic(lock)
        if (shared++ < 0)
            way = 6;
        else
            way = 7;
    return way;
}

static void body(int id)
{
    for (int round = 0; round < 200; round++) {
        CHECK(structure().cells[8] > 0 && constant().key > 0 && converted() == 1);
        CHECK(function() == next && !null());
        nothing();
        CHECK(whole_function(1) == 0.5 && whole_function(0) == 2 && recursive(5) == 5);
        CHECK(from_a_switch(0) == 20 && from_a_switch(1) == 2);
        CHECK(from_a_switch(2) == 2020 && from_a_switch(3) == 0);
        CHECK(by_goto(0) == 13 && by_goto(1) == 3 && by_goto(2) == 113 && by_goto(3) == -3);
        CHECK(from_an_expression(0) == 0 && from_an_expression(1) == 1 && from_an_expression(2) == 4);
        CHECK(under_if(1) == 5 && under_if(0) == 7);
    }
}

int main(void)
{
    run_threads(2, body);
    CHECK(shared == 2 * 200 * 31);
}
