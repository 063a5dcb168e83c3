// A block section sees all that its function has declared, and a retry finds it as it was.
// flags: -w
// expect: transactions
#include "check.h"
#include <alloca.h>
#include <stdarg.h>

typedef long count;

static al_t lock;
static long shared;

static void increment(int *at) { ++*at; }

static void types(void)
{
    typedef struct point { short x, y; } point;
    enum { STEP = 3 } step = STEP;
    struct { point at; unsigned bits : 3; } unnamed = { { 1, 2 }, 7 }, *link = &unnamed;
    typedef char count;
    count small = 127;
    __auto_type inferred = unnamed.at;
    typeof(inferred) like = inferred;
    struct point;
    atomic (lock) {
        struct point moved = { link->at.x + STEP, sizeof(count) };
        unnamed.at = moved;
        unnamed.bits++;
        step += STEP;
        small -= 1;
        inferred.x += like.y++;
        shared++;
    }
    CHECK(unnamed.at.x == 4 && unnamed.at.y == 1 && unnamed.bits == 0 && step == 6 && small == 126);
    CHECK(inferred.x == 3 && like.y == 3);
}

static void completed_later(void)
{
    typedef struct node node;
    struct node { node *next; int value; };
    node last = { NULL, 1 }, first = { &last, 2 };
    atomic (lock) { first.next->value += first.value, shared++; }
    CHECK(last.value == 3);
}

static void hidden_names(int value)
{
    struct tag { int a; } first = { 1 };
    int size = 2;
    typeof(size) kept = size;
    {
        struct tag { long b[2]; } second = { { 2, 3 } };
        char size = 5;
        long shared = 7;
        atomic (lock) {
            first.a += second.b[1]++ + size + sizeof kept + shared++;
            int value = 100;
            kept += value;
        }
        CHECK(second.b[1] == 4 && shared == 8);
    }
    CHECK(first.a == 20 && kept == 102 && value == 9);
}

static void statics(int round)
{
    static int before = 10;
    static struct { int count; const char *name; } named = { 0, __func__ };
    static const char letters[] = "abc";
    extern long defined_later;
    atomic (lock) {
        static int inside, *to_before = &before;
        static const char *const where = __func__;
        CHECK(inside++ == round && (*to_before)++ == 10 + round && named.count++ == round);
        CHECK(sizeof letters == 4 && letters[1] == 'b' && defined_later++ == round);
        CHECK(strcmp(where, "statics") == 0 && named.name == __func__ && sizeof __func__ == 8);
    }
    CHECK(before == 11 + round);
}

long defined_later;

static void arrays(int n, int given[n][n + 1], int plain[], int function(int))
{
    int sized[n], fixed[] = { 1, 2, 3 }, grid[n][n + 2], (*row)[n + 2] = grid;
    typedef char line[n * 2];
    char text[] = "text";
    sized[1] = grid[1][3] = 5;
    n = 100;
    atomic (lock) {
        line local;
        CHECK(sizeof sized == 2 * sizeof(int) && sizeof *grid == 4 * sizeof(int) && sizeof local == 4);
        CHECK(sizeof fixed == 3 * sizeof(int) && sizeof text == 5 && sizeof *given == 3 * sizeof(int));
        sized[1]++, fixed[2]++, text[0]++, given[1][0]++;
        (*++row)[3]++;
        plain++;
        function = NULL;
        shared++;
    }
    CHECK(sized[1] == 6 && fixed[2] == 4 && text[0] == 'u' && grid[1][3] == 6 && row == grid + 1);
    CHECK(given[1][0] == 1 && *plain == 2 && !function);
}

static void qualifiers(register int counted, const int fixed)
{
    register long kept = 1;
    const struct { const int key; } sealed = { 4 };
    struct { const int key; int value; } partly = { 5, 6 };
    int unset, *restrict only = &unset, untouched;
    _Alignas(64) int aligned = 0;
    long double extended = 1;
    atomic (lock) {
        kept += counted++ + fixed + sealed.key;
        partly.value += partly.key;
        *only = 8;
        aligned += 64;
        extended /= 2;
        if (shared++ < 0)
            untouched = 1;
    }
    CHECK(kept == 8 && counted == 2 && partly.value == 11 && *only == 8 && aligned == 64 && extended == 0.5);
}

/* Clang, and GCC when it optimizes, take a `const` variable for a constant. */
static void constants(void)
{
    const int limit = 2 * sizeof(short);
    atomic (lock) {
        shared++;
#if defined __clang__ || defined __OPTIMIZE__
        switch (4) {
        case limit:
            break;
        default:
            abort();
        }
#endif
        CHECK(limit == 4);
    }
}

/* The address is taken before, inside or after the section, and in a loop "after" is also "before". */
static void addresses(void)
{
    int before = 0, inside = 0, after = 0, *early = &before, *escaped, *late = NULL;
    struct { int list[2]; } member = { { 0, 0 } };
    int *decayed = member.list;
    for (int i = 1; i <= 2; i++) {
        atomic (lock) {
            ++*early, before++;
            increment(escaped = &inside);
            after++, decayed[1]++;
            CHECK(member.list[1] == i && (!late || *late == 2));
            shared++;
        }
        late = &after;
    }
    CHECK(before == 4 && inside == 2 && escaped == &inside && after == 2);
}

static long variable_arguments(int count, ...)
{
    va_list list;
    va_start(list, count);
    long sum = va_arg(list, int);
    atomic (lock) {
        va_list copy;
        va_copy(copy, list);
        sum += va_arg(copy, int) * 100;
        va_end(copy);
        sum += va_arg(list, int) * 10;
        shared++;
    }
    sum += va_arg(list, int) * 1000;
    va_end(list);
    return sum;
}

static int old_style(small, real) char small; float real;
{
    atomic (lock) { small++, real *= 2, shared++; }
    return small + real;
}

static void selected(void)
{
    struct { int member; } record = { 1 };
    int scalar = 2;
    atomic (lock) { _Generic(1, int: record).member++, __builtin_choose_expr(1, scalar, shared)++; }
    CHECK(record.member == 2 && scalar == 3);
}

static void nested(void)
{
    int outer = 0;
    atomic (lock) {
        int middle = outer++;
        atomic (lock) { middle += 2, outer += 10, shared++; }
        outer += middle;
    }
    CHECK(outer == 13 && ({ int got; atomic (lock) got = outer + (shared > 0); got; }) == 14);
}

int main(void)
{
    for (int round = 0; round < 500; round++) {
        types();
        completed_later();
        hidden_names(9);
        statics(round);
        arrays(2, (int[2][3]){ 0 }, (int[]){ 1, 2 }, abs);
        qualifiers(1, 2);
        constants();
        addresses();
        CHECK(variable_arguments(3, 1, 2, 3) == 3221);
        CHECK(old_style(1, 1.5) == 5);
        selected();
        nested();
    }
}
