/* The allocator inside a transaction. A block is really allocated, and freed again on a rollback.
   A free waits for the commit, and so for every transaction that could still reach the block. */
#include "runtime.h"
#include <errno.h>
#include <stdlib.h>

/* There is one if the program has its own malloc, and alcc has translated it. Its locks are then open
   to transactions too: this one may be on that very lock, or be waited for by one that holds it. */
extern const struct __al_clones __al_clones_malloc __attribute__((weak, visibility("default")));

static int start_allocating(transaction *tx, const char *at)
{
    if (tx->reading)
        __al_must_write(tx);
    if (&__al_clones_malloc)
        __al_irrevocable(tx, "call to the program's own allocator", at);
    __al_set_allocating(tx, true);
    return errno;
}

/* A failure is left to the run under the mutex, which has no frees outstanding. */
static void *finish_allocating(transaction *tx, int saved_errno, void *block, size_t size)
{
    bool kept = block && __al_defer(tx->thread, free, block, false);
    if (!kept)
        free(block);
    __al_set_allocating(tx, false);
    errno = saved_errno;
    if (!kept) {
        __al_fail_for_memory(tx);
        __al_restart(tx);
    }
    __al_adopt(tx, block, size);
    return block;
}

void *__al_tx_malloc(transaction *tx, const char *at, unsigned long size)
{
    int saved_errno = start_allocating(tx, at);
    return finish_allocating(tx, saved_errno, malloc(size), size);
}

void *__al_tx_calloc(transaction *tx, const char *at, unsigned long count, unsigned long size)
{
    int saved_errno = start_allocating(tx, at);
    return finish_allocating(tx, saved_errno, calloc(count, size), count * size);
}

void *__al_tx_aligned_alloc(transaction *tx, const char *at, unsigned long alignment, unsigned long size)
{
    int saved_errno = start_allocating(tx, at);
    return finish_allocating(tx, saved_errno, aligned_alloc(alignment, size), size);
}

void __al_tx_free(transaction *tx, const char *at, void *block)
{
    (void)at;
    if (!block)
        return;
    if (tx->reading)
        __al_must_write(tx);
    or_restart(tx, __al_try_free(tx));
    if (!__al_defer(tx->thread, free, block, true)) {
        __al_fail_for_memory(tx);
        __al_restart(tx);
    }
}
