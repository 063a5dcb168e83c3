//! Changing a lock's mode.

use super::Run;
use crate::adapt::{self, Advice};
use crate::config::Regime;
use crate::lock::Lock;
use crate::policy::{Event, Mode, Reason};
use crate::stats::Tally;
use crate::thread::Thread;

pub fn is_adaptive(thread: &Thread, lock: &Lock) -> bool {
    let config = &thread.process().config;
    config.regime == Regime::Adaptive && config.forced(lock.label().pin()).is_none()
}

/// Before a section's first attempt: puts the lock in the mode that it should be in.
#[inline]
pub fn reconsider(thread: &'static Thread, run: &Run) {
    let (config, lock) = (&thread.process().config, run.lock);
    let mode = lock.word().mode();
    let advice = match config.forced(lock.label().pin()) {
        Some(forced) => (forced != mode).then_some((forced, None)),
        None if config.regime == Regime::Stress => shake(thread, mode),
        None if mode == Mode::Mutex => None,
        None => thread.meters.count_section(thread, lock, mode),
    };
    if let Some(advice) = advice {
        carry_out(thread, run, mode, advice);
    }
}

/// Leaves the mutex soon, so that even a program with one section runs a transaction.
#[cold]
fn shake(thread: &Thread, from: Mode) -> Option<Advice> {
    let mode = match from {
        Mode::Mutex if thread.entries() == 0 => Mode::Stm,
        Mode::Mutex | Mode::Read if thread.random(16) == 0 => Mode::ALL[thread.random(3) as usize],
        Mode::Stm if thread.random(32) == 0 => Mode::ALL[thread.random(3) as usize],
        _ => from,
    };
    (mode != from).then_some((mode, Some(Event::Switch { from, reason: Reason::Stress })))
}

#[cold]
pub fn carry_out(thread: &'static Thread, run: &Run, current: Mode, advice: Advice) {
    if advice.0 == current {
        count(run.tally, advice);
        return;
    }
    run.lock.acquire(thread);
    apply(thread, run.lock, run.tally, advice);
    run.lock.release_all(thread);
}

/// By the holder.
pub fn apply(thread: &Thread, lock: &Lock, tally: Option<&Tally>, advice: Advice) {
    count(tally, advice);
    // A pin may have come since the advice was given.
    let mode = thread.process().config.forced(lock.label().pin()).unwrap_or(advice.0);
    if lock.word().mode() != mode {
        if mode == Mode::Stm {
            // Mapping the table takes as long as several windows.
            thread.process().stripes.table();
        }
        lock.set_mode(mode);
        adapt::restart_window(thread, lock);
    }
}

fn count(tally: Option<&Tally>, (mode, event): Advice) {
    tally.inspect(|tally| tally.count_advice(mode, event));
}
