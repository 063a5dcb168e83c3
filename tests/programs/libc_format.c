// The sprintf family gives glibc's bytes and length, whatever the conversion and the room.
// flags: -fno-builtin -Wno-format
// expect: transactions
#include "check.h"
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <wchar.h>

struct world { char out[1400], text[40], format[40]; size_t room; int width, precision; };
#include "differential.h"

static int through_lists(const char *format, ...)
{
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    int length = vsprintf(world.out + 700, format, arguments) + vsnprintf(world.out, world.room % 700, format, again);
    va_end(again);
    va_end(arguments);
    return length;
}

static int through_heap(void)
{
    char *text;
    int length = asprintf(&text, "<%*s|%d>", world.width, world.text, world.precision);
    strcpy(world.out, text);
    free(text);
    return length;
}

static int through_frame(void)
{
    char text[24];
    int length = snprintf(text, sizeof text, "%d %s", world.width, world.text);
    return length + 1000 * strlen(text) + 100000 * text[3];
}

#define FORMAT(...) CASE(snprintf(world.out + 1, world.room, __VA_ARGS__))

static struct result call(int which)
{
    int width = world.width, precision = world.precision;
    FORMAT("");
    FORMAT("plain text, 100%% of it");
    FORMAT("%d %i %u %o %#x %X|%+05d|% d|%-6d|%'d", -1, 2, 3u, 8, 255, 255, 42, 7, 9, 1234567);
    FORMAT("%hhd %hu %ld %llu %zu %td %jd %qd", 300, 70000, LONG_MIN, ULLONG_MAX, SIZE_MAX, (ptrdiff_t)-5, INTMAX_MAX, 1ll << 40);
    FORMAT("%*.*d|%-*x|%--00++5d", width, precision, 123, width, 0xabc, 4);
    FORMAT("%f %e %G %a %lf|%*.*f", 1.5, -2e-300, 1e20, 0.1, 2.25, width, precision, 3.14159);
    FORMAT("%Lf %d %Lg %f", 1.25L, 7, 1e4000L, __builtin_inf());
    FORMAT("%f %.600f", 1e300, 1.0 / 3);
    FORMAT("%g %g %g %g %g %g %g %g %g %g %d", 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11);
    FORMAT("%c%c|%*c|%lc", 'a', 0, width, 'b', (wint_t)'w');
    FORMAT("%p %*p", (void *)&world, width, NULL);
    FORMAT("%s|%*s|%-*s|%.*s|%*.*s|%.s", world.text, width, world.text, width, "left", precision, world.text, width,
           precision, world.text, world.text);
    FORMAT("%s|%.*s|%10s", (char *)NULL, precision, (char *)NULL, (char *)NULL);
    FORMAT("%m|%*.*m", width, precision);
    FORMAT(world.format, 5, world.text);
    CASE(snprintf(NULL, 0, "%s %d", world.text, width));
    CASE(sprintf(world.out, "%*s=%.*f", width, world.text, precision, 2.5));
    CASE(through_lists("%s %*ld %f", world.text, width, 77l, 0.5));
    CASE(through_heap());
    CASE(through_frame());
    NO_MORE_CASES;
}

int main(void)
{
    static const size_t rooms[] = { 0, 1, 2, 9, 33, 1399 };
    static const int widths[] = { 0, 3, -12, 25, 600 }, precisions[] = { -1, 0, 4, 30 };
    static struct world input = { .text = "a shared string", .format = "[%03d] %-20s!" };
    memset(input.out, '#', sizeof input.out);
    for (int i = 0; i < 6 * 5 * 4; i++) {
        input.room = rooms[i % 6];
        input.width = widths[i / 6 % 5];
        input.precision = precisions[i / 30];
        agree(&input);
    }
}
