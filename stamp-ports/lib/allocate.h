/* Allocation that does not return on failure. Usable inside sections; release with `free`. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "pure.h"

PURE __attribute__((noreturn, cold)) static inline void out_of_memory(void)
{
    fputs("error: out of memory\n", stderr);
    _Exit(EXIT_FAILURE);
}

static inline void *allocate(size_t size)
{
    void *memory = malloc(size ? size : 1);
    if (!memory)
        out_of_memory();
    return memory;
}

/* An array of `count` elements, all zero. */
static inline void *allocate_zeroed(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        out_of_memory();
    return memory;
}
