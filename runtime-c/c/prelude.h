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

#endif
