/* al_on_commit and al_on_abort. */
#include "runtime.h"

void al_on_commit(void (*function)(void *), void *argument)
{
    thread *self = current_thread();
    if (self->section <= OUTSIDE_SECTIONS)
        function(argument);
    else if (!__al_defer(self, function, argument, true))
        __al_die("al_on_commit: out of memory");
}

/* Only a pure function calls this one during an attempt. */
void al_on_abort(void (*function)(void *), void *argument)
{
    thread *self = current_thread();
    __al_expect_undo(self);
    if (self->section == SPECULATING && !__al_defer(self, function, argument, false))
        __al_die("al_on_abort: out of memory");
}

void __al_tx_al_on_commit(transaction *tx, const char *at, void (*function)(void *), void *argument)
{
    /* Under its mutex an elided region is no section, so the action would not wait for its end. */
    if (__al_is_elided(tx))
        __al_irrevocable(tx, "al_on_commit in an elided region", at);
    if (!__al_defer(tx->thread, function, argument, true)) {
        __al_fail_for_memory(tx);
        __al_restart(tx);
    }
}

void __al_tx_al_on_abort(transaction *tx, const char *at, void (*function)(void *), void *argument)
{
    (void)at;
    __al_expect_undo(tx->thread);
    if (!__al_defer(tx->thread, function, argument, false)) {
        unsigned long checkpoint = tx->stack_base;
        __al_fail_for_memory(tx);
        function(argument);
        tx->stack_base = checkpoint;
        __al_restart(tx);
    }
}
