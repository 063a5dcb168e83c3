//! Every sleeper is woken. No sleep here has a time-out to hide behind, so one that is not woken is
//! a deadlock.

use crate::program::{Condition, Lock, OUTSIDE, Variable, threads};
use loom::thread::yield_now;
use std::cell::Cell;

/// The holder comes back, and may overtake the waiter that it has woken.
pub fn overtaken_waiter() {
    let (lock, [count]) = (Lock::new(), Variable::zeros());
    let increment = || _ = lock.atomic(|section| section.increment(count));
    threads(&[&|| (0..2).for_each(|_| increment()), &increment]);
    assert_eq!(OUTSIDE.get(count), 3);
}

/// Waking one lock's sleeper erases the mark of the other's.
pub fn two_locks_one_holder() {
    let locks = [Lock::new(), Lock::new()];
    locks.iter().for_each(|&lock| OUTSIDE.lock(lock));
    let release = || locks.iter().for_each(|&lock| OUTSIDE.unlock(lock));
    threads(&[&release, &|| locks[0].atomic(|_| ()), &|| locks[1].atomic(|_| ())]);
}

/// A commit waits for an older transaction only until that has revalidated.
pub fn long_transaction() {
    let (lock, [variable]) = (Lock::new(), Variable::zeros());
    let written = Cell::new(false);
    let outlast = || {
        lock.atomic(|section| {
            while !section.is_raw() && !written.get() {
                yield_now();
                section.poll();
            }
        });
    };
    let write = || {
        lock.atomic(|section| section.set(variable, 1));
        written.set(true);
    };
    threads(&[&outlast, &write]);
}

fn await_ready(lock: Lock, condition: Condition, ready: Variable) {
    OUTSIDE.holding(lock, || {
        while OUTSIDE.get(ready) == 0 {
            condition.wait(lock);
        }
    });
}

/// The signal comes before the write, as a mutex allows.
pub fn signal() {
    let (lock, condition, [ready]) = (Lock::new(), Condition::new(), Variable::zeros());
    let notify = || {
        lock.atomic(|section| {
            section.signal(condition);
            section.set(ready, 1);
        });
    };
    let wait_and_free = || {
        await_ready(lock, condition, ready);
        OUTSIDE.free(condition);
        OUTSIDE.free(lock);
    };
    threads(&[&wait_and_free, &notify]);
}

/// POSIX lets a condition be freed straight after a broadcast, while its waiters are still waking.
pub fn broadcast_then_free() {
    let (lock, condition, [ready]) = (Lock::new(), Condition::new(), Variable::zeros());
    let wait = || await_ready(lock, condition, ready);
    let notify = || {
        lock.atomic(|section| {
            section.set(ready, 1);
            section.broadcast(condition);
        });
        OUTSIDE.free(condition);
    };
    threads(&[&wait, &wait, &notify]);
}

/// A waiter that reports a time-out has not used up the one signal.
pub fn signal_and_time_out() {
    let (lock, condition, [ready]) = (Lock::new(), Condition::new(), Variable::zeros());
    let impatient = || {
        if OUTSIDE.holding(lock, || condition.wait_briefly(lock)) {
            OUTSIDE.signal(condition);
        }
    };
    let notify = || {
        lock.atomic(|section| section.set(ready, 1));
        OUTSIDE.signal(condition);
    };
    threads(&[&impatient, &|| await_ready(lock, condition, ready), &notify]);
}
