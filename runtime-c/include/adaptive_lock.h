/* Adaptive locks: each one runs its sections under a mutex or as transactions,
   whichever is faster. See alcc(1). */
#ifndef __AL_ADAPTIVE_LOCK_H
#define __AL_ADAPTIVE_LOCK_H

#ifndef __ALCC__
#error "<adaptive_lock.h> needs alcc: another compiler would ignore #pragma atomic and drop the locking"
#endif

#ifdef __cplusplus
extern "C" {
#endif

struct timespec;

/* All zero bytes are a valid lock, and a valid condition variable. */
typedef struct __al_lock {
    unsigned __al_word, __al_count;
    unsigned long __al_meta;
} al_t;

typedef struct __al_cond {
    unsigned long __al_waiters;
} al_cond_t;

#define AL_INITIALIZER { 0, 0, 0 }
#define AL_COND_INITIALIZER { 0 }

typedef enum __al_mode { AL_ADAPTIVE, AL_MUTEX, AL_STM, AL_READ } al_mode_t;

/* Optional. The name, which may be null, appears in reports and must outlive the lock. */
void al_init(al_t *, const char *);
void al_destroy(al_t *);

/* Hold the lock as a re-entrant mutex, across any scope. al_trylock gives 0 or EBUSY. */
void al_lock(al_t *);
int al_trylock(al_t *);
void al_unlock(al_t *);

/* As in POSIX. The deadline is on CLOCK_REALTIME. */
int al_cond_wait(al_cond_t *, al_t *);
int al_cond_timedwait(al_cond_t *, al_t *, const struct timespec *);
int al_cond_signal(al_cond_t *);
int al_cond_broadcast(al_cond_t *);

/* Pins one lock to a mode, whatever AL_MODE says. */
void al_set_mode(al_t *, al_mode_t);

/* Calls the function once, after the outermost section has ended; outside a section, at once. */
void al_on_commit(void (*)(void *), void *);
/* Calls the function if this attempt is rolled back, latest first. */
void al_on_abort(void (*)(void *), void *);

/* Writes the statistics so far to a file. Gives 0 or an errno value. */
int al_write_stats(const char *);

#ifdef __cplusplus
}
#endif

/* alcc makes a section of __al_atomic. Warnings and editors see this use of the lock in its place. */
#ifndef __al_atomic
#define __al_atomic(...) if ((void)(__VA_ARGS__), 0) {} else
#endif

#ifndef AL_NO_KEYWORD
#define atomic(...) __al_atomic(__VA_ARGS__)
#endif

#endif
