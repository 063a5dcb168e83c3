/* qsort and bsearch, which call the clone of the comparison. They compare what glibc's compare, in
   the same order, so equal elements end up where they would under the mutex. */
#include "access.h"

typedef void function_t(void);

struct comparison {
    tx_t *tx;
    const char *at;
    function_t *function;
    bool takes_context;
    void *context;
};

static struct comparison comparison_by(tx_t *tx, const char *at, function_t *raw)
{
    struct comparison by = { .tx = tx, .at = at };
    const struct __al_clones *clones = __al_find_clones(tx, raw);
    if (!clones)
        __al_irrevocable(tx, "call to a comparison without clones", at);
    by.function = __al_is_reading(tx) ? clones->reading : clones->instrumented;
    if (!by.function)
        __al_must_write(tx);
    return by;
}

static int compare(const struct comparison *by, const void *left, const void *right)
{
    typedef const void *item;
    if (by->takes_context)
        return ((int (*)(item, item, void *))by->function)(left, right, by->context);
    return ((int (*)(item, item))by->function)(left, right);
}

/* `spare` has room for half of the items. */
static void merge_sort(const struct comparison *by, char **items, char **spare, size_t count)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    merge_sort(by, items, spare, half);
    merge_sort(by, items + half, spare, count - half);
    memcpy(spare, items, half * sizeof *items);
    char **left = spare, **right = items + half, **end = items + count;
    while (left < spare + half)
        *items++ = right == end || compare(by, *left, *right) <= 0 ? *left++ : *right++;
}

/* Sorts pointers, and then follows each cycle of the permutation, so no element is written twice. */
static void sort(const struct comparison *by, char *base, size_t count, size_t size)
{
    tx_t *tx = by->tx;
    const char *at = by->at;
    struct scratch scratch;
    char **sources = __al_scratch_take(tx, at, &scratch, (count + count / 2) * sizeof *sources + size);
    char *displaced = (char *)(sources + count + count / 2);
    for (size_t i = 0; i < count; i++)
        sources[i] = base + i * size;
    merge_sort(by, sources, sources + count, count);

    for (size_t i = 0; i < count; i++) {
        char *first = base + i * size, *hole = first;
        if (sources[i] == first)
            continue;
        __al_read(tx, displaced, first, size, at);
        for (char **source = &sources[i];; source = &sources[(hole - base) / size]) {
            char *from = *source;
            *source = hole;
            if (from == first)
                break;
            __al_tx_memmove(tx, at, hole, from, size);
            hole = from;
        }
        __al_write(tx, hole, displaced, size, at);
    }
    scratch_release(tx, at, &scratch);
}

void __al_tx_qsort(tx_t *tx, const char *at, void *base, size_t count, size_t size,
                   int (*function)(const void *, const void *))
{
    if (count < 2)
        return;
    struct comparison by = comparison_by(tx, at, (function_t *)function);
    sort(&by, base, count, size);
}

void __al_tx_qsort_r(tx_t *tx, const char *at, void *base, size_t count, size_t size,
                     int (*function)(const void *, const void *, void *), void *context)
{
    if (count < 2)
        return;
    struct comparison by = comparison_by(tx, at, (function_t *)function);
    by.takes_context = true;
    by.context = context;
    sort(&by, base, count, size);
}

void *__al_tx_bsearch(tx_t *tx, const char *at, const void *key, const void *base, size_t count, size_t size,
                      int (*function)(const void *, const void *))
{
    if (!count)
        return NULL;
    struct comparison by = comparison_by(tx, at, (function_t *)function);
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        char *item = (char *)base + middle * size;
        int order = compare(&by, key, item);
        if (!order)
            return item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
