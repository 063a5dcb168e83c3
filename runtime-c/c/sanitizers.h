/* The sanitizers' interfaces, which are null unless the program was linked with them. */
#ifndef AL_SANITIZERS_H
#define AL_SANITIZERS_H

#define OPTIONAL __attribute__((weak, visibility("default")))

OPTIONAL void __asan_handle_no_return(void);
OPTIONAL void *__asan_get_current_fake_stack(void);
OPTIONAL void *__asan_addr_is_in_fake_stack(void *fake_stack, void *address, void **begin, void **end);

OPTIONAL void __tsan_func_entry(void *caller);
OPTIONAL void __tsan_func_exit(void);
OPTIONAL void __tsan_mutex_create(void *, unsigned flags);
OPTIONAL void __tsan_mutex_destroy(void *, unsigned flags);
OPTIONAL void __tsan_mutex_pre_lock(void *, unsigned flags);
OPTIONAL void __tsan_mutex_post_lock(void *, unsigned flags, int recursion);
OPTIONAL int __tsan_mutex_pre_unlock(void *, unsigned flags);
OPTIONAL void __tsan_mutex_post_unlock(void *, unsigned flags);

/* From <sanitizer/tsan_interface.h>. */
enum {
    TSAN_REENTRANT = 1 << 1,
    TSAN_TRY = 1 << 4,
    TSAN_TRY_FAILED = 1 << 5,
    TSAN_RELOCK_ALL = 1 << 6,
    TSAN_UNLOCK_ALL = 1 << 7,
};

#define UNDER_TSAN __builtin_expect(__tsan_mutex_pre_lock != 0, 0)

/* `caller` puts the user's own line on top of the stacks in a report. */
static inline void tsan_before_lock(void *lock, unsigned flags, void *caller)
{
    if (UNDER_TSAN) {
        __tsan_func_entry(caller);
        __tsan_mutex_pre_lock(lock, flags | TSAN_REENTRANT);
    }
}

static inline void tsan_after_lock(void *lock, unsigned flags, int recursion)
{
    if (UNDER_TSAN) {
        __tsan_mutex_post_lock(lock, flags | TSAN_REENTRANT, recursion);
        __tsan_func_exit();
    }
}

/* Gives the holds that it gave up. */
static inline int tsan_unlock(void *lock, unsigned flags)
{
    if (!UNDER_TSAN)
        return 0;
    int recursion = __tsan_mutex_pre_unlock(lock, flags);
    __tsan_mutex_post_unlock(lock, flags);
    return recursion;
}

#endif
