//! The functions of `<adaptive_lock.h>` that act on a lock, outside transactions.

use super::raw::{expect_no_attempt, hold};
use crate::lock::Lock;
use crate::policy::{Event, Mode, Reason};
use crate::thread::Thread;

pub fn lock(thread: &'static Thread, lock: &Lock) {
    let waited = hold(thread, lock, "al_lock on");
    thread.explicit_holds.set(thread.explicit_holds.get() + 1);
    if waited > 0 && thread.counting.get() != 0 {
        thread.books.tally_without_section(thread, lock).inspect(|tally| tally.count_wait(waited, &mut 0));
    }
}

pub fn try_lock(thread: &Thread, lock: &Lock) -> bool {
    expect_no_attempt(thread, lock, "al_trylock on");
    if lock.is_held_by(thread) {
        lock.set_holds(thread, lock.holds() + 1);
    } else if !lock.try_acquire(thread) {
        return false;
    }
    thread.explicit_holds.set(thread.explicit_holds.get() + 1);
    true
}

pub fn unlock(thread: &Thread, lock: &Lock) {
    expect_no_attempt(thread, lock, "al_unlock on");
    lock.release_once(thread, "al_unlock on");
    thread.explicit_holds.set(thread.explicit_holds.get() - 1);
}

pub fn destroy(thread: &Thread, lock: &Lock) {
    if lock.holder(thread).is_some() {
        lock.misuse("al_destroy on", "it is still held");
    }
}

/// Never waits for a holder, since under plain mutexes this call would do nothing.
pub fn pin(thread: &Thread, lock: &Lock, pin: Option<Mode>) {
    expect_no_attempt(thread, lock, "al_set_mode on");
    lock.relabel(|label| label.with_pin(pin));
    let from = lock.word().mode();
    let Some(mode) = thread.process().config.forced(pin).filter(|&mode| mode != from) else { return };
    if thread.counting.get() != 0 {
        let event = Event::Switch { from, reason: Reason::Pinned };
        thread
            .books
            .tally_without_section(thread, lock)
            .inspect(|tally| tally.count_advice(mode, Some(event)));
    }
    loop {
        if try_lock(thread, lock) {
            lock.set_mode(mode);
            return unlock(thread, lock);
        }
        // A lock that is open or handed over keeps the next section off the inline path, so that it sees the pin.
        let word = lock.word();
        if word.mode() != Mode::Mutex || lock.ask_for_hand_over(word) {
            return;
        }
    }
}
