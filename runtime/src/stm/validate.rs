//! The read log, and keeping the snapshot true.

use super::stripes::{LOCKED, STRIPES};
use super::{Attempted, Cause, FUEL, Stripe, Tx};
use crate::os;
use crate::slot::{self, Moment};
use crate::sync::{Acquire, Relaxed};
use core::ptr;

/// Looks at a locked stripe before the transaction gives up.
const STRIPE_SPINS: u32 = 64;
/// A full read log of this length first loses its repeats. So it never needs more than two entries a stripe.
const COMPACT_FROM: usize = 1 << 14;
/// A transaction that loops more than this runs under the mutex. One that holds other locks gets
/// less, since it may be waiting for a thread that needs them.
const MOST_BACK_EDGES: u64 = 1 << 27;
const MOST_BACK_EDGES_WITH_LOCKS: u64 = 1 << 15;

impl Tx {
    /// What a stripe holds while this transaction has locked it.
    #[inline]
    pub(super) fn signature(&self) -> u64 {
        LOCKED | u64::from(self.thread().owner.get().0)
    }

    #[inline]
    pub(super) fn log_read(&self, stripe: Stripe) -> Attempted {
        if self.reads.iter().next_back().is_some_and(|last| ptr::eq(last, stripe)) {
            return Ok(());
        }
        if self.reads.is_full() && self.reads.len() >= COMPACT_FROM {
            self.compact_reads().ok_or(Cause::Memory)?;
        }
        if self.reads.push(stripe) { Ok(()) } else { Err(Cause::Memory) }
    }

    #[cold]
    fn compact_reads(&self) -> Option<()> {
        if self.seen.get().is_null() {
            self.seen.set(os::map::<u64>(STRIPES.div_ceil(64))?.as_ptr());
        }
        // SAFETY: the map has this size, and only this function refers to it.
        let seen = unsafe { core::slice::from_raw_parts_mut(self.seen.get(), STRIPES.div_ceil(64)) };
        let (table, mut kept) = (self.table.get()?, 0);
        for stripe in self.reads.iter() {
            let index = table.index(stripe);
            if seen[index / 64] >> (index % 64) & 1 == 0 {
                seen[index / 64] |= 1 << (index % 64);
                self.reads.set(kept, stripe);
                kept += 1;
            }
        }
        self.reads.truncate(kept);
        self.reads.iter().for_each(|stripe| seen[table.index(stripe) / 64] = 0);
        (2 * kept <= self.reads.capacity() || self.reads.grow()).then_some(())
    }

    pub(super) fn drop_compaction_map(&self) {
        let map = self.seen.replace(ptr::null_mut());
        if !map.is_null() {
            // SAFETY: `compact_reads` mapped it, and is not running.
            unsafe { os::unmap(map, STRIPES.div_ceil(64)) };
        }
    }

    /// A stripe that this transaction has locked was no newer than the snapshot when it did.
    #[inline]
    pub(super) fn validate(&self) -> Attempted {
        let (snapshot, signature) = (self.snapshot.get(), self.signature());
        // Relaxed: every caller has just acquired the clock, and so sees the locks of all earlier commits.
        let is_stale = |stripe: &Stripe| {
            let version = stripe.load(Relaxed);
            version > snapshot && version != signature
        };
        // SAFETY: the search leaves the log alone.
        match unsafe { self.reads.walk() }.find(is_stale) {
            None => Ok(()),
            stale => {
                self.culprit.set(stale);
                Err(Cause::Validation)
            }
        }
    }

    /// Moves the snapshot to the present, which also lets go the commits that wait for this transaction.
    pub(super) fn extend(&self) -> Attempted {
        // Acquire: as in `begin`.
        let clock = self.thread().process().clock.latest.load(Acquire);
        self.validate()?;
        self.set_snapshot(clock);
        if self.announced.replace(clock) != clock {
            slot::advance(self.thread(), self.lock.get(), Moment::view(clock));
        }
        Ok(())
    }

    pub(super) fn wait_for_stripe(&self, stripe: Stripe, cause: Cause) -> Attempted {
        for _ in 0..self.thread().process().spin_time(STRIPE_SPINS.into()) {
            core::hint::spin_loop();
            // Relaxed: the caller looks again.
            if stripe.load(Relaxed) & LOCKED == 0 {
                return Ok(());
            }
        }
        self.culprit.set(Some(stripe));
        Err(cause)
    }

    /// On a back edge, once the fuel has run out.
    pub fn poll(&self) -> Attempted {
        // Revalidating takes as long as the log is, so a longer log earns more fuel.
        let fuel = FUEL.max(self.reads.len() as i64);
        self.fuel.set(fuel);
        self.back_edges.set(self.back_edges.get() + fuel as u64);
        let keeps_others_waiting = !self.holds.is_empty() || !self.signals.is_empty();
        if self.back_edges.get()
            > if keeps_others_waiting { MOST_BACK_EDGES_WITH_LOCKS } else { MOST_BACK_EDGES }
        {
            return Err(Cause::TooLong);
        }
        // Relaxed: only decides whether to extend.
        if self.thread().process().clock.latest.load(Relaxed) == self.announced.get() {
            Ok(())
        } else {
            self.extend()
        }
    }
}
