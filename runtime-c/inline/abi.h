/* What emitted C and the runtime both know. The files of this folder open every translation,
   after preprocessing, so they are C89 with no directive and no macro.
   c/layout.c checks the offsets against those that the Rust half asserts. */

struct __al_tx;

/* A section, as a function of its own. `locals` is the compiler's record of the variables that
   live across it. An attempt may be rolled back after it has returned, so it must leave what the
   next attempt reads in that record alone. Returns a code for the way out, 0 or more. */
typedef int __al_body(struct __al_tx *, void *locals);

/* One per section, static and writable. */
struct __al_site {
    __al_body *instrumented; /* null if the section can only run under the mutex */
    __al_body *sampling;
    __al_body *reading;      /* null if the section cannot finish without a write */
    const char *file, *function;
    const char *lock;        /* the lock expression, as text */
    const char *obstacle;    /* without an instrumented clone: why, as for __al_irrevocable */
    unsigned long line;
    void *statistics;        /* the runtime's; starts null */
};

/* A function and its clones, which have its type. `raw` stands in for a clone that would be no
   different, as with an atomic_pure function. */
struct __al_clones {
    void (*raw)(void);
    void (*instrumented)(void);
    void (*reading)(void);   /* null if the function cannot return without a write */
};

/* The start of a thread's descriptor. */
struct __al_thread {
    unsigned long section;   /* 0 outside sections; the lock, in a plain one; odd: use the slow paths */
    unsigned owner;          /* a lock's word while this thread holds it plainly */
    unsigned watched;        /* not 0 if a sleeper waits for this thread to release something */
    long overdue;            /* counts entries under a mutex; the runtime wants to hear of each from 0 on */
    unsigned lease;          /* a lock's word while it is leased to this thread */
    unsigned allocating;     /* not 0 while its transaction is calling the allocator */
};

/* A word's pending bytes. */
struct __al_write {
    unsigned long address, value;
    unsigned mask;           /* a bit for each byte */
    unsigned earlier;        /* 1 + the index of the last write in the same filter cell, or 0 */
};

/* The start of a thread's transaction. */
struct __al_tx {
    unsigned long *stripes;
    unsigned long too_new;   /* a stripe that is locked, or newer than the snapshot, is at least this */
    unsigned long stack_base; /* frames below this die inside the section */
    unsigned long careful_low, careful_span; /* stores in this range take the slow path */
    long fuel;               /* back edges until the next poll */
    struct __al_thread *thread;
    unsigned char reading, spare[7];
    unsigned short filter[2048]; /* 1 + the index of the last write with this hash, or 0 */
    struct __al_write *write_next, *write_end, *write_first, write_room[255];
    unsigned long **read_next, **read_end;
};

/* `at` is always a string literal "file:line". It is read only on slow paths. */

/* Starts the outermost section again under the mutex. `what` is a literal that names the
   operation, such as "call to printf" or "volatile access". */
__attribute__((__visibility__("hidden"), __noreturn__, __cold__))
void __al_irrevocable(struct __al_tx *, const char *what, const char *at);

/* Access of any size and alignment, in instrumented and in reading clones.
   The other buffer is private, and is accessed in place. */
__attribute__((__visibility__("hidden")))
void __al_read(struct __al_tx *, void *copy, const void *shared, unsigned long size, const char *at);
__attribute__((__visibility__("hidden")))
void __al_write(struct __al_tx *, void *shared, const void *copy, unsigned long size, const char *at);

/* The clones of the function at this address, or null. It searches the descriptors that the
   pointers in every module's `al_clones` section lead to; null pointers there are skipped. */
__attribute__((__visibility__("hidden")))
const struct __al_clones *__al_find_clones(struct __al_tx *, void (*)(void));

/* A section inside an instrumented clone stays in that clone, between these two calls. */
__attribute__((__visibility__("hidden"))) void __al_nested_enter(struct __al_tx *, void *lock, const char *at);
__attribute__((__visibility__("hidden"))) void __al_nested_leave(struct __al_tx *, void *lock);

/* A sampling clone runs its section between these two calls. */
__attribute__((__visibility__("hidden"))) void __al_sample_begin(struct __al_tx *);
__attribute__((__visibility__("hidden"))) void __al_sample_end(struct __al_tx *);

/* Ends a reader that is about to write or to take another lock: the section starts again,
   holding its lock alone. */
__attribute__((__visibility__("hidden"), __noreturn__)) void __al_must_write(struct __al_tx *);
