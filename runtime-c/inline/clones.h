/* What clones use besides the barriers for words. */

typedef void __al_function(void);

/* This module's pointer to the thread's transaction. Like __al_self, it points at __al_detached until it is set. */
extern __thread void *__al_own_tx __attribute__((__visibility__("hidden"), __tls_model__("initial-exec")));
extern struct __al_thread __al_detached __attribute__((__visibility__("hidden")));

/* The transaction, in a clone that only other clones of its module call. */
static __inline__ __attribute__((__always_inline__, __unused__)) struct __al_tx *__al_running(void)
{
    return (struct __al_tx *)__al_own_tx;
}

/* The same in any clone: this module may not have met the thread yet. */
__attribute__((__visibility__("hidden"), __cold__)) struct __al_tx *__al_join(void);
static __inline__ __attribute__((__always_inline__, __unused__)) struct __al_tx *__al_joining(void)
{
    return __builtin_expect(__al_own_tx != &__al_detached, 1) ? __al_running() : __al_join();
}

/* `named` is the descriptor that has the function's name, or null. It counts only if it was made
   from the very body that the caller would reach. */
static __inline__ __attribute__((__unused__)) const struct __al_clones *
__al_clones_of(struct __al_tx *tx, const struct __al_clones *named, __al_function *raw, const char *what, const char *at)
{
    const struct __al_clones *clones = named && named->raw == raw ? named : __al_find_clones(tx, raw);
    if (!clones)
        __al_irrevocable(tx, what, at);
    return clones;
}

static __inline__ __attribute__((__always_inline__, __unused__)) __al_function *
__al_find_stm(struct __al_tx *tx, const struct __al_clones *named, __al_function *raw, const char *what, const char *at)
{
    return __al_clones_of(tx, named, raw, what, at)->instrumented;
}

static __inline__ __attribute__((__always_inline__, __unused__)) __al_function *
__al_find_reader(struct __al_tx *tx, const struct __al_clones *named, __al_function *raw, const char *what, const char *at)
{
    __al_function *clone = __al_clones_of(tx, named, raw, what, at)->reading;
    if (!clone)
        __al_must_write(tx);
    return clone;
}

/* At the start of a clone that may recurse. Any stack has room for the first 8 KiB. */
__attribute__((__visibility__("hidden"))) void __al_descend_slowly(struct __al_tx *, const char *at);
static __inline__ __attribute__((__always_inline__, __unused__)) void __al_descend(struct __al_tx *tx, const char *at)
{
    if (__builtin_expect(tx->stack_base - __al_stack_limit(tx) > 8192, 0))
        __al_descend_slowly(tx, at);
}

/* Objects of any type and alignment, in an instrumented clone. */
static __inline__ __attribute__((__always_inline__, __unused__))
void __al_load_object(struct __al_tx *tx, void *copy, const void *shared, unsigned long size, const char *at)
{
    unsigned long words[2];
    if (size > 16 || size & (size - 1) || !size) {
        __al_read(tx, copy, shared, size, at);
        return;
    }
    words[0] = __al_load(tx, shared, size > 8 ? 8 : size, at);
    if (size > 8)
        words[1] = __al_load(tx, (const char *)shared + 8, 8, at);
    __builtin_memcpy(copy, words, size);
}

static __inline__ __attribute__((__always_inline__, __unused__))
void __al_store_object(struct __al_tx *tx, void *shared, const void *copy, unsigned long size, const char *at)
{
    unsigned long words[2] = { 0, 0 };
    if (size > 16 || size & (size - 1) || !size) {
        __al_write(tx, shared, copy, size, at);
        return;
    }
    __builtin_memcpy(words, copy, size);
    __al_store(tx, shared, words[0], size > 8 ? 8 : size, at);
    if (size > 8)
        __al_store(tx, (char *)shared + 8, words[1], 8, at);
}

/* The same in a reading clone. The parameters' types keep the compiler from assuming an alignment. */
static __inline__ __attribute__((__always_inline__, __unused__))
void __al_load_in_place(void *copy, const void *object, unsigned long size)
{
    __builtin_memcpy(copy, object, size);
}

static __inline__ __attribute__((__always_inline__, __unused__))
void __al_store_in_place(struct __al_tx *tx, void *object, const void *copy, unsigned long size)
{
    __al_will_write(tx, object);
    __builtin_memcpy(object, copy, size);
}

/* A bit-field has no address, and only the compiler knows its bits. So the bytes `from`..`to` of its
   record are copied into `room`, which has twice their size and the slack. The result points at where
   the record would start. Closing stores those bytes that have changed, and no others. */
enum { __al_bits_slack = 96 };
__attribute__((__visibility__("hidden")))
void *__al_open_bits(struct __al_tx *, char *room, const void *record, unsigned long from, unsigned long to, const char *at);
__attribute__((__visibility__("hidden")))
void __al_close_bits(struct __al_tx *, char *room, void *record, unsigned long from, unsigned long to, const char *at);

/* A section inside an instrumented clone; the second is the cleanup of the first's result. */
static __inline__ __attribute__((__always_inline__, __unused__))
void *__al_nested_begin(struct __al_tx *tx, void *lock, const char *at)
{
    __al_nested_enter(tx, lock, at);
    return lock;
}

static __inline__ __attribute__((__always_inline__, __unused__)) void __al_nested_end(void **held)
{
    __al_nested_leave(__al_running(), *held);
}

/* The memory of an alloca in a section outlives the clone's frame. It comes from the heap, and goes
   on a list whose cleanup runs when the user's function returns. The alignment is in bits, or 0. */
__attribute__((__visibility__("hidden")))
void *__al_lasting_alloca(struct __al_tx *, const char *at, void **list, unsigned long size, unsigned long alignment);
__attribute__((__visibility__("hidden"))) void __al_free_allocas(void **list);
