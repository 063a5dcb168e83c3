//! Short cuts past `begin` and `commit` for the first attempts that need nothing special, which are
//! nearly all. Every instruction here shows in a short section. When they decline, the long way follows.

use super::Run;
use crate::config::Regime;
use crate::lock::{Lock, Word};
use crate::policy::Mode;
use crate::stm::Tx;
use crate::thread::Thread;

#[inline]
pub fn begin(thread: &'static Thread, run: &mut Run) -> Option<&'static Tx> {
    let word = run.lock.word();
    if word == Word::resting(Mode::Read) {
        begin_in(thread, run, Mode::Read)
    } else if word == Word::resting(Mode::Stm) {
        begin_in(thread, run, Mode::Stm)
    } else {
        None
    }
}

#[inline(always)]
fn begin_in(thread: &'static Thread, run: &mut Run, mode: Mode) -> Option<&'static Tx> {
    let (lock, site, routine, tx) = (run.lock, run.site, &thread.routine, thread.tx.get()?);
    run.body = if mode == Mode::Read { site.reading } else { site.instrumented };
    if run.body == 0 || thread.in_section() || !tx.is_equipped(mode) {
        return None;
    }
    if mode == Mode::Stm {
        routine.until_sample.set(routine.until_sample.get().checked_sub(1)?);
    }
    if thread.counting.get() != 0 {
        run.tally = Some(thread.books.tally_quietly(lock, site)?);
    }
    // The lock may have been pinned since its meter was set up.
    let is_measured = lock.label().pin().is_none() && thread.meters.count_quietly(lock);
    if !(is_measured || is_forced(thread, lock, mode) && routine.slice.step_quietly()) {
        return None;
    }
    tx.run.set(run);
    // The section has been counted, so the long way must not take this for its first attempt.
    tx.begin(thread, lock, mode).then_some(tx).or_else(|| {
        run.attempts = 1;
        None
    })
}

/// Under stress, the long way injects the aborts.
#[inline(always)]
fn is_forced(thread: &Thread, lock: &Lock, mode: Mode) -> bool {
    let config = &thread.process().config;
    config.forced(lock.label().pin()) == Some(mode) && config.regime != Regime::Stress
}

/// For an attempt that `begin` has started.
#[inline]
pub fn commit(tx: &Tx, run: &Run) -> bool {
    if tx.thread().actions.are_pending() || !tx.is_idle() {
        return false;
    }
    if let Some(tally) = run.tally {
        tally.count_section(if tx.is_reading() { Mode::Read } else { Mode::Stm }, 0);
    }
    tx.commit_idle();
    true
}
