// Vectors are loaded and stored whole or by the element.
// expect: transactions
#include "check.h"
#ifdef __x86_64__
#include <emmintrin.h>
#endif

typedef int ints __attribute__((vector_size(16)));
typedef float __attribute__((vector_size(16))) floats;
typedef short shorts __attribute__((__vector_size__(8)));
typedef ints unaligned __attribute__((aligned(1), may_alias));

struct world {
    ints a, b, several[2];
    floats real;
    shorts narrow;
    int bare __attribute__((vector_size(8)));
    char bytes[48];
};

#include "differential.h"

static ints doubled(ints value) { return value + value; }

static long local_elements(void)
{
    ints mine = world.a;
    mine[world.b[0] & 3] += 5;
    mine[0]++;
    world.b = mine;
    return mine[1];
}

static struct result call(int which)
{
    CASE(world.a[2]);
    CASE(world.a[world.b[0]] = 9);
    CASE(world.several[1][3]++);
    CASE((world.a += world.b)[1]);
    CASE((world.a = world.b * 3)[3]);
    CASE((world.a <<= 2)[0]);
    CASE((2 + world.a)[1] + (-world.a)[2] + (~world.b)[0]);
    CASE((world.b = world.a > world.b)[0]);
    CASE((world.a == world.b)[1]);
    CASE((world.real *= 2.0f)[3]);
    CASE(((ints)world.real)[0]);
    CASE((world.narrow -= (shorts){ 1, 2, world.a[0] })[2]);
    CASE((long)world.narrow);
    CASE(world.bare[1]++);
    CASE(doubled(world.a)[3]);
    CASE((*(unaligned *)(world.bytes + 3) += world.a)[0]);
    CASE((world.real = __builtin_convertvector(world.a, floats))[1]);
    CASE(local_elements());
#if defined __clang__ || __GNUC__ >= 12
    CASE((world.a = __builtin_shufflevector(world.a, world.b, 7, 0, 5, 2))[0]);
#endif
#ifndef __clang__
    CASE((world.a = __builtin_shuffle(world.a, world.b))[0]);
#endif
#ifdef __x86_64__
    CASE(_mm_cvtsi128_si32(_mm_add_epi32(_mm_loadu_si128((const __m128i *)world.bytes), (__m128i)world.a)));
    CASE((_mm_storeu_si128((__m128i *)(world.bytes + 1), _mm_set1_epi32(world.b[1])), 0));
#endif
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        { 1, 2, 3, 4 }, { 3, 2, 1, 0 }, { { 5 }, { 6, 7, 8, 9 } }, { 0.5, 1.5, 2.5, 3.5 },
        { -1, -2, -3, -4 }, { 11, 12 }, "the quick brown fox jumps over the lazy dog",
    };
    agree(&input);
}
