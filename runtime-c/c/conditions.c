/* Condition waits. The sleep is here, and not in Rust, because it is a cancellation point. */
#include "runtime.h"
#include "sanitizers.h"
#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { ASLEEP = 1 };

struct wait {
    thread *self;
    al_cond_t *condition;
    al_t *lock;
    unsigned holds;
    int tsan_holds;
    void *caller;
};

static bool stop_waiting(struct wait *wait, bool cancelled)
{
    tsan_before_lock(wait->lock, 0, wait->caller);
    bool signalled = __al_stop_waiting(wait->self, wait->condition, wait->lock, wait->holds, cancelled);
    tsan_after_lock(wait->lock, TSAN_RELOCK_ALL, wait->tsan_holds);
    return signalled;
}

static void on_cancellation(void *wait)
{
    stop_waiting(wait, true);
}

static void sleep_until_called(unsigned *state, const struct timespec *deadline)
{
    int saved_errno = errno, type;
    /* Only the system call can be interrupted, as in glibc's own waits. */
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &type);
    /* Relaxed: __al_stop_waiting looks again. A deadline before 1970 gives EINVAL, and has passed. */
    while (__atomic_load_n(state, __ATOMIC_RELAXED) == ASLEEP)
        if (syscall(SYS_futex, state, FUTEX_WAIT_BITSET_PRIVATE | FUTEX_CLOCK_REALTIME, ASLEEP, deadline, NULL,
                    FUTEX_BITSET_MATCH_ANY) != 0
            && errno != EINTR && errno != EAGAIN)
            break;
    pthread_setcanceltype(type, NULL);
    errno = saved_errno;
}

static int wait_until(al_cond_t *condition, al_t *lock, const struct timespec *deadline, void *caller)
{
    struct wait wait = { current_thread(), condition, lock, 0, tsan_unlock(lock, TSAN_UNLOCK_ALL), caller };
    pthread_cleanup_push(on_cancellation, &wait);
    sleep_until_called(__al_start_waiting(wait.self, condition, lock, &wait.holds), deadline);
    pthread_cleanup_pop(false);
    return stop_waiting(&wait, false) ? 0 : ETIMEDOUT;
}

int al_cond_wait(al_cond_t *condition, al_t *lock)
{
    wait_until(condition, lock, NULL, __builtin_return_address(0));
    return 0;
}

int al_cond_timedwait(al_cond_t *condition, al_t *lock, const struct timespec *deadline)
{
    if (deadline->tv_nsec < 0 || deadline->tv_nsec >= 1000000000)
        return EINVAL;
    return wait_until(condition, lock, deadline, __builtin_return_address(0));
}

int al_cond_signal(al_cond_t *condition)
{
    __al_signal(current_thread(), condition, false);
    return 0;
}

int al_cond_broadcast(al_cond_t *condition)
{
    __al_signal(current_thread(), condition, true);
    return 0;
}
