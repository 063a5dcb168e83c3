//! A mutex that is leased to one thread, which enters it with plain stores.

use crate::program::{Condition, Lock, Mode, OUTSIDE, Variable, threads};

/// The lock is leased to the first of a model's threads.
fn leased_counter() -> (Lock, Variable, impl Fn() + Copy) {
    let (lock, [count]) = (Lock::new(), Variable::zeros());
    while !lock.is_leased() {
        lock.atomic(|_| ());
    }
    (lock, count, move || _ = lock.atomic(|section| section.increment(count)))
}

pub fn recall() {
    let (_, count, increment) = leased_counter();
    threads(&[&increment, &increment]);
    assert_eq!(OUTSIDE.get(count), 2);
}

/// The lessee gives the lease up, and may take a new one while the old is still being recalled.
pub fn recall_and_renewal() {
    let (lock, count, increment) = leased_counter();
    let try_once = || {
        if lock.try_lock() {
            OUTSIDE.set(count, OUTSIDE.get(count));
            OUTSIDE.unlock(lock);
        }
    };
    threads(&[&|| (0..3).for_each(|_| increment()), &try_once]);
}

pub fn two_recalls() {
    let (_, count, increment) = leased_counter();
    threads(&[&increment, &increment, &increment]);
    assert_eq!(OUTSIDE.get(count), 3);
}

/// The lessee never comes back, so nobody answers the recall.
pub fn absent_lessee() {
    let (lock, count, increment) = leased_counter();
    let expect_free = || assert!(lock.try_lock() && OUTSIDE.increment(count) == 2);
    increment();
    threads(&[&|| (), &expect_free]);
}

pub fn last_section_frees_the_lock() {
    let (lock, dropped, _) = leased_counter();
    let drop_reference = || {
        if lock.atomic(|section| section.increment(dropped)) == 2 {
            OUTSIDE.free(lock);
        }
    };
    threads(&[&drop_reference, &drop_reference]);
}

/// The lessee lets go of the lock while its descriptor still names it.
pub fn wait_inside_the_section() {
    let ((lock, ready, _), condition) = (leased_counter(), Condition::new());
    let wait = || {
        lock.atomic(|section| {
            while section.get(ready) == 0 {
                condition.wait(lock);
            }
        });
    };
    let notify = || {
        lock.atomic(|section| section.set(ready, 1));
        OUTSIDE.signal(condition);
    };
    threads(&[&wait, &notify]);
}

pub fn inside_a_transaction() {
    let ((lock, count, increment), outer) = (leased_counter(), Lock::new());
    outer.pin(Mode::Stm);
    threads(&[&increment, &|| {
        _ = outer.atomic(|section| section.nested(lock, |section| section.increment(count)))
    }]);
    assert_eq!(OUTSIDE.get(count), 2);
}

/// The holder changes the mode from inside its section, as the policy has it do.
pub fn switch_inside_the_section() {
    let (lock, count, increment) = leased_counter();
    let switch = || {
        lock.atomic(|section| {
            section.irrevocable();
            lock.pin(Mode::Stm);
            section.increment(count);
        });
    };
    threads(&[&switch, &increment]);
    assert_eq!(OUTSIDE.get(count), 2);
}
