/* What the files of the C half share, and what they call in the Rust half (runtime/src/ffi). */
#ifndef AL_RUNTIME_H
#define AL_RUNTIME_H

#include "prelude.h"
#include <stdbool.h>
#include <stddef.h>

#pragma GCC visibility push(hidden)

#include <adaptive_lock.h>

typedef struct __al_thread thread;
typedef struct __al_tx transaction;
struct process;

/* Thread.section, in Rust. */
enum { OUTSIDE_SECTIONS = 1, SPECULATING = 3 };

struct run {
    void *lock;
    struct __al_site *site;
    __al_body *body;
    unsigned long rest[4];
};

struct module {
    const struct __al_clones *const *first, *const *end;
    void *rest[2];
};

struct action {
    void (*function)(void *);
    void *argument;
    bool on_commit;
};

struct batch {
    unsigned long rest[4];
};

struct loaded {
    unsigned long value;
    bool found;
};

enum ending { ROLLED_BACK, COMMITTED, COMMITTED_WITH_ACTIONS };

/* start.c */
extern thread __al_detached;
struct process *__al_process(void);
thread *__al_attach(void);

static inline thread *current_thread(void)
{
    thread *self = __al_self;
    return __builtin_expect(self != &__al_detached, 1) ? self : __al_attach();
}

/* checkpoint.c */
int __al_attempt(transaction *, void *locals, __al_body *);
_Noreturn void __al_unwind(unsigned long checkpoint);

/* run.c */
void __al_run_actions(thread *, bool committed);
_Noreturn void __al_restart(transaction *);

static inline void or_restart(transaction *tx, bool survived)
{
    if (__builtin_expect(!survived, 0))
        __al_restart(tx);
}

/* ffi/lifecycle.rs */
void __al_start_process(struct process *, bool thread_sanitizer, bool address_sanitizer);
void __al_start_module(struct process *, struct module *);
void __al_end_module(struct process *);
int __al_write_statistics(struct process *, const char *path);
void __al_count_from_the_start(struct process *);
thread *__al_start_thread(struct process *);
bool __al_link_thread(thread *, thread **link);
bool __al_abandon_sections(thread *, void (*before_release)(void *lock));
bool __al_end_thread(thread *, thread *detached);
void __al_before_fork(thread *);
void __al_after_fork(thread *, bool in_child);
_Noreturn void __al_die(const char *message);

/* ffi/locks.rs */
bool __al_end_raw(thread *, void *lock);
unsigned long __al_label(const char *name);
void __al_destroy(thread *, al_t *);
void __al_lock(thread *, al_t *);
bool __al_try_lock(thread *, al_t *);
void __al_unlock(thread *, al_t *);
void __al_pin(thread *, al_t *, int mode);
unsigned *__al_start_waiting(thread *, al_cond_t *, al_t *, unsigned *holds);
bool __al_stop_waiting(thread *, al_cond_t *, al_t *, unsigned holds, bool cancelled);
void __al_signal(thread *, al_cond_t *, bool all);
bool __al_defer(thread *, void (*)(void *), void *, bool on_commit);
struct batch __al_take_actions(thread *, bool committed);
bool __al_next_action(thread *, struct batch *, struct action *);

/* ffi/attempt.rs */
transaction *__al_begin_quickly(thread *, struct run *);
bool __al_commit_quickly(transaction *, const struct run *);
transaction *__al_begin(thread *, struct run *);
enum ending __al_commit(transaction *);
void __al_expect_undo(thread *);
void __al_fail_irrevocably(transaction *, const char *what, const char *at);
void __al_fail_to_read(transaction *);
void __al_fail_for_memory(transaction *);
bool __al_try_read(transaction *, void *copy, const void *shared, size_t, const char *at);
bool __al_try_write(transaction *, void *shared, const void *copy, size_t, const char *at);
struct loaded __al_load_scalar(transaction *, const void *shared, size_t);
bool __al_store_scalar(transaction *, void *shared, unsigned long value, size_t);
bool __al_is_private(transaction *, const void *);
bool __al_try_poll(transaction *);
void __al_adopt(transaction *, void *block, size_t);
bool __al_try_free(transaction *);
bool __al_try_nested_lock(transaction *, void *lock, bool posix, const char *at);
bool __al_try_nested_unlock(transaction *, void *lock, bool posix, const char *at);
bool __al_try_destroy(transaction *, void *lock, const char *at);
bool __al_try_signal(transaction *, void *condition, bool posix, bool all, const char *at);

/* ffi/elision.rs */
bool __al_is_elided(transaction *);

#pragma GCC visibility pop

#endif
