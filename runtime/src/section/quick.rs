//! Short cuts through `begin` and `commit` for the attempts that need nothing special, which are
//! nearly all. They call nothing, so they save no registers. When they decline, the long way follows.

use super::Run;
use crate::config::Regime;
use crate::lock::Word;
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
    if run.attempts > 0 || run.body == 0 || thread.in_section() || !tx.is_equipped(mode) {
        return None;
    }
    if mode == Mode::Stm {
        routine.until_sample.set(routine.until_sample.get().checked_sub(1)?);
    }
    if thread.counting.get() != 0 {
        run.tally = Some(thread.books.tally_quietly(lock, site)?);
    }
    if !routine.slice.step_quietly() {
        return None;
    }
    if !thread.meters.count_quietly(lock) && thread.process().config.forced(lock.label().pin()) != Some(mode)
    {
        return None;
    }
    tx.run.set(run);
    // The section has been counted, so the long way must not take this for its first attempt.
    tx.begin(lock, mode).then_some(tx).or_else(|| {
        run.attempts = 1;
        None
    })
}

#[inline]
pub fn commit(tx: &Tx, run: &Run) -> bool {
    let thread = tx.thread();
    let is_special = run.attempts > 0 || run.timed_from != 0 || run.body == run.site.sampling;
    if is_special || thread.process().config.regime == Regime::Stress || thread.actions.are_pending() {
        return false;
    }
    let committed = tx.commit_idle();
    if let (true, Some(tally)) = (committed, run.tally) {
        tally.count_section(if tx.is_reading() { Mode::Read } else { Mode::Stm }, 0);
    }
    committed
}
