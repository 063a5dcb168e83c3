// The math and ctype functions and their macros give glibc's results, with its errno and signgam.
// expect: transactions
#include "check.h"
#include <arpa/inet.h>
#include <complex.h>
#include <ctype.h>
#include <math.h>
#include <wctype.h>

struct world { double x, y, first, second; float single[2]; int whole, letter; unsigned seed; char empty[4]; };
#include "differential.h"

static long bits(double real)
{
    long word;
    memcpy(&word, &real, sizeof word);
    return isnan(real) ? -1 : word;
}

static long long_sincos(long double x)
{
    long double sine, cosine;
    sincosl(x, &sine, &cosine);
    return bits(sine - cosine);
}

static long long_modf(long double x)
{
    long double whole, rest = modfl(x, &whole);
    return bits(whole) ^ bits(rest);
}

static long with_signgam(double result) { return bits(result) ^ signgam; }

#define REAL(expression) CASE(bits(expression))

static struct result call(int which)
{
    double x = world.x, y = world.y;
    int letter = world.letter;
    REAL(sqrt(x));
    REAL(log(x));
    REAL(expf(x));
    REAL(powl(x, y));
    REAL(fmod(x, y));
    REAL(atan2(x, y));
    REAL(tgamma(x));
    REAL(ldexp(x, 900));
    REAL(floor(x) + fabs(y) + copysign(1, y));
    REAL(cabs(csqrt(x + y * I)));
    REAL(x < y ? NAN : x > y ? INFINITY : HUGE_VAL);
    CASE(!isnan(nan(world.empty)) + 2 * !isnan(nanf(world.empty)));
    REAL(frexp(x, &world.whole));
    REAL(frexpf(x, &world.whole));
    REAL(frexpl(x, &world.whole));
    REAL(modf(x, &world.first));
    REAL(modff(x, world.single));
    CASE(long_modf(x));
    REAL(remquo(x, y, &world.whole));
    REAL(remquof(x, y, &world.whole));
    REAL(remquol(x, y, &world.whole));
    REAL(lgamma_r(x, &world.whole));
    REAL(lgammaf_r(x, &world.whole));
    REAL(lgammal_r(x, &world.whole));
    CASE((signgam = 0, with_signgam(lgamma(x))));
    CASE((signgam = 0, with_signgam(lgammaf(x))));
    CASE((signgam = 0, with_signgam(lgammal(x))));
    CASE((sincos(x, &world.first, &world.second), 0));
    CASE((sincosf(x, &world.single[0], &world.single[1]), 0));
    CASE(long_sincos(x));
    CASE(fpclassify(x) + 8 * !isinf(x) + 16 * !isfinite(x) + 32 * !signbit(x) + 64 * isless(x, y) + 128 * !isnormal(x));
    CASE(!isalpha(letter) + 2 * !isdigit(letter) + 4 * !isspace(letter) + 8 * !(ispunct)(letter) + 16 * !isascii(letter));
    CASE(toupper(letter) + 1000 * (tolower)(letter));
    CASE(towupper(letter) + 1000 * !iswalpha(letter));
    CASE(abs(letter - 99) + labs(letter - 9l) + div(letter, 7).rem + ffs(letter) + htonl(letter) + ntohs(letter));
    CASE(__builtin_popcount(letter) + __builtin_clzl(letter | 1) + __builtin_bswap16(letter));
    CASE(rand_r(&world.seed));
    NO_MORE_CASES;
}

int main(void)
{
    static const double values[] = { 0, -0.0, 1, -1, 2.5, -2.5, 1e-310, 1e30, 1e300, INFINITY, NAN };
    enum { COUNT = sizeof values / sizeof *values };
    static struct world input = { .whole = 99 };
    for (int i = 0; i < COUNT * COUNT; i++) {
        input.x = values[i / COUNT];
        input.y = values[i % COUNT];
        input.seed = input.letter = 2 * i - 1;
        agree(&input);
    }
}
