// The strto and ato functions give glibc's value, end and errno for any text.
// expect: transactions
#include "check.h"
#include <inttypes.h>

struct world { char text[640], *end; int base; double real; };
#include "differential.h"

static long bits(double real)
{
    long word;
    memcpy(&word, &real, sizeof word);
    return word;
}

static struct result call(int which)
{
    CASE(strtol(world.text, &world.end, world.base));
    CASE(strtoll(world.text, NULL, world.base));
    CASE(strtoul(world.text, &world.end, world.base));
    CASE(strtoull(world.text, &world.end, world.base));
    CASE(strtoimax(world.text, &world.end, world.base));
    CASE(strtoumax(world.text, &world.end, world.base));
    CASE(atoi(world.text));
    CASE(atol(world.text));
    CASE(atoll(world.text));
    CASE(bits(atof(world.text)));
    CASE(bits(strtod(world.text, &world.end)));
    CASE(bits(strtof(world.text, &world.end)));
    CASE(bits(strtold(world.text, &world.end)));
    NO_MORE_CASES;
}

int main(void)
{
    static const char *const pieces[] = {
        " ", "\t\n", "-", "+", "0", "0", "0x", "0X", "0b", "1", "7", "89", "fF", "z", ".", ".", "e", "E-", "p+", "e999",
        "inf", "INFINITY", "infin", "nan", "NaN(", "_", ")", ",", "\xe9", "9223372036854775808", "99999999999999999999",
    };
    static const int bases[] = {
        0, 0, 0, 10, 10, 16, 16, 2, 8, 36,
#ifndef __SANITIZE_ADDRESS__ /* Its strtol stores garbage in the end pointer if the base is bad. */
        1, 37, -1,
#endif
    };
    static struct world input;
    unsigned seed = 1;
    for (int round = 0; round < 3000; round++) {
        input.text[0] = '\0';
        for (int count = next_random(&seed) % 6; count > 0; count--)
            strcat(input.text, pieces[next_random(&seed) % (sizeof pieces / sizeof *pieces)]);
        input.base = bases[next_random(&seed) % (sizeof bases / sizeof *bases)];
        agree(&input);
    }
    input.base = 0;
    static const char *const whole[] = { "nan(0x1_a)x", "nan(12)", "-0x1.8p+3q", " 1.5e-320", "0x.p1", "1e+", ".5" };
    for (size_t i = 0; i < sizeof whole / sizeof *whole; i++) {
        strcpy(input.text, whole[i]);
        agree(&input);
    }
    snprintf(input.text, sizeof input.text, "%0600d.5 and more", 17);
    agree(&input);
}
