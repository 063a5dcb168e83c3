/* The functions of <adaptive_lock.h> on locks, outside transactions. */
#include "runtime.h"
#include "sanitizers.h"
#include <errno.h>

void al_init(al_t *lock, const char *name)
{
    *lock = (al_t){ .__al_meta = __al_label(name) };
}

void al_destroy(al_t *lock)
{
    __al_destroy(current_thread(), lock);
    if (UNDER_TSAN)
        __tsan_mutex_destroy(lock, 0);
}

void al_lock(al_t *lock)
{
    thread *self = current_thread();
    tsan_before_lock(lock, 0, __builtin_return_address(0));
    __al_lock(self, lock);
    tsan_after_lock(lock, 0, 0);
}

int al_trylock(al_t *lock)
{
    thread *self = current_thread();
    tsan_before_lock(lock, TSAN_TRY, __builtin_return_address(0));
    bool taken = __al_try_lock(self, lock);
    tsan_after_lock(lock, taken ? TSAN_TRY : TSAN_TRY | TSAN_TRY_FAILED, 0);
    return taken ? 0 : EBUSY;
}

void al_unlock(al_t *lock)
{
    tsan_unlock(lock, 0);
    __al_unlock(current_thread(), lock);
}

void al_set_mode(al_t *lock, al_mode_t mode)
{
    __al_pin(current_thread(), lock, mode);
}
