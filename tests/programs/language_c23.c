// As much of C23 as the compiler underneath accepts.
// flags: -w -std=gnu2x
// expect: transactions
#include "check.h"

#ifdef __clang__
#define SINCE(gcc, clang) (__clang_major__ >= (clang))
#else
#define SINCE(gcc, clang) (__GNUC__ >= (gcc))
#endif

struct world {
    int value;
#if SINCE(14, 14) && defined __x86_64__
    _BitInt(24) precise;
#endif
#ifdef __FLT128_MAX__
    _Float128 quad;
    _Float32 single;
#endif
};

#include "differential.h"

[[nodiscard]] static int attributes([[maybe_unused]] int unused)
{
    [[maybe_unused]] int first = world.value, second [[gnu::aligned(16)]] = 1;
    struct [[gnu::packed]] wire { char tag; int value [[deprecated("no")]]; };
    switch (first) {
    case 7:
        world.value++;
        [[fallthrough]];
    default:
        second += sizeof(struct wire);
    }
    return second + __alignof__(second);
}

static int unnamed(int, int used, char *) { return world.value += used; }

#if SINCE(11, 18)
static int labels(void)
{
    goto declared;
declared:
    int loaded = world.value;
    {
        goto end;
    end:
    }
    return loaded;
}
#endif

#if SINCE(13, 19)
static int keywords(void)
{
    constexpr int step = 2;
    auto pointer = &world.value;
    typeof_unqual(const int) loaded = *pointer;
    enum small : unsigned char { FEW = 1 } small = FEW;
    alignas(8) bool set = true;
    static_assert(step == 2);
    return (loaded += step) + (pointer != nullptr) + sizeof small + set + alignof(long);
}
#endif

static struct result call(int which)
{
    CASE(attributes(0));
    CASE(unnamed(1, 2, NULL));
    CASE(({ _Static_assert(1); world.value; }));
#if SINCE(12, 14)
    CASE(world.value += 1'000 + 0b1'0);
#endif
#if SINCE(11, 18)
    CASE(labels());
#endif
#if SINCE(13, 19)
    CASE(keywords());
#endif
#if SINCE(14, 14) && defined __x86_64__
    CASE(({ _BitInt(24) copy = world.precise; copy + (unsigned _BitInt(5))world.value; }));
#endif
#ifdef __FLT128_MAX__
    CASE(world.quad += 1.5f128 * world.value);
    CASE(world.single -= 2.5f32);
#endif
    NO_MORE_CASES;
}

int main(void)
{
    agree(&(struct world){ .value = 7 });
}
