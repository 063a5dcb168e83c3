/* What the Rust half asks of C, which has the system's headers. */
#include "runtime.h"
#include "sanitizers.h"
#include <pthread.h>
#include <sys/stat.h>

/* glibc's __kind. The static initialisers make its layout part of the ABI. */
enum { KIND_TYPE = 3, KIND_ROBUST = 16, KIND_PRIORITY_CEILING = 64 };

int __al_mutex_is_undoable(const pthread_mutex_t *mutex)
{
    /* Relaxed: the kind does not change while the mutex lives. A destroyed one has every bit. */
    return !(__atomic_load_n(&mutex->__data.__kind, __ATOMIC_RELAXED) & (KIND_ROBUST | KIND_PRIORITY_CEILING));
}

unsigned __al_mutex_holds(const pthread_mutex_t *mutex, int kernel_thread)
{
    /* Relaxed: only this thread can make itself the owner, or cease to be. */
    if (__atomic_load_n(&mutex->__data.__owner, __ATOMIC_RELAXED) != kernel_thread)
        return 0;
    return (mutex->__data.__kind & KIND_TYPE) == PTHREAD_MUTEX_RECURSIVE ? mutex->__data.__count : 1;
}

int __al_is_replaceable(const char *path)
{
    struct stat status;
    return lstat(path, &status) != 0 || S_ISREG(status.st_mode);
}

bool __al_on_fake_stack(void *address, unsigned long base)
{
    void *frame = __asan_addr_is_in_fake_stack(__asan_get_current_fake_stack(), address, NULL, NULL);
    return frame && (unsigned long)frame < base;
}
