// Every statement that jumps, inside a transaction.
// flags: -w
// expect: transactions
#include "check.h"

struct world {
    int n, total;
    char from[16], to[16], code[8];
};

#include "differential.h"

static long duff(void)
{
    char *to = world.to, *from = world.from;
    int turns = (world.n + 3) / 4;
    switch (world.n % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--turns > 0);
    }
    return to - world.to;
}

static long cases(void)
{
    for (int i = 0; i < 12; i++) {
        switch (world.from[i]) {
            int declared;
        default:
            world.total++;
        case 'a' ... 'c':
            declared = world.n;
            world.total += declared;
            break;
        case 'd':
            continue;
        case sizeof(int) + 'a':
            switch (i) case 4: world.total *= 2;
            __attribute__((fallthrough));
        case 'f' ... 'f': {
            if (world.n)
                break;
        case 1 ? 'g' : 'h':
            world.total -= 3;
        }
        }
        world.total ^= i;
    }
    switch (world.n) {}
    return world.total;
}

static long jumps(void)
{
    int turns = 0;
    goto middle;
    while (world.total < 40) {
        int skipped = world.n;
        world.total += skipped;
    middle:
        world.total++;
    }
again:
    if (++turns < world.n)
        goto again;
    if (world.n)
        goto inside;
    if (world.total == -1) {
    inside: __attribute__((unused));
        world.total += 100;
    } else
        world.total = 0;
    return turns;
}

static long interpret(void)
{
    static const void *const operations[] = { &&stop, &&increment, &&twice };
    const char *next = world.code;
    goto *operations[*next++];
increment:
    world.total++;
    goto *operations[*next++];
twice:
    world.total *= 2;
    goto *operations[*next++];
stop:
    return next - world.code;
}

static long relative_labels(void)
{
    static const int offsets[] = { &&even - &&even, &&odd - &&even };
    void *after = world.n > 3 ? &&large : &&small;
    goto *(&&even + offsets[world.n & 1]);
even:
    world.total += 2;
odd:
    world.total += 1;
    goto *after;
small:
    return 1;
large:
    return 2;
}

#define FIND(letter) ({ \
    __label__ found; \
    int at = 0; \
    for (; world.from[at]; at++) \
        if (world.from[at] == (letter)) \
            goto found; \
    at = -1; \
found: \
    at; })

static long leave_expressions(void)
{
    for (int i = 0; i < 9; i++) {
        world.total += ({ if (i == 1) continue; if (i == world.n) break; i; });
        world.total += world.n && ({ if (i == 3) goto next; 2; });
    next:;
    }
    return 1 + ({ if (world.total) return world.total; 0; });
}

static long dangling(void)
{
    if (world.n)
        if (world.total == 99)
            return 1;
        else
            return 2;
    return 3;
}

static long unreachable(void)
{
    if (world.n < 0)
        __builtin_unreachable();
    if (world.n > 99)
        abort();
    for (;;)
        if (world.n-- == 0)
            return world.n;
}

static struct result call(int which)
{
    CASE(duff());
    CASE(cases());
    CASE(jumps());
    CASE(interpret());
    CASE(relative_labels());
    CASE(FIND('c') * 100 + FIND('z'));
    CASE(leave_expressions());
    CASE(({ ({ world.n++; }); }) + (({ ; }), ({ world.total++; (void)0; }), 1));
    CASE(*({ world.from; }));
    CASE(dangling());
    CASE(unreachable());
    NO_MORE_CASES;
}

int main(void)
{
    agree(&(struct world){ .n = 7, .total = 1, .from = "abcdefghijkl", .code = { 1, 2, 2, 1, 0 } });
}
