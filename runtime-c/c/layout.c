/* The layouts that the Rust half asserts too. */
#include "runtime.h"
#include <pthread.h>

_Static_assert(sizeof(al_t) == 16 && sizeof(al_cond_t) == 8, "Lock and Condition");
_Static_assert(offsetof(thread, watched) == 12 && offsetof(thread, allocating) == 28, "Thread");
_Static_assert(offsetof(transaction, thread) == 48 && offsetof(transaction, filter) == 64, "Tx");
_Static_assert(offsetof(transaction, read_next) == 10304, "Tx");
_Static_assert(sizeof(struct run) == 56 && sizeof(struct __al_site) == 72, "Run and Site");
_Static_assert(sizeof(struct batch) == 32 && sizeof(struct action) == 24, "Batch and Action");
_Static_assert(sizeof(pthread_cond_t) == 48, "POSIX_CONDITION_SIZE");
#ifdef __aarch64__
_Static_assert(sizeof(pthread_mutex_t) == 48, "PosixMutex::SIZE");
#else
_Static_assert(sizeof(pthread_mutex_t) == 40, "PosixMutex::SIZE");
#endif
