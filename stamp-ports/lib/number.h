/* Strict conversions from text: the whole text is the number, or the result is false. */
#pragma once

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

static inline bool parse_integer(const char *text, long *value)
{
    char *end;
    errno = 0;
    *value = strtol(text, &end, 10);
    return end != text && *end == '\0' && errno == 0;
}

static inline bool parse_real(const char *text, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}
