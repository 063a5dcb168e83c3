// Bit-fields are truncated, extended and promoted as they are outside a section.
// expect: transactions
#include "check.h"

enum state { IDLE, BUSY, DONE };
typedef unsigned short word;

struct fields {
    unsigned low : 3;
    int negative : 5;
    _Bool flag : 1;
    unsigned : 2;
    enum state state : 2;
    char between;
    unsigned long long wide : 40, full : 64;
    int : 0;
    word named : 9, : 1, other : 2 + 1;
    struct { unsigned inner : 4; };
    union { unsigned narrow : 4; unsigned broad : 12; };
    const unsigned fixed : 3;
};

struct __attribute__((packed)) tight { char first; unsigned long spans : 63; unsigned more : 30; };
union overlay { int few : 3; unsigned many : 19; unsigned char bytes[4]; };

struct world {
    struct fields one, several[2], *chosen;
    struct tight tight;
    union overlay overlay;
    int index;
};

#include "differential.h"

static struct fields copy(void) { return world.one; }
static long widen(long value) { return value; }

static long in_a_local(void)
{
    struct fields mine = world.one;
    mine.low += 6;
    mine.negative--;
    return mine.low * 100 + mine.negative;
}

static long in_a_local_with_an_address(void)
{
    struct fields mine = { .low = world.one.low, .wide = 5 }, *alias = &mine;
    alias->low++;
    mine.wide -= 6;
    return mine.low + alias->wide;
}

static long divided_by_a_local(void)
{
    struct fields mine = { .low = 2 };
    world.one.negative /= mine.low;
    world.index = -9;
    return world.index %= (widen(0), mine.low);
}

static long selected(void)
{
    switch (world.one.negative) {
    case -9: return 1;
    case 23: return 2;
    }
    return 3;
}

static struct result call(int which)
{
    struct fields *f = &world.one;
    CASE(f->low + f->negative + f->flag + f->state + f->named + f->other + f->inner + f->fixed);
    CASE(f->low = world.index + 12);
    CASE(f->negative = world.index + 16);
    CASE(f->flag = world.index + 1);
    CASE(f->low++);
    CASE(++f->low);
    CASE(f->negative -= 10);
    CASE(f->low - 8 < 0);
    CASE((f->low = 1) - 8 < 0);
    CASE((f->low += 1) - 8 < 0);
    CASE((world.index ? f->low : f->inner) - 20 < 0);
    CASE(-f->low / 2 + ~f->inner);
    CASE(f->low /= -1);
    CASE(f->low *= 0.5);
    CASE(f->wide + 1);
    CASE(f->wide << 8);
    CASE(f->wide++);
    CASE(--f->full);
    CASE(f->state = DONE);
    CASE(f->named ^= 0x155);
    CASE(f->other = f->inner = f->low);
    CASE(f->narrow = 3);
    CASE(f->broad += f->narrow);
    CASE((f->between++, f->state = IDLE, f->between++));
    CASE(world.several[world.index++].negative += 3);
    CASE(world.chosen++->low--);
    CASE((*world.chosen).wide = -1ull >> 30);
    CASE(((const struct fields *)world.chosen)->negative);
    CASE(world.tight.spans += 1ul << 61);
    CASE(world.tight.more--);
    CASE(world.overlay.few = world.index + 2);
    CASE(world.overlay.many >>= 1);
    CASE(copy().negative + copy().inner);
    CASE(widen(f->negative) + widen(f->wide));
    CASE(f->low ?: 9);
    CASE(({ f->negative; }));
    CASE((world.index++, f->negative));
    CASE(sizeof(f->low + 0) + sizeof(f->full + 0));
    CASE(in_a_local());
    CASE(in_a_local_with_an_address());
    CASE(divided_by_a_local());
    CASE(selected());
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        .one = { 7, -9, 1, BUSY, 'b', 0xffffffffff, 0, 300, 5, { 9 }, { .broad = 0xabc }, 6 },
        .several = { { .low = 1, .negative = -1 }, { .negative = 14 } },
        .chosen = world.several,
        .tight = { 'f', 0x7123456789abcdef, 0 },
        .overlay = { .many = 0x54321 },
        .index = 1,
    };
    agree(&input);
}
