/* Entering and leaving a section. The compiler emits:

       void *lock = ...;
       if (!__al_enter(lock, &site)) {
           ...copy the live locals into a record...
           way_out = __al_run(lock, &site, &record);
           if (way_out >= 0) { ...copy them back, and leave by way_out... }
       }
       { void *held __attribute__((cleanup(__al_leave))) = lock;  ...the user's own text... }
*/

/* Until a thread first needs one, this points at a descriptor that sends it to the slow paths. */
extern __thread struct __al_thread *__al_self
    __attribute__((__visibility__("hidden"), __tls_model__("initial-exec")));

/* Runs the section without the mutex and gives its way out, or takes the mutex and gives -1.
   The name carries the ABI's version, so that a mismatch fails at link time. */
__attribute__((__visibility__("hidden")))
int __al_run(void *lock, struct __al_site *, void *locals) __asm__("__al_run_abi1");
__attribute__((__visibility__("hidden"))) void __al_leave_slowly(void *lock);
__attribute__((__visibility__("hidden"))) void __al_wake_watchers(struct __al_thread *, void *lock);
__attribute__((__visibility__("hidden"))) void __al_attend(struct __al_thread *, void *lock, struct __al_site *);

enum { __al_entering = 2 };

/* Takes a lock in mutex mode that is free, or leased to this thread (runtime/src/lock/lease.rs). */
static __inline__ __attribute__((__always_inline__, __unused__)) int __al_enter(void *lock, struct __al_site *site)
{
    struct __al_thread *self = __al_self;
    /* Relaxed (0): only a hint, which keeps other modes from writing the lock's cache line. */
    unsigned *word = (unsigned *)lock, seen = __atomic_load_n(word, 0);
    if (__builtin_expect(__atomic_load_n(&self->section, 0) != 0, 0))
        return 0;
    if (__builtin_expect(seen == self->lease, 1)) {
        /* Release (3), as every store to `section`: it may be the one that shows an earlier section's end.
           A recall's membarrier stands in for the fence between the store and the load. */
        __atomic_store_n(&self->section, (unsigned long)lock | __al_entering, 3);
        __atomic_signal_fence(5);
        if (__builtin_expect(__atomic_load_n(word, 2) != seen, 0)) {
            __atomic_store_n(&self->section, 0, 3);
            return 0;
        }
    /* Acquire (2): pairs with the last holder's release. */
    } else if (__builtin_expect(seen != 0 || !__atomic_compare_exchange_n(word, &seen, self->owner, 0, 2, 0), 0)) {
        return 0;
    }
    __atomic_store_n(&self->section, (unsigned long)lock, 3);
    /* Relaxed: only the holder writes the count of sections, and waiters read it as a hint. */
    __atomic_store_n(word + 1, __atomic_load_n(word + 1, 0) + 1, 0);
    if (__builtin_expect(++self->overdue >= 0, 0))
        __al_attend(self, lock, site);
    return 1;
}

static __inline__ __attribute__((__always_inline__, __unused__)) void __al_leave(void **held)
{
    struct __al_thread *self = __al_self;
    /* Relaxed: a waiter's request may be missed. It is then seen at the next entry, or made again. */
    unsigned *word = (unsigned *)*held, seen = __atomic_load_n(word, 0);
    int is_plain = __builtin_expect(__atomic_load_n(&self->section, 0) == (unsigned long)word, 1);
    /* Release (3): the last store of each branch publishes the section. The lock may be freed from there on. */
    if (is_plain && __builtin_expect(seen == self->lease, 1)) {
        __atomic_store_n(&self->section, 0, 3);
    } else if (is_plain && __builtin_expect(seen == self->owner, 1)) {
        __atomic_store_n(&self->section, 0, 3);
        __atomic_store_n(word, 0, 3);
    } else {
        __al_leave_slowly(word);
        return;
    }
    /* A sleeper's membarrier stands in for the fence between that store and this load. */
    __atomic_signal_fence(5);
    if (__builtin_expect(__atomic_load_n(&self->watched, 0) != 0, 0))
        __al_wake_watchers(self, word);
}
