/* A clone's frames are larger than its function's, and its tail calls may not be jumps. So a recursion
   that fits the stack under the mutex could overflow it in an attempt. */
#include "runtime.h"
#include <errno.h>
#include <pthread.h>

struct bounds { unsigned long low, high; };

static __thread struct bounds own_stack __attribute__((tls_model("initial-exec")));

static struct bounds find_own_stack(void)
{
    int saved_errno = errno;
    pthread_attr_t attributes;
    void *low = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &low, &size);
        pthread_attr_destroy(&attributes);
    }
    errno = saved_errno;
    return (struct bounds){ (unsigned long)low, (unsigned long)low + size };
}

/* An attempt may use half of what its section found free. A coroutine's stack has no known end. */
void __al_descend_slowly(transaction *tx, const char *at)
{
    if (!own_stack.high) {
        __al_set_allocating(tx, true);
        own_stack = find_own_stack();
        __al_set_allocating(tx, false);
    }
    unsigned long base = tx->stack_base, here = (unsigned long)__builtin_frame_address(0);
    if (here < own_stack.low || base > own_stack.high || base - here > here - own_stack.low)
        __al_irrevocable(tx, "recursion that is deep for its stack", at);
}
