// The less usual ways to spell things, each in a function that a transaction calls.
// flags: -w -Wno-implicit-int -std=gnu11
// expect: transactions
#include "check.h"
#include <uchar.h>

struct __attribute__((aligned(8))) tagged { _Alignas(8) int member; int other __attribute__((unused)); };
enum __attribute__((unused)) level { LOW __attribute__((deprecated)), HIGH, };
struct world { int value, list[4]; struct tagged tagged; };

#include "differential.h"

static implicit_int(step) { register by = step; const twice = 2; return world.value += by * twice; }

static long digraphs(void) <% return world.list<:1:>++; %>

static long literals(void)
{
    return world.value + '\e' + '\'' + '\x7f' + '\177' + 'ab' + L'\u00e9' + u'é' + U'\U0001F600' + "\e\"/*"[3]
           + u8"é"[1] + u"x" "y"[1] + sizeof U"z" + 0b101 + 0x1p4 + 0x1.8p+1f + 1e+1L + .5
           + 1. + 077 + 1ull + 1LLU + 0xeUL + 0XE + 1;
}

static long names(void)
{
    int $dollar = world.value, caf\u00e9 = world.list[0], größe = 2;
    return $dollar + caf\u00e9 * größe;
}

static long keywords(void)
{
    __const int a = world.value;
    __signed__ char b = world.list[0];
    int *__restrict p = world.list, *__restrict__ const q = world.list + 1;
    long int long unsigned c = *p + *q;
    auto short d = 1;
    register int e = world.value;
    __typeof(a) f = __extension__ 1;
    return a + b + c + d + e + f + __alignof(c);
}

__attribute__((noinline)) static long __attribute__((cold)) attributes(int unused __attribute__((unused)))
{
    __attribute__((unused)) int first = world.value, __attribute__((unused)) second = 2;
    int *__attribute__((aligned(8))) pointer = &world.tagged.member;
    struct __attribute__((packed)) { char c; int i; } before = { 1, *pointer };
    struct { char c; int i; } __attribute__((packed)) after = { 1, before.i };
    int bytes __attribute__((mode(QI))) = world.value + 250;
    switch (first) {
    case 7:
        second++;
        __attribute__((fallthrough));
    default:
        goto done;
    }
done: __attribute__((unused))
    second += (int __attribute__((unused)))world.value;
    return second + sizeof before + sizeof after + after.i + bytes;
}

static long pragmas(void)
{
    long sum = 0;
#pragma GCC diagnostic push
#pragma GCC unroll 2
    for (int i = 0; i < world.list[2]; i++)
        sum += world.list[i];
    _Pragma("GCC diagnostic pop")
#pragma GCC ivdep
    while (world.value--)
#pragma unknown to every compiler
        sum++;
    return sum;
}

extern int renamed(void) __asm__("actual_name");
int renamed(void) { return world.value++; }

static int (*(returns_row)(void))[4] { return &world.list; };

static long empty_things(void)
{
    ;
    {}
    struct tagged cleared = {};
    int none[0];
    struct { int a;; } spare = { world.value, };
    int;
    return cleared.member + (struct tagged){}.other + sizeof none + spare.a;
}

static struct result call(int which)
{
    CASE(implicit_int(3));
    CASE(digraphs());
    CASE(literals());
    CASE(names());
    CASE(keywords());
    CASE(attributes(0));
    CASE(pragmas());
    CASE(renamed());
    CASE((*returns_row())[2]++);
    CASE(empty_things());
    CASE(strlen(__func__) + sizeof __FUNCTION__ + __builtin_LINE());
    NO_MORE_CASES;
}

int main(void)
{
    agree(&(struct world){ 7, { 1, 2, 3, 4 }, { 5, 6 } });
}
