//! One thread's counts for one section on one group of locks.

use super::{Group, HISTORY, Incident, Ledger, Section};
use crate::lock::Lock;
use crate::os;
use crate::policy::{Event, Mode};
use crate::section::Site;
use crate::slot;
use crate::stm::{Cause, Literal};
use crate::sync::{AtomicU64, Relaxed};
use crate::thread::Thread;
use core::cell::Cell;
use core::ptr;

/// A tally times its first sections, and in the end one in so many.
const TIME_EVERY: u32 = 1024;
/// Samples of o are summed in these units.
pub const THOUSANDTHS: f32 = 1000.0;

#[derive(Clone, Copy)]
pub enum Counter {
    Finished(Mode),
    /// The sections that were timed, and their time.
    Timed(Mode),
    Time(Mode),
    Aborts,
    AbortsBy(usize),
    Switches,
    Samples,
    Slowdown,
    /// The samples of c, and their sum.
    Polls,
    Contention,
    Wait,
    LongestWait,
}

pub const COUNTERS: usize = 17 + Cause::NAMES.len();

impl Counter {
    #[inline]
    pub fn index(self) -> usize {
        match self {
            Self::Finished(mode) => mode as usize,
            Self::Timed(mode) => 3 + mode as usize,
            Self::Time(mode) => 6 + mode as usize,
            Self::Aborts => 9,
            Self::Switches => 10,
            Self::Samples => 11,
            Self::Slowdown => 12,
            Self::Polls => 13,
            Self::Contention => 14,
            Self::Wait => 15,
            Self::LongestWait => 16,
            Self::AbortsBy(cause) => 17 + cause,
        }
    }
}

#[repr(C)]
pub struct Tally {
    pub(super) site: Option<&'static Site>,
    pub(super) group: &'static Group,
    until_timed: Cell<u32>,
    /// Only its thread writes them.
    pub(super) counters: [AtomicU64; COUNTERS],
    section: Option<&'static Section>,
}

impl Tally {
    pub(super) fn new(
        group: &'static Group,
        site: Option<&'static Site>,
        section: Option<&'static Section>,
    ) -> Self {
        Self {
            site,
            group,
            section,
            until_timed: Cell::new(0),
            counters: core::array::from_fn(|_| AtomicU64::new(0)),
        }
    }

    #[inline]
    pub(super) fn is_for(&self, site: Option<&Site>) -> bool {
        self.site.map(ptr::from_ref) == site.map(ptr::from_ref)
    }

    pub(super) fn ledgers(&self) -> impl Iterator<Item = &'static Ledger> + use<> {
        [Some(&self.group.ledger), self.section.map(|section| &section.ledger)].into_iter().flatten()
    }

    pub(super) fn clear(&self) {
        self.counters.iter().for_each(|counter| counter.store(0, Relaxed));
    }

    #[inline]
    pub fn get(&self, counter: Counter) -> u64 {
        self.counters[counter.index()].load(Relaxed)
    }

    #[inline]
    fn add(&self, counter: Counter, amount: u64) {
        self.counters[counter.index()].store(self.get(counter) + amount, Relaxed);
    }

    /// False if this section is one to be timed.
    #[inline]
    pub(super) fn skip_timing(&self) -> bool {
        self.until_timed.get().checked_sub(1).map(|left| self.until_timed.set(left)).is_some()
    }

    /// The time, if this section is one to be timed; or else 0.
    #[inline]
    pub fn start_timing(&self, thread: &Thread, lock: &Lock) -> u64 {
        if self.skip_timing() { 0 } else { self.poll(thread, lock) }
    }

    #[cold]
    fn poll(&self, thread: &Thread, lock: &Lock) -> u64 {
        // At random, so as not to fall in step with the program.
        let interval = (self.get(Counter::Polls) / 4).min(TIME_EVERY.into()) as u32;
        self.until_timed.set(thread.random(2 * interval * interval.min(4)).min(2 * TIME_EVERY));
        let queued = thread.process().queues.lock(lock.address()).waiters().count() as u64;
        let held = lock.holder(thread).is_some_and(|holder| !ptr::eq(holder, thread));
        self.add(Counter::Polls, 1);
        self.add(
            Counter::Contention,
            1 + queued + u64::from(held) + u64::from(slot::count_attempts(thread, lock.address())),
        );
        os::now()
    }

    #[inline]
    pub fn count_section(&self, mode: Mode, timed_from: u64) {
        self.add(Counter::Finished(mode), 1);
        if timed_from != 0 {
            self.count_time(mode, timed_from);
        }
    }

    #[cold]
    pub(super) fn count_time(&self, mode: Mode, from: u64) {
        // Reading the clock takes longer than a short section, so that much is taken off.
        let (end, again) = (os::now(), os::now());
        self.add(Counter::Timed(mode), 1);
        self.add(Counter::Time(mode), end.saturating_sub(from).saturating_sub(again - end).max(1));
    }

    /// The wait is taken out of the section's own time.
    pub fn count_wait(&self, waited: u64, timed_from: &mut u64) {
        self.add(Counter::Wait, waited);
        self.add(Counter::LongestWait, waited.saturating_sub(self.get(Counter::LongestWait)));
        if *timed_from != 0 {
            *timed_from += waited;
        }
    }

    /// Adds the threads that wait for an elided lock to the latest sample of c.
    pub fn count_waiters(&self, waiters: u32) {
        self.add(Counter::Contention, waiters.into());
    }

    pub fn count_instance(&self) {
        self.group.instances.fetch_add(1, Relaxed);
    }

    pub fn count_sample(&self, slowdown: f32) {
        self.add(Counter::Samples, 1);
        self.add(Counter::Slowdown, (slowdown * THOUSANDTHS) as u64);
    }

    pub fn count_abort(&self, thread: &Thread, cause: Cause, what: Literal, at: Literal) {
        self.add(Counter::Aborts, 1);
        self.add(Counter::AbortsBy(cause as usize), 1);
        if cause == Cause::Irrevocable {
            self.count_incident(thread, what, at);
        }
    }

    pub fn count_conflict(&self, thread: &Thread, at: Literal) {
        self.count_incident(thread, Literal::NONE, at);
    }

    fn count_incident(&self, thread: &Thread, what: Literal, at: Literal) {
        let site = self.section.filter(|_| at == Literal::NONE).map(|section| section.site);
        let matches = |known: &Incident| {
            (known.what.bytes(), known.at.bytes(), known.site.map(ptr::from_ref))
                == (what.bytes(), at.bytes(), site.map(ptr::from_ref))
        };
        for ledger in self.ledgers() {
            let make = || Some(Incident { what, at, site, count: AtomicU64::new(0) });
            if let Some(incident) = ledger.incidents.find_or_add(&thread.books.arena, matches, make) {
                incident.count.fetch_add(1, Relaxed);
            }
        }
    }

    pub fn count_advice(&self, mode: Mode, event: Option<Event>) {
        let group = self.group;
        group.mode.store(mode as u32, Relaxed);
        match event {
            None => {}
            Some(Event::Trial) => _ = group.trials.fetch_add(1, Relaxed),
            Some(Event::Switch { from, reason }) => {
                self.add(Counter::Switches, 1);
                let entry = os::now() << 8 | (from as u64) << 6 | (mode as u64) << 4 | reason as u64;
                group.history[group.switches.fetch_add(1, Relaxed) % HISTORY].store(entry, Relaxed);
            }
        }
    }
}
