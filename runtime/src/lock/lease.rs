//! Leases: a thread that keeps coming back to a mutex takes it without an atomic operation.
//!
//! The word of a leased lock goes on naming the lessee between its sections. The lessee holds the
//! lock only while its own `section` names it, and enters by writing that and then finding the word
//! unchanged. Another thread does the reverse, and pays for the fence on both sides: it marks the
//! word `RECALLED`, runs a barrier everywhere, and frees the lock if the lessee is outside.
//! Mostly the mark is enough, since the lessee gives the lease up when it sees one.

use super::{Lock, Word};
use crate::os;
use crate::sync::{AcqRel, Acquire, AtomicU32, Relaxed, Release};
use crate::thread::Thread;
use core::cell::Cell;
use core::ptr;

/// A thread notes the lock at hand once in so many sections. The number grows with each barrier
/// that others pay for its leases, so those cost next to nothing per section.
const SHORTEST_INTERVAL: u32 = 1 << 8;
const LONGEST_INTERVAL: u32 = 1 << 20;
/// It leases a lock that it notes this often in a row, unless others have been entering it too.
/// Among many locks, a mix of leased and
/// unleased ones would cost more in mispredicted branches than it saves.
const STREAK: u32 = 3;
/// Stands in for the barrier if the program has since forbidden that call.
const SETTLING_TIME: u64 = 10_000_000;

pub struct Lessee {
    /// The thread's count of entries at which it next notes a lock.
    due: Cell<u64>,
    /// The lock that it noted last, how often in a row, and its count of entries then.
    streak: Cell<(usize, u32, u32)>,
    noted_at: Cell<u64>,
    /// Relaxed: a hint.
    interval: AtomicU32,
    /// Threads in the middle of `end_lease`. A new lease could pass for the one that they have checked.
    recalls: AtomicU32,
}

impl Lessee {
    pub fn start(&self, entries: u64) {
        self.interval.store(SHORTEST_INTERVAL, Relaxed);
        self.due.set(entries + u64::from(SHORTEST_INTERVAL));
    }
}

impl Lock {
    /// At the start of an outermost section. Gives the count of entries at which to call it again.
    pub fn renew_lease(&self, thread: &Thread) -> u64 {
        let (lessee, word) = (&thread.lessee, self.word());
        if thread.entries() < lessee.due.get() {
            return lessee.due.get();
        }
        let (noted, times, count) = lessee.streak.get();
        let own_entries = thread.entries() - lessee.noted_at.replace(thread.entries());
        let is_ours = noted == self.address() && u64::from(self.count().wrapping_sub(count)) <= own_entries;
        let times = if is_ours { STREAK.min(times + 1) } else { 1 };
        lessee.streak.set((self.address(), times, self.count()));
        // Acquire: pairs with the end of `end_lease`.
        let may_lease = || thread.process().has_barriers && lessee.recalls.load(Acquire) == 0;
        if word == thread.lease.get() {
            lessee.interval.store(SHORTEST_INTERVAL, Relaxed);
        } else if word == thread.owner.get() && times == STREAK && may_lease() {
            // Release: as a release of the lock, for whoever ends the lease.
            self.word.store(thread.lease.get().0, Release);
        }
        lessee.due.set(thread.entries() + u64::from(lessee.interval.load(Relaxed)));
        lessee.due.get()
    }

    /// By the holder, which is about to leave its outermost section. True if that is all there is to
    /// releasing the lock; otherwise the hold is now an ordinary one.
    pub fn keeps_lease(&self, thread: &Thread) -> bool {
        let word = self.word();
        if word != thread.lease.get() && word.is_leased() && self.is_held_by(thread) {
            self.restate(word);
        }
        word == thread.lease.get()
    }

    /// Marks a lease that is still as `seen`.
    pub(super) fn recall(&self, seen: Word) -> bool {
        // Release: the count in `recalls` comes before whatever ends the lease. Acquire: pairs with its start.
        self.word.compare_exchange(seen.0, seen.recalled().0, AcqRel, Relaxed).is_ok()
    }

    /// For a thread that does not hold the lock, and has `seen` it leased. False if the lessee holds it.
    #[cold]
    pub(super) fn end_lease(&self, thread: &Thread, seen: Word) -> bool {
        // Release: passes the lessee's sections on to the next holder.
        let free = |from: Word| _ = self.word.compare_exchange(from.0, from.released().0, Release, Relaxed);
        let Some(holder) = self.owner(thread, seen).filter(|&holder| !ptr::eq(holder, thread)) else {
            free(seen);
            return true;
        };
        let lessee = &holder.lessee;
        // Relaxed: `recall` publishes it.
        lessee.recalls.fetch_add(1, Relaxed);
        let mut inside = false;
        if self.recall(seen) {
            // Either the lessee sees the mark, or this thread sees it enter.
            if !os::barrier_everywhere() {
                os::nap(SETTLING_TIME);
            }
            lessee.interval.store((4 * lessee.interval.load(Relaxed)).min(LONGEST_INTERVAL), Relaxed);
            while holder.section.is_entering(self) {
                os::nap(1);
            }
            inside = holder.section.is_on(self);
            if !inside {
                free(seen.recalled());
            }
        }
        // Release: the attempt to free the lock comes before a new lease.
        lessee.recalls.fetch_sub(1, Release);
        !inside
    }
}
