// Every scalar type keeps its value, its conversions and its operators on the way through a barrier.
// expect: transactions
#include "check.h"
#include <complex.h>
#include <stdbool.h>

enum colour { RED = -1, GREEN, BLUE };
enum __attribute__((packed)) small { FEW = 1, MANY = 200 };
typedef int narrowed __attribute__((mode(QI)));
typedef unsigned widened __attribute__((mode(TI)));

struct world {
    bool flag;
    char plain;
    signed char tiny;
    unsigned char byte;
    short half;
    unsigned short unsigned_half;
    int whole;
    unsigned natural;
    long wide;
    unsigned long long widest;
    __int128 huge;
    unsigned __int128 unsigned_huge;
    __uint128_t named_huge;
    enum colour colour;
    enum small small;
    narrowed narrowed;
    widened widened;
    float single;
    double twice;
    long double extended;
    float complex point;
    double _Complex precise;
    __complex__ int gaussian;
    int cells[4], *cursor, **indirect;
    void *untyped;
};

#include "differential.h"

/* A long double has padding, which a store may fill as it likes. */
static long take_extended(void)
{
    long double value = world.extended;
    memset(&world.extended, 0, sizeof world.extended);
    return value * 1024;
}

static struct result call(int which)
{
    struct world *w = &world;
    CASE(w->tiny + w->byte + w->half + w->unsigned_half + w->plain);
    CASE(w->whole < 0 && (long)w->natural > 0 && w->wide < 0 && w->widest > 1ull << 63);
    CASE(w->byte = 0x1234 + w->whole);
    CASE(w->tiny = w->byte);
    CASE(++w->byte);
    CASE(w->byte++);
    CASE(w->tiny -= 100);
    CASE(w->byte /= w->whole);
    CASE(w->half *= 1.5);
    CASE(w->whole *= 0.5f);
    CASE(w->whole /= 2u);
    CASE(w->whole %= w->widest);
    CASE(w->half >>= 3);
    CASE(w->unsigned_half <<= 7L);
    CASE(w->natural ^= w->wide);
    CASE(w->wide |= w->natural);
    CASE(w->widest &= w->tiny);
    CASE(w->wide = w->half = w->byte = w->whole);
    CASE(-w->byte + ~w->unsigned_half + !w->wide + +w->tiny);
    CASE(w->flag = 256);
    CASE(w->flag = w->single - 1);
    CASE(w->flag = w->cursor);
    CASE(w->flag += 2);
    CASE(w->flag ^= 1);
    CASE(w->colour = w->colour + 2);
    CASE(w->colour < 0 && w->small++ == MANY);
    CASE(w->narrowed += 200);
    CASE((w->widened += w->widened) >> 64);
    CASE((w->huge *= -3) >> 60);
    CASE(w->unsigned_huge++ >> 64);
    CASE((w->named_huge = w->huge) >> 100);
    CASE(w->single++ * 8);
    CASE((w->single += 0.1) * 1e9);
    CASE((w->twice = w->single / 3) * 1e15);
    CASE((w->twice = w->wide) / 7);
    CASE((w->twice = -0.0, 1 / w->twice < 0));
    CASE((w->extended /= 3, take_extended()));
    CASE((w->extended--, take_extended()));
    CASE(cimagf(w->point *= I) * 8);
    CASE(creal(w->precise = w->point + w->precise) * 8);
    CASE(cimag(__extension__ ~w->precise) * 8);
    CASE(__real__ w->precise * 8 + __imag__ w->point);
    CASE(__imag__ w->precise = 9);
    CASE(__real__ w->point += 2);
    CASE((__imag__ w->gaussian)++);
    CASE(__real__(w->gaussian += 3 + 2i));
    CASE(*&__imag__ w->precise);
    CASE(w->precise ? 1 : 2);
    CASE(*w->cursor++);
    CASE(*--w->cursor = 7);
    CASE(++**w->indirect);
    CASE((*w->indirect += 2) - w->cells);
    CASE(w->cursor[-1] + 1[w->cursor] + *(1 + w->cursor));
    CASE(*(int *)(w->untyped += sizeof(int)));
    CASE(*(w->flag ? w->cursor : NULL) + *(w->flag ? w->cursor : 0) + *(!w->flag ? (void *)0 : w->cursor));
    CASE(((unsigned char *)&w->wide)[1]++);
    CASE(*(const int *)w->cursor);
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        true, 'x', -100, 255, -12345, 65535, -7, 4000000000u, -5000000000, -3ull,
        (__int128)5 << 70, -1ull, 1, RED, MANY, 100, (widened)3 << 63,
        1.25f, 2.5, 3.75L, 1 + 2 * I, 3 - 4 * I, 5 + 6i,
        { 10, 20, 30, 40 }, world.cells + 1, &world.cursor, world.cells,
    };
    agree(&input);
}
