/* The functions with an out-pointer that are in libc itself. Those of libm are in inline/math.h. */
#include "access.h"
#include <math.h>
#include <stdlib.h>

#define DEFINE_SPLIT(type, name, part_type)                                  \
    type __al_tx_##name(tx_t *tx, const char *at, type x, part_type *result) \
    {                                                                        \
        part_type part;                                                      \
        type rest = name(x, &part);                                          \
        __al_write(tx, result, &part, sizeof part, at);                      \
        return rest;                                                         \
    }

DEFINE_SPLIT(float, frexpf, int)
DEFINE_SPLIT(double, frexp, int)
DEFINE_SPLIT(long double, frexpl, int)
DEFINE_SPLIT(float, modff, float)
DEFINE_SPLIT(double, modf, double)
DEFINE_SPLIT(long double, modfl, long double)

int __al_tx_rand_r(tx_t *tx, const char *at, unsigned *shared)
{
    unsigned state;
    __al_read(tx, &state, shared, sizeof state, at);
    int number = rand_r(&state);
    __al_write(tx, shared, &state, sizeof state, at);
    return number;
}

/* The result converts to each floating type. */
double __al_tx_nan(tx_t *tx, const char *at, const char *payload)
{
    if (read_byte(tx, at, payload))
        __al_irrevocable(tx, "call to nan with a payload", at);
    return NAN;
}
