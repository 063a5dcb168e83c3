//! The table of shadows. A real lock has no room for more state, so its address picks a shadow.
//!
//! A lock that is often waited for takes its shadow over and makes it *hot*. Only then do its
//! regions come through the runtime to be counted. A lock that finds its shadow in use runs raw.

use super::RealLock;
use super::group::Group;
use crate::lock::{Label, Lock};
use crate::os;
use crate::policy::Mode;
use crate::sync::{AcqRel, Acquire, AtomicBool, AtomicPtr, AtomicU32, AtomicU64, Padded, Relaxed};
use crate::thread::Thread;
use core::ptr::{NonNull, null_mut};

/// `__al_calm` in C has a byte for each.
const SHADOWS: usize = 1024;
/// A lock is hot if threads wait for at least this part of the time.
const HOT_SHARE: u64 = 16;
/// It stays hot for this long after the last such wait. The clock is read once in so many regions.
const COOLING: u64 = 20_000_000;
const CLOCK_EVERY: u32 = 64;
/// A longer time between two such rounds was probably spent in another mode.
const LONGEST_ROUND: u64 = 1_000_000;

/// All zero bytes are an unused one. The plain fields are only hints, so they are relaxed.
#[repr(C)]
pub struct Shadow {
    /// Held only to change its mode. The real lock's holder counts entries in it.
    /// It comes first, since C passes the shadow's address for it.
    pub lock: Lock,
    /// 0 if it is not hot.
    hot_until: AtomicU64,
    last_wait: AtomicU64,
    last_round: AtomicU64,
    /// The group's admissions, when it was last asked whether it is idle.
    admissions_seen: AtomicU64,
    /// Threads that are spinning to run raw. Attempts give way to them.
    pub(super) raw_spinners: AtomicU32,
    pub(super) waiters: AtomicU32,
    /// Whether the statistics have counted a lock here.
    pub(super) is_counted: AtomicBool,
    pub(super) group: Padded<Group>,
}

pub struct Shadows(AtomicPtr<Shadow>);

impl Shadows {
    /// `None` if there is no memory.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&'static Shadow> {
        // Acquire: pairs with `create`.
        let table = NonNull::new(self.0.load(Acquire)).or_else(|| self.create())?;
        // SAFETY: the table has this size, and is never unmapped.
        Some(unsafe { table.add(index % SHADOWS).as_ref() })
    }

    #[cold]
    fn create(&self) -> Option<NonNull<Shadow>> {
        let fresh = os::map::<Shadow>(SHADOWS)?;
        // Acquire and release: the table's zeros are seen with its address.
        let Err(other) = self.0.compare_exchange(null_mut(), fresh.as_ptr(), AcqRel, Acquire) else {
            return Some(fresh);
        };
        // SAFETY: nobody else has seen it.
        unsafe { os::unmap(fresh.as_ptr(), SHADOWS) };
        NonNull::new(other)
    }

    /// In the child of a fork, which may initialise a lock that another thread's group held.
    pub fn forget(&self) {
        // Relaxed: there is one thread.
        self.0.store(null_mut(), Relaxed);
    }
}

impl Shadow {
    /// Whether a region on a free lock with this shadow can do without the runtime.
    #[inline]
    pub fn is_calm(&self, thread: &Thread) -> bool {
        !self.is_hot() && thread.idle.get() == 0 && thread.counting.get() == 0
    }

    #[inline]
    pub(super) fn is_hot(&self) -> bool {
        self.hot_until.load(Relaxed) != 0 || self.lock.word().mode() != Mode::Mutex
    }

    /// Takes a free lock in mutex mode, if the region needs nothing but to be counted.
    #[inline]
    pub fn try_enter(&self, thread: &Thread, lock: RealLock) -> bool {
        let is_taken = thread.section.get() | thread.counting.get() == 0
            && self.lock.word().mode() == Mode::Mutex
            && self.group.is_for(lock)
            && !self.is_round_due()
            && lock.try_take();
        if is_taken {
            self.lock.count_entry(thread);
        }
        is_taken
    }

    /// Whether the next region is the one in many that reads the clock.
    #[inline]
    pub(super) fn is_round_due(&self) -> bool {
        self.lock.count().is_multiple_of(CLOCK_EVERY)
    }

    /// Gives the time that the present waiters have waited since the last round, roughly.
    pub(super) fn start_round(&self, now: u64) -> u64 {
        let elapsed = now.saturating_sub(self.last_round.swap(now, Relaxed)).min(LONGEST_ROUND);
        let waiters = self.waiters.load(Relaxed);
        if waiters > 0 {
            self.hot_until.store(now + COOLING, Relaxed);
        } else if self.hot_until.load(Relaxed) != 0 && self.is_idle(now) {
            self.hot_until.store(0, Relaxed);
        }
        u64::from(waiters) * elapsed
    }

    /// The part of a wait that no round has covered.
    pub(super) fn unreported(&self, now: u64, waited: u64) -> u64 {
        waited.min(now.saturating_sub(self.last_round.load(Relaxed)))
    }

    /// After a wait for the real lock. True if the shadow is now that lock's, and hot.
    pub(super) fn note_wait(&self, lock: RealLock, now: u64, waited: u64) -> bool {
        let is_frequent = now.saturating_sub(self.last_wait.swap(now, Relaxed)) < HOT_SHARE * waited;
        let is_own = self.group.is_for(lock);
        if is_frequent && (is_own || self.is_idle(now) && self.group.reassign(lock)) {
            if !is_own || !self.is_hot() {
                // What the policy knows is of another lock, or of a count that has had gaps.
                self.lock.relabel(|_| Label(0));
            }
            self.hot_until.store(now + COOLING, Relaxed);
            return true;
        }
        is_own && self.is_hot()
    }

    /// Attempts read no clock, so it looks whether there have been any since the last time.
    fn is_idle(&self, now: u64) -> bool {
        if now <= self.hot_until.load(Relaxed) {
            return false;
        }
        let admissions = self.group.admissions();
        let is_idle = self.admissions_seen.swap(admissions, Relaxed) == admissions;
        if !is_idle {
            self.hot_until.store(now + COOLING, Relaxed);
        }
        is_idle
    }
}
