//! The two ends of an attempt.

use super::stripes::LOCKED;
use super::{Attempted, Cause, Stripe, Tx};
use crate::slot::{self, Moment};
use crate::sync::{AcqRel, Acquire, Relaxed, Release, prefetch_to_write};
use core::ptr;

/// A core has room for only so many misses at a time.
const MOST_PREFETCHED: usize = 16;

impl Tx {
    /// Locks a stripe that is no newer than the snapshot, extending that if need be.
    #[inline(never)]
    pub(super) fn lock_stripe(&self, stripe: Stripe) -> Attempted {
        loop {
            // Acquire: an extension then finds the clock at this version or later.
            let version = stripe.load(Acquire);
            if version == self.signature() {
                return Ok(());
            } else if version & LOCKED != 0 {
                self.wait_for_stripe(stripe, Cause::WriteLock)?;
            } else if version > self.snapshot.get() {
                self.extend()?;
            // Acquire: our writes come after those of the stripe's last holder.
            } else if stripe.compare_exchange(version, self.signature(), Acquire, Relaxed).is_ok() {
                if self.locked.push((stripe, version)) {
                    return Ok(());
                }
                // Release: passes on what was acquired above.
                stripe.store(version, Release);
                return Err(Cause::Memory);
            }
        }
    }

    /// Sees to the common cases itself.
    #[inline]
    fn lock_written_stripes(&self) -> Attempted {
        let (table, signature) = (self.table(), self.signature());
        // SAFETY: locking leaves the write log alone.
        for write in unsafe { self.writes.entries.walk() } {
            let stripe = table.stripe(write.address);
            // Relaxed: only the exchange acts on it. Acquire: as in `lock_stripe`.
            let version = stripe.load(Relaxed);
            let take = || stripe.compare_exchange(version, signature, Acquire, Relaxed).is_ok();
            if version <= self.snapshot.get() && !self.locked.is_full() && take() {
                let _ = self.locked.push((stripe, version));
            } else if version != signature {
                self.lock_stripe(stripe)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn next_version(&self) -> u64 {
        // Release publishes our locked stripes; acquire sees those of earlier commits.
        self.thread().process().clock.latest.fetch_add(1, AcqRel) + 1
    }

    /// With no new version, the stripes get their old ones back.
    #[inline]
    fn unlock_stripes(&self, version: Option<u64>) {
        // SAFETY: the loop leaves the log alone.
        for (stripe, old) in unsafe { self.locked.walk() } {
            // Release: publishes what was written under them.
            stripe.store(version.unwrap_or(old), Release);
        }
        self.locked.clear();
    }

    /// After an error the caller rolls back. After success the lock may already have been freed.
    #[inline(always)]
    pub fn commit(&self) -> Attempted {
        if self.reading.get() {
            self.leave_committed();
            return Ok(());
        }
        self.commit_transaction()
    }

    /// Whether the attempt has nothing to write, to release or to wait for.
    #[inline]
    pub fn is_idle(&self) -> bool {
        let is_quiescent = || self.quiescent.get() == (self.lock.get(), self.snapshot.get());
        self.reading.get() || self.writes.entries.is_empty() && !self.has_deferred() && is_quiescent()
    }

    /// For an attempt that is idle, and has no seat.
    #[inline]
    pub fn commit_idle(&self) {
        self.reads.clear();
        self.leave();
    }

    #[inline]
    fn commit_transaction(&self) -> Attempted {
        let has_deferred = self.check_deferred()?;
        let is_gradual = has_deferred && self.unlocks.len() > 1;
        let written =
            if self.writes.entries.is_empty() && !is_gradual { None } else { Some(self.write_back()?) };
        self.reads.clear();
        if has_deferred {
            self.finish_with_deferred(written, is_gradual);
        } else {
            self.unlock_stripes(written);
            self.leave_committed();
            self.await_quiescence(written);
        }
        Ok(())
    }

    #[inline(never)]
    fn finish_with_deferred(&self, written: Option<u64>, is_gradual: bool) {
        let thread = self.thread();
        if let Some(version) = written {
            // Those who saw this commit wait on, since they might free the locks that it still holds.
            slot::advance(thread, self.lock.get(), Moment::commit(version));
        }
        self.await_quiescence(written);
        if let (Some(version), true) = (written, is_gradual) {
            thread.process().clock.gradual.fetch_max(version, Relaxed);
        }
        self.seat().inspect(|seat| seat.close_group());
        self.finish_deferred();
        self.unlock_stripes(written);
        self.leave_committed();
    }

    #[inline(always)]
    fn await_quiescence(&self, written: Option<u64>) {
        let (lock, version) = (self.lock.get(), written.unwrap_or(self.snapshot.get()));
        if self.quiescent.replace((lock, version)) != (lock, version) {
            slot::quiesce(self.thread(), lock, written.map_or(Moment::view(version), Moment::commit));
        }
    }

    /// Other cores have the lines that a commit writes. Asked for together, they take the time of one.
    #[inline]
    fn prefetch(&self) {
        let table = self.table();
        prefetch_to_write(ptr::from_ref(&self.thread().process().clock.latest) as usize);
        // SAFETY: the loop leaves the log alone.
        for write in unsafe { self.writes.entries.walk() }.take(MOST_PREFETCHED) {
            prefetch_to_write(ptr::from_ref(table.stripe(write.address)) as usize);
            prefetch_to_write(write.address);
        }
    }

    #[inline]
    fn write_back(&self) -> Attempted<u64> {
        if !self.in_place.get() {
            if self.has_rivals.get() {
                self.prefetch();
            }
            self.lock_written_stripes()?;
        }
        let version = self.next_version();
        self.has_rivals.set(version != self.last_commit.replace(version) + 1);
        if version != self.snapshot.get() + 1 {
            self.validate()?;
        }
        if self.in_place.get() {
            self.writes.clear();
        } else {
            // SAFETY: the stripes are ours, and a valid run of the section wrote these bytes.
            unsafe { self.writes.apply() };
        }
        Ok(version)
    }

    pub fn roll_back(&self) {
        if !self.reading.get() {
            let undoing = self.in_place.get() && !self.writes.entries.is_empty();
            if undoing {
                // SAFETY: the stripes are ours, and whoever has made these bytes private waits for our slot.
                unsafe { self.writes.apply() };
            }
            self.cancel_deferred();
            // A reader that saw an undone value must find the version changed.
            self.unlock_stripes(undoing.then(|| self.next_version()));
            self.writes.clear();
            self.reads.clear();
        }
        self.leave();
    }

    #[inline]
    fn leave_committed(&self) {
        self.seat().inspect(|seat| seat.give_up(self.thread()));
        self.leave();
    }

    #[inline]
    fn leave(&self) {
        let thread = self.thread();
        thread.section.set(thread.idle.get());
        slot::retire(thread, self.lock.get());
    }
}
