/* The start of a region of a pthread or C11 lock. The compiler emits:

       lock = ...; held = 0;
       if (!__al_is_calm(lock, kind)) {
           ...copy the live locals into a record...
           way_out = __al_run_region(lock, kind, &held, &site, &record);
           if (way_out >= 0) { ...copy them back, and go on after the unlock that way_out names... }
       }
       ...the user's own text, whose call to take the lock is skipped if held...

   `kind` is 0 for a pthread_mutex_t, 1 for an mtx_t, 2 for a read lock and 3 for a write lock. */

/* For each shadow, whether the runtime has last said that it need not be asked. */
extern unsigned char __al_calm[1024] __attribute__((__visibility__("hidden")));
/* Whether it has said so, and never anything else. This spares most programs the look-up. */
extern unsigned char __al_always_calm __attribute__((__visibility__("hidden")));

/* Runs the region as an attempt and gives its way out; or gives -1, perhaps with the lock held. */
__attribute__((__visibility__("hidden")))
int __al_run_region(void *lock, int kind, int *held, struct __al_site *, void *locals) __asm__("__al_run_region_abi1");

static __inline__ __attribute__((__always_inline__, __unused__)) unsigned long __al_shadow_index(void *lock)
{
    return (unsigned long)lock * 0x9e3779b97f4a7c15ul >> 54;
}

/* Each of glibc's locks starts with its state. A read-write lock's has a bit for the phase, a bit
   for a writer, and then the readers. Relaxed (0): only a hint, since libc takes the lock. */
static __inline__ __attribute__((__always_inline__, __unused__)) int __al_looks_free(void *lock, int kind)
{
    return (__atomic_load_n((unsigned *)lock, 0) & (kind == 2 ? 2u : kind == 3 ? ~1u : ~0u)) == 0;
}

static __inline__ __attribute__((__always_inline__, __unused__)) int __al_is_calm(void *lock, int kind)
{
    return __builtin_expect((__builtin_expect(__atomic_load_n(&__al_always_calm, 0), 1)
                             || __atomic_load_n(&__al_calm[__al_shadow_index(lock)], 0))
                            && __al_looks_free(lock, kind), 1);
}

/* Clones restart before they would call it. */
static __inline__ __attribute__((__always_inline__, __unused__)) void __al_to_mutex(void)
{
}
