// qsort leaves equal elements where glibc does, and bsearch finds the same one among them.
// expect: transactions
// expect read: some-transactions
#include "check.h"

enum { MOST = 90, WIDEST = 41 };
struct world { unsigned char items[MOST * WIDEST], sorted[MOST], key; char names[5][8]; size_t count, size; long calls; };
#include "differential.h"

static int by_first(const void *a, const void *b) { return *(const unsigned char *)a - *(const unsigned char *)b; }

/* Its digest depends on the order of the comparisons. */
static int recording(const void *a, const void *b)
{
    world.calls = (world.calls * 31 + *(const unsigned char *)a * 7 + *(const unsigned char *)b) % 1000003;
    return by_first(b, a);
}

static int scaled(const void *a, const void *b, void *factor) { return by_first(a, b) * *(int *)factor; }

#pragma atomic_pure
static int all_equal(const void *a, const void *b) { return a == NULL || b == NULL; }

static long in_frame(void)
{
    unsigned char copy[MOST];
    memcpy(copy, world.items, MOST);
    qsort(copy, MOST, 1, by_first);
    return copy[0] + 256 * copy[MOST / 2] + 65536 * copy[MOST - 1];
}

static struct result call(int which)
{
    int factor = -1;
    CASE((qsort(world.items, world.count, world.size, by_first), 0));
#ifndef __SANITIZE_ADDRESS__ /* Its qsort makes comparisons of its own. */
    CASE((qsort(world.items, world.count, world.size, recording), 0));
#endif
    CASE((qsort(world.items, world.count, world.size, all_equal), 0));
    CASE((qsort_r(world.items, world.count, world.size, scaled, &factor), 0));
    CASE((qsort(world.names, 5, 8, (int (*)(const void *, const void *))strcmp), 0));
    CASE(in_frame());
    CASE(bsearch(&world.key, world.sorted, world.count, 1, by_first));
    CASE((bsearch)(&world.key, world.sorted, world.count, 1, recording));
    NO_MORE_CASES;
}

int main(void)
{
    static const size_t sizes[] = { 1, 3, 4, 8, 16, WIDEST };
    static struct world input = { .names = { "pear", "fig", "apple", "", "figs" } };
    unsigned seed = 1;
    for (int round = 0; round < 6 * 31; round++) {
        input.size = sizes[round % 6];
        input.count = round < 6 * 10 ? round / 6 : round / 6 * 3;
        input.key = next_random(&seed) % 12;
        for (size_t i = 0; i < sizeof input.items; i++)
            input.items[i] = next_random(&seed) % (i % input.size ? 256 : 10);
        for (int i = 0; i < MOST; i++)
            input.sorted[i] = i / 9;
        agree(&input);
    }
}
