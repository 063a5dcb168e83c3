// A cleanup function runs inside the transaction, on every way out of its scope, latest first.
// expect: transactions
#include "check.h"

struct world { long trace; int way; };

#include "differential.h"

static void note(int *digit) { world.trace = world.trace * 10 + *digit; }
static void release(void *pointer) { free(*(void **)pointer); }
static int *spoil(int *digit) { return *digit = 0, digit; }

#define NOTED __attribute__((cleanup(note)))

static long leave_by(int way)
{
    NOTED int first = 1, second = 2;
    for (int turn NOTED = 3; turn < 5; turn++) {
        int inner __attribute__((__cleanup__(note), unused)) = 5;
        if (way == 0)
            break;
        if (way == 1)
            continue;
        if (way == 2)
            goto out;
        if (way == 3)
            return world.trace + inner;
        inner = 6;
    }
    first = second + 5;
out:
    return world.trace;
}

static long value_is_taken_first(void)
{
    int kept __attribute__((cleanup(spoil))) = world.way + 4;
    int from_block = ({ int inner __attribute__((cleanup(spoil))) = 3; inner + 0; });
    return kept + from_block;
}

static long backwards(void)
{
    int turns = 0;
again:;
    int digit NOTED = ++turns;
    if (turns < 3)
        goto again;
    return digit;
}

static long allocated(void)
{
    __attribute__((cleanup(release))) char *text = strdup("text");
    return text[world.way];
}

static struct result call(int which)
{
    for (int way = 0; way < 5; way++)
        CASE(leave_by(way));
    CASE(value_is_taken_first());
    CASE(backwards());
    CASE(allocated());
    NO_MORE_CASES;
}

/* A variable from before the section is cleaned up once, after it, with the value that it left. */
static long around_a_section(void)
{
    int outer NOTED = 1;
    atomic (lock) {
        int inner NOTED = 2;
        outer = 3;
        if (world.way == 0)
            return world.trace + inner;
    }
    return -1;
}

int main(void)
{
    agree(&(struct world){ 0, 1 });
    for (int i = 0; i < 500; i++) {
        world = (struct world){ 9, 0 };
        CHECK(around_a_section() == 11 && world.trace == 923);
    }
}
