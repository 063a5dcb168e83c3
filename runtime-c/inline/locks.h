/* What clones call in place of alcc's own functions, of pthread's locks, and of the allocator.
   Each takes the transaction, the call's place, and then the original's arguments. */

__attribute__((__visibility__("hidden"))) void __al_tx_al_init(struct __al_tx *, const char *, void *, const char *);
__attribute__((__visibility__("hidden"))) void __al_tx_al_destroy(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) void __al_tx_al_lock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_al_trylock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) void __al_tx_al_unlock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_al_cond_signal(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_al_cond_broadcast(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) void __al_tx_al_on_commit(struct __al_tx *, const char *, void (*)(void *), void *);
__attribute__((__visibility__("hidden"))) void __al_tx_al_on_abort(struct __al_tx *, const char *, void (*)(void *), void *);

__attribute__((__visibility__("hidden"))) int __al_tx_pthread_mutex_lock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_pthread_mutex_trylock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_pthread_mutex_unlock(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_pthread_cond_signal(struct __al_tx *, const char *, void *);
__attribute__((__visibility__("hidden"))) int __al_tx_pthread_cond_broadcast(struct __al_tx *, const char *, void *);

__attribute__((__visibility__("hidden"))) void *__al_tx_malloc(struct __al_tx *, const char *, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_calloc(struct __al_tx *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_aligned_alloc(struct __al_tx *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden"))) void __al_tx_free(struct __al_tx *, const char *, void *);
