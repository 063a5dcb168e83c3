//! Attempts to run a section without its mutex: TL2 transactions, and readers.
//!
//! Every function here gives a verdict and returns. The jump back to the checkpoint is C's.

mod access;
mod commit;
mod failure;
mod nested;
mod private;
mod stripes;
mod validate;
mod write_log;

pub use failure::{Attempted, Cause, Literal};
pub use nested::{Nested, Signal};
pub use stripes::{Stripe, Stripes};

use crate::config::Locking;
use crate::elision::Seat;
use crate::lock::{Lock, Word};
use crate::log::Log;
use crate::os;
use crate::policy::{Accesses, Mode};
use crate::section::Run;
use crate::slot::{self, Moment};
use crate::sync::{Acquire, Relaxed};
use crate::thread::{SPECULATING, Thread};
use core::cell::Cell;
use core::mem::offset_of;
use core::ptr;
use stripes::Table;
use write_log::WriteLog;

/// Back edges between two polls, at least.
const FUEL: i64 = 64;
/// A `careful_span` that covers all memory.
const EVERYWHERE: usize = usize::MAX;

/// One thread's attempt. All zero bytes are one that has never run.
#[repr(C)]
pub struct Tx {
    // `struct __al_tx` in C.
    table: Cell<Option<Table>>,
    too_new: Cell<u64>,
    /// Set by the checkpoint.
    stack_base: Cell<usize>,
    careful_low: Cell<usize>,
    careful_span: Cell<usize>,
    fuel: Cell<i64>,
    thread: Cell<Option<&'static Thread>>,
    reading: Cell<bool>,
    writes: WriteLog,
    reads: Log<Stripe, 1024>,

    /// The address of the section's lock.
    lock: Cell<usize>,
    pub run: Cell<*mut Run>,
    /// All reads so far are as of this version.
    snapshot: Cell<u64>,
    /// The version that the slot shows.
    announced: Cell<u64>,
    /// On this lock, no attempt earlier than this version is still running.
    quiescent: Cell<(usize, u64)>,
    /// The version of the thread's last commit, and whether others came between that and the one before.
    last_commit: Cell<u64>,
    has_rivals: Cell<bool>,
    in_place: Cell<bool>,
    /// `careful_span` at the start of an attempt.
    first_careful_span: Cell<usize>,
    /// Every barrier takes its slow path.
    careful: Cell<bool>,
    back_edges: Cell<u64>,
    /// Words that barriers have seen to in their slow paths.
    detours: Cell<usize>,
    /// `al_lock` less `al_unlock`, on the section's own lock.
    own_holds: Cell<u32>,
    /// The stripe that failed the last attempt.
    pub culprit: Cell<Option<Stripe>>,
    /// The stripe to look out for, and the access that is blamed for it so far.
    suspect: Cell<Option<Stripe>>,
    blamed: Cell<(Literal, bool)>,
    fresh: private::Fresh,
    holds: Log<nested::Hold, 8>,
    /// The deferred unlocks, in the source's order, as indices into `holds`.
    unlocks: Log<usize, 8>,
    signals: Log<Signal, 4>,
    /// The stripes that it has locked, with their versions.
    locked: Log<(Stripe, u64), 128>,
    /// A bit for each stripe, while the read log is being compacted.
    seen: Cell<*mut u64>,
}

// The same numbers are in c/layout.c.
const _: () =
    assert!(offset_of!(Tx, thread) == 48 && offset_of!(Tx, writes) == 64 && offset_of!(Tx, reads) == 10304);

