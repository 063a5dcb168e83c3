//! One execution of a section: choosing how it runs, and what follows a failed attempt.

mod contention;
mod explicit;
pub mod quick;
mod raw;
mod switch;

pub use explicit::{destroy, lock, pin, try_lock, unlock};
pub use raw::{abandon, attend, leave};
pub use switch::{carry_out, is_adaptive, reconsider};

use crate::config::Regime;
use crate::lock::{Got, Lock, Want};
use crate::os;
use crate::pace::{LONGEST_BATCH, Pace};
use crate::policy::{Accesses, Cost, Mode};
use crate::stats::{Counter, Section, Tally};
use crate::stm::{Attempted, Cause, Literal, Stripe, Tx};
use crate::sync::{AtomicPtr, Relaxed};
use crate::thread::Thread;
use contention::Contention;
use core::cell::Cell;

/// After so many failed attempts a section takes the mutex.
const MOST_ATTEMPTS: u32 = 10;
const SAMPLE_EVERY: u32 = 512;
/// With more threads than cores, each gives up its core this often between two sections. So the
/// scheduler rarely takes it away inside one, where everybody would have to wait.
const TIME_SLICE: u64 = 600_000;

/// The address of a clone, or 0.
type Body = usize;

/// `struct __al_site` in C.
#[repr(C)]
pub struct Site {
    pub instrumented: Body,
    pub sampling: Body,
    pub reading: Body,
    pub file: Literal,
    pub function: Literal,
    pub lock: Literal,
    pub obstacle: Literal,
    pub line: u64,
    pub statistics: AtomicPtr<Section>,
}

/// Lives in the runner's frame, since an abort action may run other sections between two attempts.
#[repr(C)]
pub struct Run {
    // `struct run` in C, which zeroes the rest.
    pub lock: &'static Lock,
    pub site: &'static Site,
    /// The clone to run next.
    pub body: Body,
    pub attempts: u32,
    pub alone: bool,
    /// Whether the attempt has an abort action of the program's.
    pub has_undo: bool,
    pub tally: Option<&'static Tally>,
    /// When the section started, if it is being timed.
    pub timed_from: u64,
    pub suspect: Option<Stripe>,
}

const _: () = assert!(size_of::<Run>() == 56);

/// A thread's habits between sections.
pub struct Routine {
    slice: Pace,
    contention: Contention,
    until_sample: Cell<u32>,
    /// When the sampling clone started, and when it ended.
    sample: Cell<(u64, u64)>,
}

impl Routine {
    /// The short cut counts a measured lock's sections only in its meter, which stands in for the slice's pace.
    pub fn check_slice_soon(&self) {
        self.slice.end_batch();
    }
}

