/* Sections as a user would write them without alcc, for a plain C compiler. Define one PEER_ macro.

   Except under libitm, control must leave `atomic (lock) { ... }` through its end. */
#ifndef PEER_ADAPTIVE_LOCK_H
#define PEER_ADAPTIVE_LOCK_H

#include <pthread.h>
#include <sched.h>

#define BETWEEN(enter, leave) for (int inside_ = ((enter), 1); inside_; inside_ = ((leave), 0))

#if defined PEER_pthread
typedef pthread_mutex_t al_t;
#define AL_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#define atomic(lock) BETWEEN(pthread_mutex_lock(&(lock)), pthread_mutex_unlock(&(lock)))
/* A macro that is given the body can write the region as people do, for -fal-elide-pthread to find. */
#define SECTION(lock, ...)             \
    do {                               \
        pthread_mutex_lock(&(lock));   \
        __VA_ARGS__;                   \
        pthread_mutex_unlock(&(lock)); \
    } while (0)

#elif defined PEER_spin
/* Test-and-set with exponential back-off: unfair, and therefore hard to beat on throughput. */
typedef int al_t;
#define AL_INITIALIZER 0

static inline void spin_pause(void)
{
#if defined __x86_64__
    __builtin_ia32_pause();
#else
    __asm__ volatile("isb");
#endif
}

static inline void spin_lock(al_t *lock)
{
    /* Acquire pairs with the release in `atomic`; the relaxed load only says when to try again. */
    for (int delay = 16; __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE);)
        do {
            for (int i = 0; i < delay; i++)
                spin_pause();
            if (delay < 1024)
                delay *= 2;
            else
                sched_yield();
        } while (__atomic_load_n(lock, __ATOMIC_RELAXED));
}
#define atomic(lock) BETWEEN(spin_lock(&(lock)), __atomic_store_n(&(lock), 0, __ATOMIC_RELEASE))

#elif defined PEER_libitm
typedef char al_t;
#define AL_INITIALIZER 0
#define atomic(lock) __transaction_atomic

#elif defined PEER_serial
/* No synchronisation: right on one thread only. Times the cores, it is the limit. */
typedef char al_t;
#define AL_INITIALIZER 0
#define COMPILER_BARRIER ({ __asm__ volatile("" ::: "memory"); })
#define atomic(lock) BETWEEN(COMPILER_BARRIER, COMPILER_BARRIER)

#else
#error "define PEER_pthread, PEER_spin, PEER_libitm or PEER_serial"
#endif

static inline void al_init(al_t *lock, const char *name)
{
    (void)name;
    *lock = (al_t){ 0 };
}

static inline void al_destroy(al_t *lock) { (void)lock; }

#endif
