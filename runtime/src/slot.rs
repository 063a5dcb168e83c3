//! Each thread says in a slot of its own which lock it is attempting, and how new its view is.
//!
//! Two waits look at the slots. A thread that takes a lock alone *drains* it of attempts. And a
//! transaction waits for *quiescence* before it leaves: until every attempt on its lock that is
//! older than what it saw has ended or revalidated, so that what it made private is private.

use crate::os;
use crate::sync::{Acquire, AtomicU64, AtomicUsize, Relaxed, Release, SeqCst, fence};
use crate::thread::Thread;
use crate::watch;
use core::ptr;
use core::sync::atomic::compiler_fence;

/// A wait for a slot spins this long before it suspects that the thread is not running.
const SPIN: u64 = 30_000;
/// After such a wait, threads take care for this long to be descheduled only between sections.
const CROWDED_FOR: u64 = 100_000_000;
/// How long a fork waits for a transaction that is in the allocator.
const ALLOCATOR_PATIENCE: u64 = 20_000_000;

/// A place in the order of transactions. A commit comes just before the views that include it.
/// Waits go only from later to strictly earlier, so they form no cycle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(u64);

impl Moment {
    const NEVER: Self = Self(u64::MAX);
    /// A reader's view is always the latest, so only a drain waits for it.
    pub const READER: Self = Self(u64::MAX - 1);

    pub fn commit(version: u64) -> Self {
        Self(2 * version)
    }

    pub fn view(version: u64) -> Self {
        Self(2 * version + 1)
    }
}

pub struct Slot {
    lock: AtomicUsize,
    moment: AtomicU64,
}

impl Slot {
    #[inline]
    fn is_before(&self, lock: usize, moment: Moment) -> bool {
        // Acquire, twice: what the thread did before it moved on is seen, and comes before our frees.
        self.lock.load(Acquire) == lock && self.moment.load(Acquire) < moment.0
    }
}

/// Starts an attempt. The caller must then check that the lock is still open.
#[inline]
pub fn announce(thread: &Thread, lock: usize, moment: Moment) {
    // Release, twice: a waiter may see these in place of the end of the previous attempt.
    thread.slot.moment.store(moment.0, Release);
    thread.slot.lock.store(lock, Release);
    // Either a scan sees the slot, or this thread sees what the scanner did before its own fence.
    fence(SeqCst);
}

/// Says that the attempt is valid at a later moment.
#[inline]
pub fn advance(thread: &Thread, lock: usize, moment: Moment) {
    // Release: the reads that were made on the old view come before a waiter's frees.
    thread.slot.moment.store(moment.0, Release);
    watch::released(thread, lock);
}

/// Ends an attempt. The lock may be freed from here on.
#[inline]
pub fn retire(thread: &Thread, lock: usize) {
    // Release: publishes the whole attempt.
    thread.slot.lock.store(0, Release);
    watch::released(thread, lock);
}

#[inline]
fn others(thread: &Thread) -> impl Iterator<Item = &Thread> {
    thread.process().roster.speculators().filter(move |&other| !ptr::eq(other, thread))
}

/// Pairs with the fence in `announce`. What an attempt that the scan misses must see is a closed lock
/// or locked stripes. Those were written by atomic exchanges, which on x86 are fences already.
#[inline]
fn fence_before_scan() {
    if cfg!(target_arch = "x86_64") { compiler_fence(SeqCst) } else { fence(SeqCst) }
}

/// Waits for the attempts on `lock` that are earlier than `moment`.
#[inline]
pub fn quiesce(thread: &Thread, lock: usize, moment: Moment) {
    fence_before_scan();
    others(thread).filter(|other| other.slot.is_before(lock, moment)).for_each(|other| {
        wait_for(thread, other, lock, moment);
    });
}

/// Waits for every attempt on a lock that this thread has just closed.
pub fn drain(thread: &Thread, lock: usize) {
    quiesce(thread, lock, Moment::NEVER);
}

/// As `drain`, but never sleeps, and gives up at `deadline`.
pub fn try_drain(thread: &Thread, lock: usize, deadline: u64) -> bool {
    fence_before_scan();
    others(thread).all(|other| spin_for(other, lock, Moment::NEVER, deadline))
}

/// Before a fork: waits for every transaction that is running now, on any lock. Not for readers,
/// which write nothing and may run for as long as they like. And not for long if one is in the
/// allocator, which its own fork handler may have locked: that section is caught halfway, as it
/// would be under its mutex.
pub fn drain_all(thread: &Thread) {
    let start = os::now();
    for other in others(thread) {
        // Acquire: as in `is_before`.
        let lock = other.slot.lock.load(Acquire);
        while lock != 0 && !spin_for(other, lock, Moment::READER, start + thread.process().spin_time(SPIN)) {
            let waited = os::now() - start;
            if waited >= ALLOCATOR_PATIENCE && other.is_allocating() {
                break;
            }
            os::nap(waited.min(ALLOCATOR_PATIENCE));
        }
    }
}

/// How many other threads are attempting the lock, roughly.
pub fn count_attempts(thread: &Thread, lock: usize) -> u32 {
    // Relaxed: only a measurement.
    others(thread).filter(|other| other.slot.lock.load(Relaxed) == lock).count() as u32
}

fn spin_for(other: &Thread, lock: usize, moment: Moment, deadline: u64) -> bool {
    while other.slot.is_before(lock, moment) {
        if os::pause() >= deadline {
            return false;
        }
    }
    true
}

#[inline(never)]
fn wait_for(thread: &Thread, other: &Thread, lock: usize, moment: Moment) {
    let process = thread.process();
    if spin_for(other, lock, moment, os::now() + process.spin_time(SPIN)) {
        return;
    }
    if process.roster.speculator_count() > process.cores() as usize {
        // Relaxed: a hint.
        process.crowded_until.store(os::now() + CROWDED_FOR, Relaxed);
    }
    let blocked = || other.slot.is_before(lock, moment);
    let sleep_from = os::now() + process.spin_time(watch::LINGER);
    while blocked() {
        if os::now() < sleep_from { os::yield_core() } else { watch::sleep(other, lock, blocked) }
    }
}
