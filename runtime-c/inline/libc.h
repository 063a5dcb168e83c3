/* What clones call in place of libc's functions; src/library.rs lists them. */

/* Around a direct call that touches no memory but errno, which a transaction must log. */
__attribute__((__visibility__("hidden"))) int __al_errno_before(void);
__attribute__((__visibility__("hidden"))) void __al_errno_after(struct __al_tx *, int before, const char *at);
