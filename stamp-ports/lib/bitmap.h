/* A set of small integers, of fixed size. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "allocate.h"

struct bitmap {
    uint64_t *words;
    long word_count;
};

/* An empty set for the integers below `size`. */
static inline struct bitmap bitmap_create(long size)
{
    long word_count = (size + 63) / 64;
    return (struct bitmap){allocate_zeroed(word_count, sizeof(uint64_t)), word_count};
}

static inline bool bitmap_has(const struct bitmap *bitmap, long index)
{
    return bitmap->words[index / 64] >> index % 64 & 1;
}

static inline void bitmap_add(struct bitmap *bitmap, long index)
{
    bitmap->words[index / 64] |= (uint64_t)1 << index % 64;
}

static inline void bitmap_clear(struct bitmap *bitmap)
{
    memset(bitmap->words, 0, bitmap->word_count * sizeof(uint64_t));
}

static inline void bitmap_free(struct bitmap *bitmap)
{
    free(bitmap->words);
}
