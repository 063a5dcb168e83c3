#include "access.h"

void *__al_scratch_take(tx_t *tx, const char *at, struct scratch *scratch, size_t size)
{
    scratch->allocated = NULL;
    if (size <= sizeof scratch->local)
        return scratch->local;
    scratch->allocated = __al_tx_malloc(tx, at, size);
    if (!scratch->allocated)
        __al_irrevocable(tx, "lack of memory", at);
    return scratch->allocated;
}

char *__al_scratch_copy(tx_t *tx, const char *at, struct scratch *scratch, const char *text, size_t length)
{
    char *copy = __al_scratch_take(tx, at, scratch, length + 1);
    if (length)
        __al_read(tx, copy, text, length, at);
    copy[length] = '\0';
    return copy;
}
