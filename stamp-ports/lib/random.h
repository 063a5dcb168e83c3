/* The 32-bit Mersenne Twister, MT19937 (Matsumoto and Nishimura, 1998). */
#pragma once

#include <stdint.h>

enum { MT_WORDS = 624, MT_SHIFT = 397 };

struct random {
    uint32_t state[MT_WORDS];
    int next;
};

static inline void random_seed(struct random *random, uint32_t seed)
{
    random->state[0] = seed;
    for (int i = 1; i < MT_WORDS; i++) {
        uint32_t previous = random->state[i - 1];
        random->state[i] = 1812433253u * (previous ^ previous >> 30) + i;
    }
    random->next = MT_WORDS;
}

static inline void random_twist(struct random *random)
{
    uint32_t *state = random->state;
    for (int i = 0; i < MT_WORDS; i++) {
        uint32_t joined = (state[i] & 0x80000000u) | (state[(i + 1) % MT_WORDS] & 0x7fffffffu);
        state[i] = state[(i + MT_SHIFT) % MT_WORDS] ^ joined >> 1 ^ (joined & 1) * 0x9908b0dfu;
    }
    random->next = 0;
}

static inline uint32_t random_next(struct random *random)
{
    if (random->next == MT_WORDS)
        random_twist(random);
    uint32_t word = random->state[random->next++];
    word ^= word >> 11;
    word ^= word << 7 & 0x9d2c5680u;
    word ^= word << 15 & 0xefc60000u;
    return word ^ word >> 18;
}

/* From 0 to `bound` - 1. */
static inline long random_below(struct random *random, uint32_t bound)
{
    return random_next(random) % bound;
}

/* At least 0, and below 1. */
static inline double random_fraction(struct random *random)
{
    return random_next(random) / 4294967296.0;
}

/* Shuffles the first `count` elements of an array of any type. */
#define random_shuffle(random, array, count)                                                       \
    for (long unshuffled = (count); unshuffled > 1; unshuffled--) {                                \
        long chosen = random_below(random, unshuffled);                                            \
        __typeof__(*(array)) last = (array)[unshuffled - 1];                                       \
        (array)[unshuffled - 1] = (array)[chosen];                                                 \
        (array)[chosen] = last;                                                                    \
    }
