// The wide memory and string functions give glibc's results.
// flags: -U_FORTIFY_SOURCE
// expect: transactions
#include "check.h"
#include <wchar.h>

struct world { wchar_t a[32], b[32], wanted; size_t count; };
#include "differential.h"

static struct result call(int which)
{
    wchar_t *a = world.a, *b = world.b;
    size_t count = world.count;
    CASE(wmemcpy(a, b, count));
    CASE(wmemmove(a + 1, a, count));
    CASE(wmemset(a, world.wanted, count));
    CASE(sign(wmemcmp(a, b, count)));
    CASE(wmemchr(a, world.wanted, count));
    CASE(wcslen(a));
    CASE(wcsnlen(a, count));
    CASE(sign(wcscmp(a, b)));
    CASE(sign(wcsncmp(a, b, count)));
    CASE(wcschr(a, world.wanted));
    CASE(wcscpy(a, b));
    CASE(wcsncpy(a, b, count));
    CASE(wcscat(a, b));
    NO_MORE_CASES;
}

int main(void)
{
    static const wchar_t letters[] = { L'a', L'a', L'a', 0x100, 0x10ffff, 0 };
    static struct world input;
    unsigned seed = 1;
    for (int round = 0; round < 300; round++) {
        for (int i = 0; i < 15; i++) {
            input.a[i] = letters[next_random(&seed) % 6];
            input.b[i] = next_random(&seed) % 8 ? input.a[i] : letters[next_random(&seed) % 6];
        }
        input.wanted = letters[round % 6];
        input.count = next_random(&seed) % 20;
        agree(&input);
    }
}
