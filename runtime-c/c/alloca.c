/* alloca in a section that is only part of its function; see inline/clones.h. */
#include "runtime.h"
#include <stdint.h>
#include <stdlib.h>

enum { LEAST_ALIGNMENT = 64 };

void *__al_lasting_alloca(transaction *tx, const char *at, void **list, size_t size, size_t alignment_in_bits)
{
    size_t alignment = alignment_in_bits / 8 > LEAST_ALIGNMENT ? alignment_in_bits / 8 : LEAST_ALIGNMENT, total;
    void **block = __builtin_add_overflow(size, sizeof *block + alignment, &total) ? NULL : __al_tx_malloc(tx, at, total);
    if (!block) {
        __al_fail_for_memory(tx);
        __al_restart(tx);
    }
    __al_write(tx, block, list, sizeof *block, at);
    *list = block;
    return (void *)(((uintptr_t)(block + 1) + alignment - 1) & ~(alignment - 1));
}

void __al_free_allocas(void **list)
{
    for (void **block; (block = *list); free(block))
        *list = *block;
}
