// What glibc 2.38 added: integers with the prefix 0b, strlcpy and strlcat.
// flags: -U_FORTIFY_SOURCE
// expect: transactions
#include "../check.h"
#include "newer.h"

struct world { char text[16], out[16], *end; size_t size; };
#include "../differential.h"

static struct result call(int which)
{
    CASE(c23_strtol(world.text, &world.end, 0));
    CASE(c23_strtol(world.text, &world.end, 16));
    CASE(__isoc23_strtoull(world.text, &world.end, 2));
    CASE(__isoc23_strtoull(world.text, &world.end, 10));
    CASE(strlcpy(world.out, world.text, world.size));
    CASE(strlcat(world.out, world.text, world.size));
    NO_MORE_CASES;
}

int main(void)
{
    static const char *const texts[] = { "", "0b", "0b2", "0b1012", "0x1f", "017", "b1" };
    static struct world input = { .out = "abc\0efghijklmno" };
    for (size_t i = 0; i < 7 * 12; i++) {
        strcpy(input.text, texts[i % 7]);
        input.size = i / 7;
        agree(&input);
    }
}
