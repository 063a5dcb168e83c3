//! Sections take effect one at a time, in every mode and across every change of mode.

use crate::program::{Lock, Mode, OUTSIDE, Variable, threads};
use loom::thread::yield_now;
use std::cell::Cell;

fn counter() -> (Lock, Variable, impl Fn() + Copy) {
    let (lock, [count]) = (Lock::new(), Variable::zeros());
    (lock, count, move || _ = lock.atomic(|section| section.increment(count)))
}

pub fn two_increments() {
    let (_, count, increment) = counter();
    threads(&[&increment, &increment]);
    assert_eq!(OUTSIDE.get(count), 2);
}

/// In mutex mode, one thread queues behind another.
pub fn three_increments() {
    let (_, count, increment) = counter();
    threads(&[&increment, &increment, &increment]);
    assert_eq!(OUTSIDE.get(count), 3);
}

/// The sections write different stripes, so only validation keeps them apart.
pub fn write_skew() {
    let (lock, [left, right]) = (Lock::new(), Variable::zeros());
    let claim = |mine, theirs| lock.atomic(|section| section.set(mine, 1 - section.get(theirs)));
    threads(&[&|| claim(left, right), &|| claim(right, left)]);
    assert_eq!(OUTSIDE.get(left) + OUTSIDE.get(right), 1);
}

/// Two locks' data in one stripe. Neither's quiescence covers the other's attempts.
pub fn shared_stripe() {
    let ((_, count, increment), other_lock) = (counter(), Lock::new());
    threads(&[&increment, &|| _ = other_lock.atomic(|section| section.increment(count.neighbour()))]);
    assert_eq!([count, count.neighbour()].map(|count| OUTSIDE.get(count)), [1, 1]);
}

pub fn irrevocable_step() {
    let (lock, count, increment) = counter();
    let increment_and_print = || {
        lock.atomic(|section| {
            section.increment(count);
            section.irrevocable();
        });
    };
    threads(&[&increment_and_print, &increment]);
    assert_eq!(OUTSIDE.get(count), 2);
}

pub fn explicit_holds() {
    let (lock, count, increment) = counter();
    let reenter = || {
        if !lock.try_lock() {
            OUTSIDE.lock(lock);
        }
        increment();
        OUTSIDE.increment(count);
        OUTSIDE.unlock(lock);
    };
    threads(&[&reenter, &|| assert_ne!(lock.atomic(|section| section.get(count)), 1)]);
}

/// Under a mutex, `al_trylock` returns however long a section lasts.
pub fn trylock_beside_a_long_section() {
    let (lock, tried) = (Lock::new(), Cell::new(false));
    let outlast = || {
        lock.atomic(|_| {
            while !tried.get() {
                yield_now();
            }
        });
    };
    let try_once = || {
        if lock.try_lock() {
            OUTSIDE.unlock(lock);
        }
        lock.pin(Mode::Mutex);
        tried.set(true);
    };
    threads(&[&outlast, &try_once]);
}

fn switch_to(mode: Mode) {
    let (lock, count, increment) = counter();
    let switch = || {
        lock.pin(mode);
        increment();
    };
    let read_and_increment = || {
        lock.atomic(|section| section.get(count));
        increment();
    };
    threads(&[&switch, &read_and_increment]);
    assert_eq!(OUTSIDE.get(count), 2);
}

pub fn switch_to_transactions() {
    switch_to(Mode::Stm);
}

pub fn switch_to_readers() {
    switch_to(Mode::Read);
}

pub fn switch_to_mutex() {
    switch_to(Mode::Mutex);
}
