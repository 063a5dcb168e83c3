//! Locks, conditions and actions, outside attempts.

use crate::actions::{Action, Batch};
use crate::condition::{self, Condition};
use crate::lock::{Label, Lock};
use crate::policy::Mode;
use crate::section::{self, Site};
use crate::sync::AtomicU32;
use crate::thread::{SLOW, Thread};
use crate::watch;
use core::ffi::c_int;

#[unsafe(no_mangle)]
extern "C" fn __al_end_raw(thread: &Thread, lock: &Lock) -> bool {
    section::leave(thread, lock)
}

#[unsafe(no_mangle)]
extern "C" fn __al_wake_watchers(thread: &Thread, lock: usize) {
    watch::wake(thread, lock);
}

#[unsafe(no_mangle)]
extern "C" fn __al_attend(thread: &Thread, lock: &Lock, site: &'static Site) {
    section::attend(thread, lock, site);
}

#[unsafe(no_mangle)]
extern "C" fn __al_label(name: usize) -> u64 {
    Label::named(name).0
}

#[unsafe(no_mangle)]
extern "C" fn __al_destroy(thread: &Thread, lock: &Lock) {
    section::destroy(thread, lock);
}

#[unsafe(no_mangle)]
extern "C" fn __al_lock(thread: &'static Thread, lock: &Lock) {
    section::lock(thread, lock);
}

#[unsafe(no_mangle)]
extern "C" fn __al_try_lock(thread: &Thread, lock: &Lock) -> bool {
    section::try_lock(thread, lock)
}

#[unsafe(no_mangle)]
extern "C" fn __al_unlock(thread: &Thread, lock: &Lock) {
    section::unlock(thread, lock);
}

#[unsafe(no_mangle)]
extern "C" fn __al_pin(thread: &Thread, lock: &Lock, mode: c_int) {
    match mode {
        0 => section::pin(thread, lock, None),
        1..=3 => section::pin(thread, lock, Some(Mode::from_bits(mode as u32 - 1))),
        _ => lock.misuse("al_set_mode on", "there is no such mode"),
    }
}

/// Gives the word to sleep on, while it is 1.
#[unsafe(no_mangle)]
extern "C" fn __al_start_waiting(
    thread: &'static Thread,
    condition: &Condition,
    lock: &Lock,
    holds: &mut u32,
) -> &'static AtomicU32 {
    *holds = condition.start_waiting(thread, lock);
    &thread.waiter.state
}

#[unsafe(no_mangle)]
extern "C" fn __al_stop_waiting(
    thread: &'static Thread,
    condition: usize,
    lock: &Lock,
    holds: u32,
    cancelled: bool,
) -> bool {
    condition::stop_waiting(thread, condition, lock, holds, cancelled)
}

#[unsafe(no_mangle)]
extern "C" fn __al_signal(thread: &Thread, condition: &Condition, all: bool) {
    condition.signal(thread.process(), all);
}

/// For an action of the current section. False if there is no memory.
#[unsafe(no_mangle)]
extern "C" fn __al_defer(thread: &Thread, function: usize, argument: usize, on_commit: bool) -> bool {
    thread.section.set(thread.section.get() | SLOW);
    thread.actions.push(Action { function, argument, on_commit })
}

#[unsafe(no_mangle)]
extern "C" fn __al_take_actions(thread: &Thread, committed: bool) -> Batch {
    thread.actions.take(committed)
}

#[unsafe(no_mangle)]
extern "C" fn __al_next_action(
    thread: &Thread,
    batch: &mut Batch,
    action: &mut core::mem::MaybeUninit<Action>,
) -> bool {
    thread.actions.next(batch).map(|next| action.write(next)).is_some()
}

super::hide!(
    __al_end_raw,
    __al_wake_watchers,
    __al_attend,
    __al_label,
    __al_destroy,
    __al_lock,
    __al_try_lock,
    __al_unlock,
    __al_pin,
    __al_start_waiting,
    __al_stop_waiting,
    __al_signal,
    __al_defer,
    __al_take_actions,
    __al_next_action,
);
