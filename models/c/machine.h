/* Connects the runtime's C half to the machine of src/machine. It comes before all other text. */

#define pthread_mutex_lock machine_pthread_mutex_lock
#define pthread_mutex_trylock machine_pthread_mutex_trylock
#define pthread_mutex_unlock machine_pthread_mutex_unlock
#define pthread_rwlock_rdlock machine_pthread_rwlock_rdlock
#define pthread_rwlock_tryrdlock machine_pthread_rwlock_tryrdlock
#define pthread_rwlock_wrlock machine_pthread_rwlock_wrlock
#define pthread_rwlock_trywrlock machine_pthread_rwlock_trywrlock
#define pthread_rwlock_unlock machine_pthread_rwlock_unlock

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

typedef unsigned long bits;

bits machine_load(const void *, int order);
void machine_store(void *, bits, int order);
bits machine_compare_exchange(void *, bits expected, bits, int success, int failure);
void machine_fence(int order);
void machine_compiler_fence(int order);
bool machine_has_fault(const char *);
long machine_syscall(long, ...);
void machine_free(void *);

#define __atomic_load_n(object, order) ((__typeof__(*(object)))machine_load(object, order))
#define __atomic_store_n(object, value, order) machine_store(object, (bits)(value), order)
#define __atomic_compare_exchange_n(object, expected, value, weak, success, failure)            \
    ({                                                                                          \
        bits wanted = *(expected);                                                              \
        (*(expected) = machine_compare_exchange(object, wanted, value, success, failure)) == wanted; \
    })
#define __atomic_thread_fence machine_fence
#define __atomic_signal_fence machine_compiler_fence

/* An operation that went past the machine would make the models meaningless. */
#pragma GCC poison __atomic_exchange_n __atomic_fetch_add __atomic_fetch_sub __atomic_fetch_or __atomic_fetch_and
#pragma GCC poison __atomic_add_fetch __atomic_sub_fetch __atomic_or_fetch __atomic_and_fetch

#define syscall machine_syscall
#define free machine_free

/* All of a model's threads are one thread to libc. */
#define __thread
#define __al_self (*__al_self_of_this_thread())
#undef pthread_cleanup_push
#undef pthread_cleanup_pop
#define pthread_cleanup_push(handler, argument) (void)(handler)
#define pthread_cleanup_pop(execute)
#define pthread_setcanceltype(type, old) (void)(type)
