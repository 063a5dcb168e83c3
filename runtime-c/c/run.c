/* Running a section: the loop of attempts, and the ways out of one. */
#include "runtime.h"
#include "sanitizers.h"
#include <errno.h>

/* False if the attempt was rolled back. */
static inline bool commit(thread *self, transaction *tx)
{
    enum ending ending = __al_commit(tx);
    if (ending != COMMITTED)
        __al_run_actions(self, ending != ROLLED_BACK);
    return ending != ROLLED_BACK;
}

__attribute__((noinline)) static int run_fully(struct run *run, void *locals, void *caller)
{
    thread *self = current_thread();
    tsan_before_lock(run->lock, 0, caller);
    for (transaction *tx; (tx = __al_begin(self, run));) {
        int way_out = __al_attempt(tx, locals, run->body);
        if (way_out >= 0 && commit(self, tx))
            return way_out;
    }
    tsan_after_lock(run->lock, 0, 0);
    return -1;
}

int __al_run(void *lock, struct __al_site *site, void *locals)
{
    struct run run = { .lock = lock, .site = site };
    thread *self = __al_self;
    transaction *tx = __builtin_expect(self != &__al_detached, 1) ? __al_begin_quickly(self, &run) : NULL;
    if (__builtin_expect(tx != NULL, 1)) {
        int way_out = __al_attempt(tx, locals, run.body);
        if (__builtin_expect(way_out >= 0 && (__al_commit_quickly(tx, &run) || commit(tx->thread, tx)), 1))
            return way_out;
    }
    return run_fully(&run, locals, __builtin_return_address(0));
}

void __al_leave_slowly(void *lock)
{
    thread *self = current_thread();
    tsan_unlock(lock, 0);
    if (__al_end_raw(self, lock))
        __al_run_actions(self, true);
}

void __al_run_actions(thread *self, bool committed)
{
    /* An attempt that is rolled back leaves no trace, and a section's own errno outlasts its actions. */
    int saved_errno = errno;
    struct batch batch = __al_take_actions(self, committed);
    for (struct action action; __al_next_action(self, &batch, &action);)
        action.function(action.argument);
    errno = saved_errno;
}

/* After the rollback. The actions run first, since their arguments may point into the attempt's frames. */
void __al_restart(transaction *tx)
{
    unsigned long checkpoint = tx->stack_base;
    __al_run_actions(tx->thread, false);
    __al_unwind(checkpoint);
}

void __al_irrevocable(transaction *tx, const char *what, const char *at)
{
    __al_fail_irrevocably(tx, what, at);
    __al_restart(tx);
}

void __al_must_write(transaction *tx)
{
    __al_fail_to_read(tx);
    __al_restart(tx);
}
