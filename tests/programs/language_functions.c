// Every kind of definition gets a clone, and every kind of call finds it.
// flags: -w -std=gnu11
// expect: transactions
#include "check.h"
#include <stdarg.h>

struct pair { long a; double b; };
typedef int operation(int);

struct world {
    int value;
    char letter;
    float single;
    operation *chosen, *table[2];
    struct pair pair;
    char text[32];
};

#include "differential.h"

static double old_style(letter, single, list, count)
    float single;
    char letter;
    int list[];
{
    return letter + single * 2 + list[count]++;
}

static int unprototyped();
static int prototyped_first(int, double);
static int prototyped_first(a, b) short a; float b; { return world.value += a + b; }

static inline int static_inline(int by) { return world.value += by; }
inline int c99_inline(int by) { return world.value -= by; }
extern int c99_inline(int);
extern inline int extern_inline(int by) { return world.value *= by; }
inline __attribute__((always_inline)) int only_inline(int *at) { return ++*at; }
extern inline __attribute__((gnu_inline, always_inline)) int gnu_only_inline(int *at) { return --*at; }
inline __attribute__((gnu_inline)) int gnu_inline(int by) { return world.value ^= by; }

/* A call may reach either body, so both do the same. */
extern inline __attribute__((gnu_inline)) int redefined(int *at) { return *at += 2; }
int redefined(int *at) { return *at += 2; }

/* These promise things that are not true of a clone, which writes to its log. */
__attribute__((pure, noinline)) static int pure(void) { return world.value; }
__attribute__((const, noinline)) static int square(int x) { return x * x; }
__attribute__((nonnull(1), returns_nonnull, noinline)) static int *same(int *at, int *may_be_null)
{
    return may_be_null ? may_be_null : at;
}

/* Nothing uses these, so nothing has to define what they name. */
int never_defined(int);
static inline int unused_callback(int x) { return never_defined(x); }
static inline operation *unused_registration(void) { return unused_callback; }

static operation declared_by_typedef;
static int declared_by_typedef(int by) { return world.value |= by; }
static operation *choose(int which) { return world.table[which]; }
static int apply(operation f, int x) { return f(x); }
static int by_address(int parameter) { int *at = &parameter; *at += world.value; return parameter; }
static void nothing(void) { return (void)world.value++; }
static char narrowing(long wide) { return wide + world.value; }
static int no_return_statement(void) { world.value++; }

static int is_odd(int);
static int is_even(int n) { return n ? is_odd(n - 1) : ++world.value; }
static int is_odd(int n) { return n ? is_even(n - 1) : --world.value; }

static double sum_list(const char *kinds, va_list list)
{
    double sum = 0;
    for (; *kinds; kinds++)
        sum += *kinds == 'i'   ? va_arg(list, int)
               : *kinds == 'd' ? va_arg(list, double)
               : *kinds == 'L' ? va_arg(list, long double)
               : *kinds == 'p' ? ++*va_arg(list, int *)
                               : va_arg(list, struct pair).b;
    return sum;
}

static int next_int(va_list *list) { return va_arg(*list, int); }

static long sum_twice(const char *kinds, ...)
{
    va_list list, copy;
    va_start(list, kinds);
    int first = next_int(&list);
    va_copy(copy, list);
    double sum = sum_list(kinds, list);
    sum += sum_list(kinds, copy);
    va_end(copy);
    va_end(list);
    return sum * 4 + first;
}

__attribute__((format(printf, 1, 2))) static int print(const char *format, ...)
{
    va_list list;
    va_start(list, format);
    int length = vsnprintf(world.text, sizeof world.text, format, list);
    va_end(list);
    return length;
}

static struct result call(int which)
{
    CASE(old_style(world.letter + 256, world.single, &world.value, 0));
    CASE(unprototyped(world.letter, world.single));
    CASE(prototyped_first(world.single, world.letter));
    CASE(((int (*)())unprototyped)(world.letter, world.single));
    CASE(static_inline(2));
    CASE(c99_inline(2));
    CASE(extern_inline(2));
    CASE(only_inline(&world.value));
    CASE(gnu_only_inline(&world.value));
    CASE(gnu_inline(2));
    CASE(redefined(&world.value));
    CASE(({ int before = pure(); world.value++; before * 100 + pure() + square(world.value); }));
    CASE(*same(&world.value, NULL));
    CASE(world.chosen(3));
    CASE((***world.chosen)(3));
    CASE((&static_inline)(3));
    CASE((*static_inline)(3));
    CASE((world.value ? gnu_inline : static_inline)(3));
    CASE(choose(1)(8));
    CASE((world.chosen = world.table[0])(1));
    CASE(apply(declared_by_typedef, 8));
    CASE(({ operation *absolute = abs; absolute == abs; }));
    CASE(world.chosen == static_inline);
    CASE(by_address(world.single));
    CASE((nothing(), no_return_statement(), narrowing(250)));
    CASE(is_even(world.value * 20));
    CASE(sum_twice("idLps", 1, world.letter, world.single, 2.5L, &world.value, world.pair));
    CASE(sum_twice("iiiiiiiidddddddddd", 0, 1, 2, 3, 4, 5, 6, 7, 8, .5, .5, .5, .5, .5, .5, .5, .5, .5, 9.));
    CASE(print("%d %c %.1f", world.value, world.letter, world.single));
    NO_MORE_CASES;
}

static int unprototyped(int letter, double single) { return world.value = letter + single * 2; }

int main(void)
{
    agree(&(struct world){ 7, 'a', 1.5f, static_inline, { c99_inline, extern_inline }, { 1, 2.25 }, "" });
}
