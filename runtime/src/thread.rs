//! A thread's descriptor.

use crate::actions::Actions;
use crate::adapt::Meters;
use crate::elision::Seat;
use crate::lock::{Lessee, Lock, Tenure, Word};
use crate::log::Log;
use crate::os;
use crate::process::Process;
use crate::queue::Waiter;
use crate::section::Routine;
use crate::slot::Slot;
use crate::stats::Books;
use crate::stm::Tx;
use crate::sync::{Acquire, AtomicU32, AtomicUsize, Padded, Relaxed, Release};
use core::cell::Cell;

/// Set in `Thread::section` to keep the inline paths out.
pub const SLOW: usize = 1;
/// `Thread::section` during an attempt. Locks are aligned, so this is none of them.
pub const SPECULATING: usize = 2 | SLOW;
/// Beside a lock in `Thread::section`, while the inline path makes sure that it still has the lease.
const ENTERING: usize = 2;

/// The lock of the outermost raw section, or 0, perhaps with `SLOW`; or `SPECULATING`.
#[repr(transparent)]
pub struct Whereabouts(AtomicUsize);

impl Whereabouts {
    #[inline]
    pub fn get(&self) -> usize {
        // Relaxed: only the thread itself writes it.
        self.0.load(Relaxed)
    }

    #[inline]
    pub fn set(&self, section: usize) {
        // Release: this is how a lessee releases its lock.
        self.0.store(section, Release);
    }

    #[inline]
    pub fn is_on(&self, lock: &Lock) -> bool {
        // Acquire: pairs with `set`.
        self.0.load(Acquire) & !SLOW == lock.address()
    }

    pub fn is_entering(&self, lock: &Lock) -> bool {
        self.get() & !SLOW == lock.address() | ENTERING
    }

    /// For a thread that the child of a fork does not have.
    pub fn cancel_entry(&self) {
        if self.get() & ENTERING != 0 && self.get() != SPECULATING {
            self.set(0);
        }
    }
}

/// Other threads touch only its atomics and `waiter`.
/// All zero bytes are an unused one.
#[repr(C)]
pub struct Thread {
    // `struct __al_thread` in C.
    pub section: Whereabouts,
    pub owner: Cell<Word>,
    /// A bit, by hash, for each lock whose release by this thread a sleeper waits for.
    pub watched: AtomicU32,
    /// `entries` less `due`, so that the inline path counts and compares with one addition.
    overdue: Cell<i64>,
    pub lease: Cell<Word>,
    allocating: AtomicU32,

    /// The inline path calls `section::attend` once `entries` has reached this.
    due: Cell<u64>,
    pub counting: Cell<usize>,
    pub next_round: Cell<u64>,
    process: Cell<Option<&'static Process>>,
    pub tx: Cell<Option<&'static Tx>>,
    /// `section` outside any section.
    pub idle: Cell<usize>,
    random: Cell<u64>,
    /// Raw sections inside the outermost one. `inner` has the first of them, as memory allows.
    pub depth: Cell<usize>,
    /// Calls of `al_lock`, less those of `al_unlock`.
    pub explicit_holds: Cell<isize>,
    /// What this thread's watchers sleep on.
    pub wakings: AtomicU32,
    /// 0 if the descriptor is free, or is never to be reused. Relaxed: the kernel orders a thread's end.
    pub kernel_id: AtomicU32,
    /// That of its latest attempt at an elided region.
    pub seat: Cell<Option<Seat>>,
    pub books: Books,
    pub tenure: Tenure,
    pub lessee: Lessee,
    pub routine: Routine,
    pub meters: Meters,
    pub actions: Actions,
    pub inner: Log<&'static Lock, 8>,
    /// Each module's thread-local pointer to this descriptor.
    pub links: Log<*mut *const Thread, 4>,
    pub slot: Padded<Slot>,
    pub waiter: Waiter,
}

// SAFETY: the cells are touched only by the thread that has claimed the descriptor.
unsafe impl Sync for Thread {}

const _: () =
    assert!(core::mem::offset_of!(Thread, watched) == 12 && core::mem::offset_of!(Thread, allocating) == 28);

impl Thread {
    pub fn start(&self, process: &'static Process, index: usize) {
        self.process.set(Some(process));
        process.cores.include_this_thread();
        self.owner.set(Word::held_by(index));
        self.lease.set(Word::held_by(index).leased());
        self.lessee.start(self.entries());
        self.plan_round(0);
        self.idle.set(if process.config.allows_inline_entry() { 0 } else { SLOW });
        self.section.set(self.idle.get());
        self.counting.set(usize::from(process.config.statistics || process.statistics.is_on()));
        self.random.set(self.random.get() ^ (index as u64 + 1) << 32);
        self.kernel_id.store(os::kernel_thread_id() as u32, Relaxed);
    }

    /// Gives the descriptor back if its thread has ended without doing so. Nothing is called after
    /// the last round of a thread's destructors, in which it may still enter a section.
    pub fn finish_if_orphaned(&self) {
        let id = self.kernel_id.load(Relaxed);
        if id != 0
            && os::has_ended(id)
            && self.kernel_id.compare_exchange(id, 0, Relaxed, Relaxed).is_ok()
            && !self.in_section()
            && self.explicit_holds.get() <= 0
        {
            self.finish();
        }
    }

    /// Gives the descriptor back. The thread is in no section and holds no lock.
    pub fn finish(&self) {
        if let Some(tx) = self.tx.take() {
            // SAFETY: no attempt is running, and `self.tx` was the only reference.
            unsafe { tx.destroy() };
        }
        self.kernel_id.store(0, Relaxed);
        self.explicit_holds.set(0);
        self.actions.reset();
        self.inner.reset();
        self.links.reset();
        self.process().roster.vacate(self);
    }

    /// Statistics need to hear of every entry in any case.
    pub fn plan_round(&self, entries: u64) {
        self.next_round.set(entries);
        let due = if self.counting.get() == 0 { entries } else { 0 };
        self.overdue.set(self.entries().wrapping_sub(due) as i64);
        self.due.set(due);
    }

    /// Sections entered under a mutex.
    #[inline]
    pub fn entries(&self) -> u64 {
        self.due.get().wrapping_add_signed(self.overdue.get())
    }

    #[inline]
    pub fn count_entry(&self) {
        self.overdue.set(self.overdue.get() + 1);
    }

    #[inline]
    pub fn process(&self) -> &'static Process {
        // SAFETY: `start` runs before a thread gets its descriptor.
        unsafe { self.process.get().unwrap_unchecked() }
    }

    pub fn index(&self) -> usize {
        self.owner.get().owner().expect("a descriptor in use has an index")
    }

    #[inline]
    pub fn in_section(&self) -> bool {
        self.section.get() > SLOW
    }

    /// The transaction, while an attempt is running.
    #[inline]
    pub fn attempt(&self) -> Option<&'static Tx> {
        self.tx.get().filter(|_| self.section.get() == SPECULATING)
    }

    /// Whether its transaction is calling the allocator, which may have locks of its own.
    pub fn is_allocating(&self) -> bool {
        // Relaxed: to other threads it is a hint.
        self.allocating.load(Relaxed) != 0
    }

    /// A number below `bound`.
    pub fn random(&self, bound: u32) -> u32 {
        self.random
            .set(self.random.get().wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
        (((self.random.get() >> 32) * u64::from(bound)) >> 32) as u32
    }
}
