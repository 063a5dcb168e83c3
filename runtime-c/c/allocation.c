/* The allocator inside a transaction. A block is really allocated, and freed again on a rollback.
   A free waits for the commit, and so for every transaction that could still reach the block. */
#include "runtime.h"
#include <errno.h>
#include <stdlib.h>

static int start_allocating(transaction *tx)
{
    if (tx->reading)
        __al_must_write(tx);
    tx->allocating = true;
    return errno;
}

/* A failure is left to the run under the mutex, which has no frees outstanding. */
static void *finish_allocating(transaction *tx, int saved_errno, void *block, size_t size)
{
    bool kept = block && __al_defer(tx->thread, free, block, false);
    if (!kept)
        free(block);
    tx->allocating = false;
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
    (void)at;
    int saved_errno = start_allocating(tx);
    return finish_allocating(tx, saved_errno, malloc(size), size);
}

void *__al_tx_calloc(transaction *tx, const char *at, unsigned long count, unsigned long size)
{
    (void)at;
    int saved_errno = start_allocating(tx);
    return finish_allocating(tx, saved_errno, calloc(count, size), count * size);
}

void *__al_tx_aligned_alloc(transaction *tx, const char *at, unsigned long alignment, unsigned long size)
{
    (void)at;
    int saved_errno = start_allocating(tx);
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
