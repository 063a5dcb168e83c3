/* A growing array of pointers. All zero is an empty one; setting `size` to 0 empties it. */
#pragma once

#include "allocate.h"

struct vector {
    void **items;
    long size, capacity;
};

static inline void vector_grow(struct vector *vector)
{
    long size = vector->size, capacity = size ? 2 * size : 8;
    void **old = vector->items, **items = allocate(capacity * sizeof *items);
    for (long i = 0; i < size; i++)
        items[i] = old[i];
    free(old);
    vector->items = items;
    vector->capacity = capacity;
}

static inline void vector_push(struct vector *vector, void *item)
{
    if (vector->size == vector->capacity)
        vector_grow(vector);
    vector->items[vector->size++] = item;
}

/* Removes the last item; null if there is none. */
static inline void *vector_pop(struct vector *vector)
{
    return vector->size ? vector->items[--vector->size] : NULL;
}

static inline void vector_free(struct vector *vector)
{
    free(vector->items);
    *vector = (struct vector){0};
}
