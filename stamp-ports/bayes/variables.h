/* Sets of binary variables, a bit each. A record is the set of its variables that are 1. */
#pragma once

#include <stdint.h>

enum { MAX_VARIABLES = 64 };

typedef uint64_t set_t;

/* Visits the members in rising order, each as an int. */
#define set_for_each(member, set)                                                                  \
    for (int member = set_next(set, 0); member < MAX_VARIABLES; member = set_next(set, member + 1))

static inline set_t set_of(int variable)
{
    return (set_t)1 << variable;
}

static inline int set_size(set_t set)
{
    return __builtin_popcountll(set);
}

/* The least member from `first` on; MAX_VARIABLES if there is none. */
static inline int set_next(set_t set, int first)
{
    if (first == MAX_VARIABLES || set >> first == 0)
        return MAX_VARIABLES;
    return first + __builtin_ctzll(set >> first);
}
