/* realloc as a new block and a copy: after a rollback the old block must still be there. */
#include "access.h"
#include <dlfcn.h>
#include <malloc.h>

/* A program that replaces the allocator need not replace malloc_usable_size. Linked statically it
   then has none; linked dynamically it has libc's, which knows nothing of its blocks. */
#pragma weak malloc_usable_size
#pragma weak dladdr

static bool sizes_are_known;

static void *module_of(void *function)
{
    Dl_info place;
    return dladdr && dladdr(function, &place) ? place.dli_fbase : NULL;
}

/* At start-up, because a transaction must not wait for the loader's lock. */
__attribute__((constructor(101))) static void examine_allocator(void)
{
    sizes_are_known = malloc_usable_size && module_of(malloc_usable_size) == module_of(malloc);
}

void *__al_tx_realloc(tx_t *tx, const char *at, void *old, size_t size)
{
    if (!old)
        return __al_tx_malloc(tx, at, size);
    if (!sizes_are_known)
        __al_irrevocable(tx, "realloc without malloc_usable_size", at);
    size_t capacity = malloc_usable_size(old);
    if (size <= capacity && size > capacity / 2)
        return old;
    void *block = NULL;
    if (size) {
        block = __al_tx_malloc(tx, at, size);
        if (!block)
            return NULL;
        __al_read(tx, block, old, smaller(size, capacity), at);
    }
    __al_tx_free(tx, at, old);
    return block;
}

void *__al_tx_reallocarray(tx_t *tx, const char *at, void *old, size_t count, size_t size)
{
    size_t total;
    if (!__builtin_mul_overflow(count, size, &total))
        return __al_tx_realloc(tx, at, old, total);
    __al_write(tx, &errno, &(int){ ENOMEM }, sizeof errno, at);
    return NULL;
}
