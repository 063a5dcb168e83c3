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
__attribute__((__visibility__("hidden"))) void __al_count(struct __al_thread *, void *lock, struct __al_site *);

/* Takes a free lock that is in mutex mode. */
static __inline__ __attribute__((__always_inline__, __unused__)) int __al_enter(void *lock, struct __al_site *site)
{
    struct __al_thread *self = __al_self;
    unsigned *word = (unsigned *)lock, free = 0;
    /* Relaxed (0): only a hint, which keeps other modes from writing the lock's cache line.
       Acquire (2): pairs with the last holder's release. */
    if (__builtin_expect((self->section | __atomic_load_n(word, 0)) != 0, 0)
        || __builtin_expect(!__atomic_compare_exchange_n(word, &free, self->owner, 0, 2, 0), 0))
        return 0;
    self->section = (unsigned long)lock;
    self->entries++;
    /* Relaxed: only the holder writes the count of sections, and waiters read it as a hint. */
    __atomic_store_n(word + 1, __atomic_load_n(word + 1, 0) + 1, 0);
    if (__builtin_expect(self->counting != 0, 0))
        __al_count(self, lock, site);
    return 1;
}

static __inline__ __attribute__((__always_inline__, __unused__)) void __al_leave(void **held)
{
    struct __al_thread *self = __al_self;
    unsigned *word = (unsigned *)*held;
    /* Relaxed: a waiter's request for a hand-over may be missed, and is then made again. */
    if (__builtin_expect(self->section != (unsigned long)word || __atomic_load_n(word, 0) != self->owner, 0)) {
        __al_leave_slowly(word);
        return;
    }
    self->section = 0;
    /* Release (3): publishes the section. The lock may be freed from here on. */
    __atomic_store_n(word, 0, 3);
    /* A sleeper's membarrier stands in for the fence between that store and this load. */
    __atomic_signal_fence(5);
    if (__builtin_expect(__atomic_load_n(&self->watched, 0) != 0, 0))
        __al_wake_watchers(self, word);
}
