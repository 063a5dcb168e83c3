/* The allocator's other faces. New memory is the attempt's own, so it is filled in place. */
#include "access.h"
#include <unistd.h>

char *__al_tx_strndup(tx_t *tx, const char *at, const char *text, size_t limit)
{
    size_t length = __al_tx_strnlen(tx, at, text, limit);
    char *copy = __al_tx_malloc(tx, at, length + 1);
    if (!copy)
        return NULL;
    if (length)
        __al_read(tx, copy, text, length, at);
    copy[length] = '\0';
    return copy;
}

char *__al_tx_strdup(tx_t *tx, const char *at, const char *text)
{
    return __al_tx_strndup(tx, at, text, PTRDIFF_MAX);
}

static bool is_power_of_two(size_t number) { return number && !(number & (number - 1)); }

void *__al_tx_memalign(tx_t *tx, const char *at, size_t alignment, size_t size)
{
    /* Some allocators hold aligned_alloc to C11's rule that the size is a multiple of the alignment. */
    size_t rounded = (size + alignment - 1) & -alignment;
    if (!is_power_of_two(alignment) || rounded < size)
        __al_irrevocable(tx, "allocation with an impossible alignment or size", at);
    return __al_tx_aligned_alloc(tx, at, alignment, rounded);
}

void *__al_tx_valloc(tx_t *tx, const char *at, size_t size)
{
    return __al_tx_memalign(tx, at, getpagesize(), size);
}

int __al_tx_posix_memalign(tx_t *tx, const char *at, void **result, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment) || alignment < sizeof(void *))
        return EINVAL;
    void *block = __al_tx_memalign(tx, at, alignment, size);
    if (!block)
        return ENOMEM;
    write_pointer(tx, at, result, block);
    return 0;
}
