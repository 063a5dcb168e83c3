// _Generic, typeof and their kin see the types of the source, and what they choose gets its barriers.
// flags: -w
// expect: transactions
#include "check.h"
#include <stddef.h>
#include <tgmath.h>

struct pair { int a, b; };
struct other { long pad; int b; };

struct world {
    char letter;
    int whole, list[3], *pointer;
    long wide;
    const int fixed;
    float single;
    double twice;
    struct pair pair;
    struct other other;
    struct { int cells[2]; } row;
};

#include "differential.h"

#define KIND(x) _Generic(x, char: 1, int: 2, long: 3, int *: 4, const int *: 5, struct pair: 6, default: 7)
#define SAME(a, b) __builtin_types_compatible_p(a, b)
#define SWAP(a, b) ({ typeof(a) kept = (a); (a) = (b); (b) = kept; })

static int of_int(int x) { return world.whole += x; }
static int bump(int *cell) { return ++*cell; }
static struct pair made(void) { return world.pair; }
static long of_long(long x) { return world.wide -= x; }

static long declared(void)
{
    typeof(world.list) copy = { world.whole };
    typeof(world.list[0]) *p = world.list, element = *p;
    typeof(int *) first = p, second = p + 1;
    typeof(struct pair) pair = world.pair;
    typeof(&world.pair) link = &world.pair;
    typeof(of_int) *function = of_int;
    __auto_type decayed = world.list;
    __auto_type unqualified = world.fixed;
    const __auto_type whole = world.pair;
    typeof(typeof(char)[4]) text = "abc";
    typeof(({ world.wide; })) wide = world.wide;
    unqualified++;
    link->b++;
    return copy[0] + sizeof copy + element + *first + ++*second + pair.a + function(2) + decayed[2]++
           + unqualified + whole.b + text[1] + wide;
}

static long constants(void)
{
    enum { COUNT = sizeof world.list / sizeof *world.list, NEXT };
    _Static_assert(sizeof world.wide == sizeof(long), "no barrier belongs here");
    static const size_t size = sizeof world.pair;
    int sized[sizeof world.list] = { [COUNT] = world.whole };
    struct { int field : sizeof world.whole; } bits = { world.whole };
    return NEXT + size + sized[3] + bits.field;
}

static struct result call(int which)
{
    CASE(KIND(world.letter) * 100 + KIND(+world.letter) * 10 + KIND(world.fixed));
    CASE(KIND(world.list) * 100 + KIND(&world.fixed) * 10 + KIND(world.pair));
    CASE(KIND(world.whole++) * 100 + KIND(world.letter = 1) * 10 + KIND(world.whole + world.wide));
    CASE(_Generic(world.wide, int: of_int, long: of_long)(3));
    CASE(_Generic(world.whole, int: of_int(1), long: of_long(2), default: puts("never")));
    CASE(_Generic(world.whole, int: world.whole, default: world.wide) = 77);
    CASE(_Generic(world.wide, int: world.whole, default: world.wide)++);
    CASE(_Generic(world.twice, double: world.pair, default: *(struct pair *)world.list).b++);
    CASE(++*&_Generic(world.letter, char: _Generic(1, int: world.list[2]), default: world.whole));
    CASE(bump(_Generic(1, int: world.row).cells));
    CASE(_Generic(1, int: made(), default: made()).b);
    CASE(_Generic(world.letter, char: world.list, default: world.pointer)[1]);
    CASE(_Generic(world.letter, int: world.list, default: world.pointer)[1]);
    CASE(__builtin_choose_expr(SAME(typeof(world.whole), int), world.whole, world.twice) += 2);
    CASE(__builtin_choose_expr(__builtin_constant_p(3), world.whole, (void)0));
    CASE(SAME(typeof(world.list), int[3]) + 2 * SAME(typeof(&world.list[0]), typeof(world.pointer)));
    CASE(SWAP(world.list[0], *world.pointer));
    CASE(SWAP(world.pair, *(struct pair *)world.list).a);
    CASE((typeof(world.letter))world.wide);
    CASE(sqrt(world.single) * 1000 + sizeof fabs(world.single) + pow(world.twice, world.whole));
    CASE(isnan(world.twice) + !!signbit(world.single) + fpclassify(world.twice) + isless(world.single, 9));
    CASE(__builtin_mul_overflow(world.wide, world.whole, &world.letter));
    CASE(__builtin_sadd_overflow(world.whole, 1, world.pointer));
    CASE(_Alignof(max_align_t) + __alignof__(world.other.b) + __alignof__ world.wide);
    CASE(declared());
    CASE(constants());
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        'a', 3, { 4, 5, 6 }, world.list + 1, 1000, 8, 2.0f, 1.5, { 9, 10 }, { 11, 12 },
    };
    agree(&input);
}
