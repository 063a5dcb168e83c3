/* Comparing bytes and strings. As in glibc, the result is the difference of the first unequal bytes. */
#include "access.h"
#include <ctype.h>

enum { SMALLEST_PAGE = 4096 };

static size_t rest_of_page(const char *place) { return SMALLEST_PAGE - (uintptr_t)place % SMALLEST_PAGE; }

static const void *view(tx_t *tx, const char *at, void *copy, const void *shared, size_t size)
{
    if (__al_dies_inside(tx, shared))
        return shared;
    __al_read(tx, copy, shared, size, at);
    return copy;
}

int __al_tx_memcmp(tx_t *tx, const char *at, const void *left, const void *right, size_t size)
{
    if (__al_is_reading(tx))
        return memcmp(left, right, size);
    _Alignas(WORD) char copies[2][BOUNCE_BYTES];
    const char *a = left, *b = right;
    /* Most unequal operands differ early, and each further line that is read invites a conflict. */
    for (size_t step, most = 64; size; a += step, b += step, size -= step, most = BOUNCE_BYTES) {
        step = smaller(smaller(size, most), smaller(rest_of_page(a), rest_of_page(b)));
        int order = memcmp(view(tx, at, copies[0], a, step), view(tx, at, copies[1], b, step), step);
        if (order)
            return order;
    }
    return 0;
}

static inline __attribute__((always_inline))
int compare_strings(tx_t *tx, const char *at, const char *left, const char *right, size_t limit)
{
    struct cursor a = { .tx = tx, .at = at, .next = left }, b = { .tx = tx, .at = at, .next = right };
    while (limit) {
        cursor_fill(&a);
        cursor_fill(&b);
        size_t step = smaller(smaller(a.loaded, b.loaded), limit);
        size_t stop = first_marked((a.word ^ b.word) | zero_bytes(a.word));
        if (stop < step)
            return (unsigned char)(a.word >> stop * 8) - (unsigned char)(b.word >> stop * 8);
        cursor_skip(&a, step);
        cursor_skip(&b, step);
        limit -= step;
    }
    return 0;
}

int __al_tx_strcmp(tx_t *tx, const char *at, const char *left, const char *right)
{
    return __al_is_reading(tx) ? strcmp(left, right) : compare_strings(tx, at, left, right, SIZE_MAX);
}

int __al_tx_strncmp(tx_t *tx, const char *at, const char *left, const char *right, size_t limit)
{
    return __al_is_reading(tx) ? strncmp(left, right, limit) : compare_strings(tx, at, left, right, limit);
}

int __al_tx_strncasecmp(tx_t *tx, const char *at, const char *left, const char *right, size_t limit)
{
    struct cursor a = cursor_at(tx, at, left), b = cursor_at(tx, at, right);
    while (limit--) {
        unsigned char one = cursor_take(&a), other = cursor_take(&b);
        int order = tolower(one) - tolower(other);
        if (order || !one)
            return order;
    }
    return 0;
}

int __al_tx_strcasecmp(tx_t *tx, const char *at, const char *left, const char *right)
{
    return __al_tx_strncasecmp(tx, at, left, right, SIZE_MAX);
}