impl Tx {
    /// The thread's transaction. `None` if there is no memory.
    #[inline]
    pub fn of(thread: &'static Thread) -> Option<&'static Self> {
        thread.tx.get().or_else(|| Self::create(thread))
    }

    #[cold]
    fn create(thread: &'static Thread) -> Option<&'static Self> {
        // SAFETY: zero bytes are a valid `Tx`, and it is unmapped only when the thread has ended.
        let tx = unsafe { os::map_resident::<Self>(1)?.as_ref() };
        tx.thread.set(Some(thread));
        let config = &thread.process().config;
        tx.in_place.set(config.locking == Locking::Encounter);
        tx.first_careful_span.set(if tx.in_place.get() || config.address_sanitizer { EVERYWHERE } else { 0 });
        thread.tx.set(Some(tx));
        thread.process().roster.enlist(thread);
        Some(tx)
    }

    /// # Safety
    /// Nothing may use it afterwards.
    pub unsafe fn destroy(&self) {
        self.reads.reset();
        self.writes.entries.reset();
        self.locked.reset();
        self.holds.reset();
        self.unlocks.reset();
        self.signals.reset();
        self.drop_compaction_map();
        // SAFETY: `create` mapped it, and the caller's promise.
        unsafe { os::unmap(ptr::from_ref(self).cast_mut(), 1) };
    }

    #[inline]
    pub fn thread(&self) -> &'static Thread {
        // SAFETY: `create` sets it.
        unsafe { self.thread.get().unwrap_unchecked() }
    }

    #[inline]
    fn table(&self) -> Table {
        self.table.get().expect("a transaction starts only once it has the table")
    }

    #[inline]
    fn stripe(&self, address: usize) -> Stripe {
        self.table().stripe(address)
    }

    #[inline]
    pub fn is_reading(&self) -> bool {
        self.reading.get()
    }

    pub fn is_on(&self, lock: &Lock) -> bool {
        self.lock.get() == lock.address()
    }

    /// Its place in a group, if it is an attempt at an elided region.
    #[inline]
    pub fn seat(&self) -> Option<Seat> {
        Seat::of(self.thread(), self.lock.get())
    }

    #[inline]
    pub fn is_equipped(&self, mode: Mode) -> bool {
        mode != Mode::Stm || self.table.get().is_some()
    }

    /// Gets what an attempt in this mode needs. False if there is no memory.
    #[inline]
    pub fn equip(&self, mode: Mode) -> bool {
        if !self.is_equipped(mode) {
            self.table.set(self.thread().process().stripes.table());
        }
        self.is_equipped(mode)
    }

    /// False if the lock is no longer open in this mode.
    #[inline(always)]
    pub fn begin(&self, thread: &Thread, lock: &Lock, mode: Mode) -> bool {
        let (process, address) = (thread.process(), lock.address());
        let reading = mode == Mode::Read;
        // Acquire: the stripes of every commit up to this version are seen locked, or newer.
        let clock = if reading { 0 } else { process.clock.latest.load(Acquire) };
        slot::announce(thread, address, if reading { Moment::READER } else { Moment::view(clock) });
        // Relaxed: the announcement's fence orders it.
        if lock.word() != Word::resting(mode) || process.forking.load(Relaxed) != 0 {
            slot::retire(thread, address);
            return false;
        }
        thread.section.set(SPECULATING);
        self.lock.set(address);
        self.reading.set(reading);
        if !reading {
            self.announced.set(clock);
            self.careful.set(false);
            // A transaction that reads nothing newer than the last quiescence needs no new one.
            let (known, version) = self.quiescent.get();
            let is_enough = known == address && version >= process.clock.gradual.load(Relaxed);
            self.set_snapshot(if is_enough { version } else { clock });
            self.fresh.clear();
            self.set_careful_stores(self.first_careful_span.get());
            self.fuel.set(FUEL);
            self.back_edges.set(0);
            self.detours.set(0);
        }
        true
    }

    #[inline]
    fn set_snapshot(&self, version: u64) {
        self.snapshot.set(version);
        self.too_new.set(if self.careful.get() { 0 } else { version + 1 });
    }

    #[inline]
    fn set_careful_stores(&self, span: usize) {
        self.careful_low.set(0);
        self.careful_span.set(span);
    }

    /// Whether every store must go through `write`.
    #[inline]
    fn has_careful_stores(&self) -> bool {
        self.careful_span.get() == EVERYWHERE
    }

    /// Sends this transaction's barriers to their slow paths, which note where it meets `suspect`.
    pub fn trace(&self, suspect: Option<Stripe>) {
        self.careful.set(true);
        self.set_snapshot(self.snapshot.get());
        self.set_careful_stores(EVERYWHERE);
        self.suspect.set(suspect);
    }

    /// The place where the traced attempt first wrote the suspect, or else first read it.
    pub fn take_blamed(&self) -> Option<Literal> {
        self.suspect.take()?;
        Some(self.blamed.replace((Literal::NONE, false)).0).filter(|&at| at != Literal::NONE)
    }

    pub fn accesses(&self) -> Accesses {
        Accesses { reads: self.reads.len(), writes: self.writes.entries.len(), detours: self.detours.get() }
    }
}