/// Starts an attempt, and sets the clone to run; or gives `None` with the lock held.
#[inline]
pub fn begin(thread: &'static Thread, run: &mut Run) -> Option<&'static Tx> {
    let lock = run.lock;
    if thread.in_section() || lock.is_held_by(thread) {
        raw::enter_again(thread, run);
        return None;
    }
    if run.attempts == 0 {
        if thread.counting.get() != 0 {
            run.tally = thread.books.tally(thread, lock, run.site);
            run.timed_from = run.tally.map_or(0, |tally| tally.start_timing(thread, lock));
        }
        switch::reconsider(thread, run);
    } else if !run.alone {
        back_off(thread, run.attempts);
    }
    loop {
        let (got, waited) = lock.obtain(thread, if run.alone { Want::Alone } else { Want::Either });
        if waited > 0 {
            count_wait(thread, run, got, waited);
        }
        let Got::Open(mode) = got else {
            raw::enter(thread, run);
            return None;
        };
        if can_attempt(thread, run, mode) {
            share_core_when_due(thread);
            if let Some(tx) = attempt(thread, run, mode) {
                return Some(tx);
            }
        }
    }
}

#[cold]
fn count_wait(thread: &'static Thread, run: &mut Run, got: Got, waited: u64) {
    run.tally.inspect(|tally| tally.count_wait(waited, &mut run.timed_from));
    if got == Got::Held && run.lock.word().mode() == Mode::Mutex && switch::is_adaptive(thread, run.lock) {
        let (start, now) = thread.tenure.last_wait();
        let advice = thread.meters.count_wait(thread, run.lock, start, now, waited);
        advice.inspect(|&advice| switch::apply(thread, run.lock, run.tally, advice));
    } else if let Some(meter) = thread.meters.of(run.lock.address()) {
        meter.count_wait(waited);
    }
}

/// Sets the clone to run. If there is none, or no memory, the section must run alone.
#[inline]
pub fn can_attempt(thread: &'static Thread, run: &mut Run, mode: Mode) -> bool {
    let site = run.site;
    run.body = if mode == Mode::Read { site.reading } else { site.instrumented };
    run.alone = !Tx::of(thread).is_some_and(|tx| run.body != 0 && tx.equip(mode));
    if site.instrumented == 0 && run.alone {
        count_abort(thread, run, Cause::Irrevocable, site.obstacle, Literal::NONE);
    }
    !run.alone
}

/// After `can_attempt`. `None` if the lock is no longer open in this mode.
#[inline]
pub fn attempt(thread: &'static Thread, run: &mut Run, mode: Mode) -> Option<&'static Tx> {
    let (site, tx) = (run.site, thread.tx.get()?);
    if !tx.begin(thread, run.lock, mode) {
        run.attempts += 1;
        run.alone = run.attempts >= MOST_ATTEMPTS;
        return None;
    }
    tx.run.set(run);
    if mode == Mode::Stm {
        if run.suspect.is_some() || under_stress(thread, 8) {
            tx.trace(run.suspect.take());
        }
        let until_sample = thread.routine.until_sample.get();
        let is_wanted = thread.meters.of(run.lock.address()).is_some_and(|meter| meter.wants_sample());
        thread.routine.until_sample.set(until_sample.checked_sub(1).unwrap_or(SAMPLE_EVERY - 1));
        if (until_sample == 0 || is_wanted || under_stress(thread, 8)) && site.sampling != 0 {
            run.body = site.sampling;
        }
    }
    Some(tx)
}

#[inline]
pub fn share_core_when_due(thread: &Thread) {
    if thread.routine.slice.step() {
        share_core(thread);
    }
}

#[cold]
fn share_core(thread: &Thread) {
    let now = os::now();
    // Relaxed: a hint.
    if thread.routine.slice.has_elapsed(now, TIME_SLICE, LONGEST_BATCH)
        && now < thread.process().crowded_until.load(Relaxed)
    {
        os::yield_core();
        thread.routine.slice.resume(os::now());
    }
}

#[cold]
pub fn back_off(thread: &Thread, attempts: u32) {
    let random = |bound| thread.process().spin_time(thread.random(bound).into());
    let end = thread.routine.contention.back_off(os::now(), attempts, random);
    while os::pause() < end {}
}

/// True once in so many calls under `AL_MODE=stress`.
#[inline]
fn under_stress(thread: &Thread, once_in: u32) -> bool {
    thread.process().config.regime == Regime::Stress && thread.random(once_in) == 0
}

/// Fails now and then under `AL_MODE=stress`.
#[inline]
pub fn inject_abort(tx: &Tx, once_in: u32) -> Attempted {
    if under_stress(tx.thread(), once_in) { Err(Cause::Injected) } else { Ok(()) }
}

pub fn start_sample(thread: &Thread) {
    thread.routine.sample.set((os::now(), 0));
}

pub fn end_sample(thread: &Thread) {
    thread.routine.sample.set((thread.routine.sample.get().0, os::now()));
}

/// After an error the caller rolls back.
#[inline]
pub fn commit(tx: &Tx, run: &Run) -> Attempted {
    inject_abort(tx, 8)?;
    let accesses = (run.body == run.site.sampling).then(|| tx.accesses());
    tx.commit()?;
    if let Some(accesses) = accesses {
        count_sample(tx.thread(), run, accesses);
    }
    if let Some(tally) = run.tally {
        let mode = if tx.is_reading() { Mode::Read } else { Mode::Stm };
        tally.count_section(mode, run.timed_from);
        tx.take_blamed().inspect(|&at| tally.count_conflict(tx.thread(), at));
    }
    Ok(())
}

#[cold]
fn count_sample(thread: &Thread, run: &Run, accesses: Accesses) {
    let (start, end) = thread.routine.sample.get();
    let cost = Cost::of_commit(end.saturating_sub(start), os::now() - end, accesses);
    thread.meters.of(run.lock.address()).inspect(|meter| meter.count_sample(cost));
    run.tally.inspect(|tally| tally.count_sample(cost.slowdown()));
}

/// Undoes the attempt. `what` and `at` name an irrevocable operation.
pub fn roll_back(tx: &Tx, run: &mut Run, cause: Cause, what: Literal, at: Literal) {
    let thread = tx.thread();
    tx.roll_back();
    run.attempts += 1;
    run.alone = !cause.is_transient() || run.attempts >= MOST_ATTEMPTS;
    count_abort(thread, run, cause, what, at);
    if let Some(meter) = thread.meters.of(run.lock.address()).filter(|_| run.body == run.site.sampling) {
        meter.count_cost(Cost::of_abort(os::now() - thread.routine.sample.get().0));
    }
    let (culprit, blamed) = (tx.culprit.take(), tx.take_blamed());
    if let Some(tally) = run.tally {
        blamed.inspect(|&at| tally.count_conflict(thread, at));
        // The logs do not know lines, so the next attempt looks for the access that conflicted.
        run.suspect = culprit.filter(|_| tally.get(Counter::Aborts) < 64 || thread.random(16) == 0);
    }
}

fn count_abort(thread: &Thread, run: &Run, cause: Cause, what: Literal, at: Literal) {
    thread.meters.of(run.lock.address()).inspect(|meter| meter.count_abort(cause));
    run.tally.inspect(|tally| tally.count_abort(thread, cause, what, at));
}
