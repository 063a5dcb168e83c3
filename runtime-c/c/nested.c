/* Locks and condition variables inside an attempt. */
#include "runtime.h"

enum { ADAPTIVE = false, POSIX = true };

void __al_nested_enter(transaction *tx, void *lock, const char *at)
{
    or_restart(tx, __al_try_nested_lock(tx, lock, ADAPTIVE, at));
}

void __al_nested_leave(transaction *tx, void *lock)
{
    or_restart(tx, __al_try_nested_unlock(tx, lock, ADAPTIVE, NULL));
}

void __al_tx_al_init(transaction *tx, const char *at, void *lock, const char *name)
{
    al_t fresh = { .__al_meta = __al_label(name) };
    __al_write(tx, lock, &fresh, sizeof fresh, at);
}

void __al_tx_al_destroy(transaction *tx, const char *at, void *lock)
{
    or_restart(tx, __al_try_destroy(tx, lock, at));
}

void __al_tx_al_lock(transaction *tx, const char *at, void *lock)
{
    __al_nested_enter(tx, lock, at);
}

int __al_tx_al_trylock(transaction *tx, const char *at, void *lock)
{
    __al_nested_enter(tx, lock, at);
    return 0;
}

void __al_tx_al_unlock(transaction *tx, const char *at, void *lock)
{
    or_restart(tx, __al_try_nested_unlock(tx, lock, ADAPTIVE, at));
}

int __al_tx_pthread_mutex_lock(transaction *tx, const char *at, void *mutex)
{
    or_restart(tx, __al_try_nested_lock(tx, mutex, POSIX, at));
    return 0;
}

int __al_tx_pthread_mutex_trylock(transaction *tx, const char *at, void *mutex)
{
    return __al_tx_pthread_mutex_lock(tx, at, mutex);
}

int __al_tx_pthread_mutex_unlock(transaction *tx, const char *at, void *mutex)
{
    or_restart(tx, __al_try_nested_unlock(tx, mutex, POSIX, at));
    return 0;
}

static int defer_signal(transaction *tx, const char *at, void *condition, bool posix, bool all)
{
    or_restart(tx, __al_try_signal(tx, condition, posix, all, at));
    return 0;
}

int __al_tx_al_cond_signal(transaction *tx, const char *at, void *condition)
{
    return defer_signal(tx, at, condition, ADAPTIVE, false);
}

int __al_tx_al_cond_broadcast(transaction *tx, const char *at, void *condition)
{
    return defer_signal(tx, at, condition, ADAPTIVE, true);
}

int __al_tx_pthread_cond_signal(transaction *tx, const char *at, void *condition)
{
    return defer_signal(tx, at, condition, POSIX, false);
}

int __al_tx_pthread_cond_broadcast(transaction *tx, const char *at, void *condition)
{
    return defer_signal(tx, at, condition, POSIX, true);
}
