/* The text that opens every translation, for the runtime's own C. */
#ifndef AL_PRELUDE_H
#define AL_PRELUDE_H

#include "../inline/abi.h"
#ifdef __aarch64__
#include "../inline/stack_aarch64.h"
#else
#include "../inline/stack_x86_64.h"
#endif
#include "../inline/barriers.h"
#include "../inline/clones.h"
#include "../inline/elision.h"
#include "../inline/libc.h"
#include "../inline/locks.h"
#include "../inline/section.h"

/* Whether the attempt is a reader, which may read in place and must not write. */
static inline int __al_is_reading(struct __al_tx *tx)
{
    return tx->reading;
}

/* Goes around each call that may reach the allocator, which may have sections and fork handlers. */
static inline void __al_set_allocating(struct __al_tx *tx, int allocating)
{
    /* Relaxed: to other threads it is a hint. */
    __atomic_store_n(&tx->thread->allocating, allocating, __ATOMIC_RELAXED);
}

#endif
