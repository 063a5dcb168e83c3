//! Other locks, and condition signals, inside a transaction.
//!
//! A lock is really taken, so that everybody sees it; its release waits for the commit, so that
//! nobody enters early; a rollback releases it; and the transaction never blocks on it, so that
//! holding locks for longer than the source does adds no deadlock.
//!
//! The runtime thus touches a lock or a condition outside the logs, and later than the source does.
//! Meanwhile another transaction could commit and reuse its memory, so its stripes are kept locked.

use super::{Attempted, Cause, Tx};
use crate::condition::Condition;
use crate::lock::Lock;
use crate::log::Log;
use crate::os::{self, PosixMutex};
use crate::thread::Thread;

/// How long a transaction spins on a lock before it aborts.
const PATIENCE: u64 = 4_000;
/// The lists are searched from the start.
const MOST_DEFERRED: usize = 512;
/// A transaction that unlocks a lock from outside and takes it again never lets go of it. Its thread
/// may be doing so to let another in, so one in this many runs under the mutex.
const YIELD_EVERY: u32 = 32;
const POSIX_CONDITION_SIZE: usize = 48;

#[derive(Clone, Copy)]
pub enum Nested {
    Adaptive(&'static Lock),
    Posix(PosixMutex),
}

#[derive(Clone, Copy)]
pub struct Hold {
    lock: Nested,
    /// Times that the attempt has really locked it.
    taken: i32,
    /// Locks less unlocks, as the source has them. The rest of `taken` are deferred unlocks.
    net: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signal {
    pub condition: usize,
    pub posix: bool,
    pub all: bool,
}

impl Nested {
    fn extent(self) -> (usize, usize) {
        match self {
            Self::Adaptive(lock) => (lock.address(), size_of::<Lock>()),
            Self::Posix(mutex) => (mutex.address(), PosixMutex::SIZE),
        }
    }

    fn holds(self, thread: &Thread) -> u32 {
        match self {
            Self::Adaptive(lock) if lock.is_held_by(thread) => lock.holds(),
            Self::Adaptive(_) => 0,
            Self::Posix(mutex) => mutex.holds(),
        }
    }

    fn take(self, thread: &Thread) -> bool {
        let patience = thread.process().spin_time(PATIENCE);
        match self {
            Self::Adaptive(lock) if lock.is_held_by(thread) => {
                lock.set_holds(thread, lock.holds() + 1);
                true
            }
            Self::Adaptive(lock) => lock.acquire_briefly(thread, patience),
            Self::Posix(mutex) => {
                let mut deadline = None;
                while !mutex.try_lock() {
                    let now = os::pause();
                    if now >= *deadline.get_or_insert(now + patience) {
                        return false;
                    }
                }
                true
            }
        }
    }

    fn release(self, thread: &Thread, times: i32) {
        for _ in 0..times {
            match self {
                Self::Adaptive(lock) => lock.set_holds(thread, lock.holds() - 1),
                Self::Posix(mutex) => mutex.unlock(),
            }
        }
    }
}

impl Hold {
    /// Whether the source holds the lock at this point.
    fn is_held(self, thread: &Thread) -> bool {
        self.net > 0 || i64::from(self.lock.holds(thread)) > i64::from(self.taken - self.net)
    }
}

impl Signal {
    fn extent(self) -> (usize, usize) {
        (self.condition, if self.posix { POSIX_CONDITION_SIZE } else { size_of::<Condition>() })
    }
}

fn defer<T: Copy, const ROOM: usize>(list: &Log<T, ROOM>, entry: T) -> Attempted {
    if list.len() == MOST_DEFERRED {
        return Err(Cause::Capacity);
    }
    if list.push(entry) { Ok(()) } else { Err(Cause::Memory) }
}

impl Tx {
    /// The index of this lock's entry.
    fn hold_of(&self, lock: Nested) -> Attempted<(usize, Hold)> {
        let (address, size) = lock.extent();
        if let Some(found) = self.holds.iter().enumerate().find(|(_, hold)| hold.lock.extent().0 == address) {
            return Ok(found);
        }
        let undoable = match lock {
            Nested::Adaptive(_) => true,
            Nested::Posix(mutex) => {
                mutex.is_undoable() && !self.seat().is_some_and(|seat| seat.holds(address))
            }
        };
        // What is in place would not be the lock that the section means, or would not outlast it.
        if !undoable || self.is_private(address) || self.writes.touches(address, size) {
            return Err(Cause::Irrevocable);
        }
        self.pin(address, size)?;
        let (index, hold) = (self.holds.len(), Hold { lock, taken: 0, net: 0 });
        defer(&self.holds, hold).map(|()| (index, hold))
    }

    /// Keeps other transactions from writing an object that lies in one or two stripes.
    fn pin(&self, address: usize, size: usize) -> Attempted {
        [address, address + size - 1]
            .into_iter()
            .try_for_each(|byte| self.lock_stripe(self.stripe(byte)))
            .map_err(|cause| if cause == Cause::WriteLock { Cause::NestedLock } else { cause })
    }

    /// A lock that is busy is a conflict even for `trylock`: its holder may never commit.
    pub fn lock(&self, lock: Nested) -> Attempted {
        if self.reading.get() {
            return Err(Cause::ReaderWrote);
        }
        if lock.extent().0 == self.lock.get() {
            self.own_holds.set(self.own_holds.get() + 1);
            return Ok(());
        }
        let (index, hold) = self.hold_of(lock)?;
        if let Some(latest) = (0..self.unlocks.len()).rfind(|&at| self.unlocks.get(at) == Some(index)) {
            if hold.net < 0 && self.thread().random(YIELD_EVERY) == 0 {
                return Err(Cause::TooLong);
            }
            self.unlocks.remove(latest);
            self.holds.set(index, Hold { net: hold.net + 1, ..hold });
            return Ok(());
        }
        if !lock.take(self.thread()) {
            return Err(if hold.net > 0 { Cause::Irrevocable } else { Cause::NestedLock });
        }
        self.holds.set(index, Hold { lock, taken: hold.taken + 1, net: hold.net + 1 });
        // Its data may have been written raw, later than the snapshot.
        self.extend()
    }

    /// An unlock that would fail is left to the run under the mutex to report.
    pub fn unlock(&self, lock: Nested) -> Attempted {
        if self.reading.get() {
            return Err(Cause::ReaderWrote);
        }
        if lock.extent().0 == self.lock.get() {
            self.own_holds.set(self.own_holds.get().checked_sub(1).ok_or(Cause::Irrevocable)?);
            return Ok(());
        }
        let (index, hold) = self.hold_of(lock)?;
        if !hold.is_held(self.thread()) {
            return Err(Cause::Irrevocable);
        }
        self.holds.set(index, Hold { net: hold.net - 1, ..hold });
        defer(&self.unlocks, index)
    }

    /// `al_destroy` only looks for misuse, which is also left to the run under the mutex to report.
    pub fn destroy_lock(&self, lock: &'static Lock) -> Attempted {
        let known = self.holds.iter().find(|hold| hold.lock.extent().0 == lock.address());
        let hold = known.unwrap_or(Hold { lock: Nested::Adaptive(lock), taken: 0, net: 0 });
        if self.is_on(lock) || hold.is_held(self.thread()) { Err(Cause::Irrevocable) } else { Ok(()) }
    }

    pub fn signal(&self, signal: Signal) -> Attempted {
        if self.reading.get() {
            Err(Cause::ReaderWrote)
        } else if self.is_private(signal.condition) {
            Err(Cause::Irrevocable)
        } else {
            defer(&self.signals, signal)
        }
    }

    #[inline]
    pub(super) fn has_deferred(&self) -> bool {
        !self.holds.is_empty() || !self.signals.is_empty() || self.own_holds.get() != 0
    }

    /// Before the commit. True if there is something to finish after it.
    #[inline]
    pub(super) fn check_deferred(&self) -> Attempted<bool> {
        if self.has_deferred() { self.prepare_deferred().map(|()| true) } else { Ok(false) }
    }

    #[inline(never)]
    fn prepare_deferred(&self) -> Attempted {
        let mut extents =
            self.holds.iter().map(|hold| hold.lock.extent()).chain(self.signals.iter().map(Signal::extent));
        if self.own_holds.get() > 0 || extents.any(|(address, size)| self.writes.touches(address, size)) {
            return Err(Cause::Irrevocable);
        }
        self.signals.iter().map(Signal::extent).try_for_each(|(address, size)| self.pin(address, size))
    }

    /// Signals go first, and unlocks in the source's order: a thread that gets one of the locks may
    /// free whatever the section had finished with by then.
    pub(super) fn finish_deferred(&self) {
        let thread = self.thread();
        for Signal { condition, posix, all } in self.signals.iter() {
            // SAFETY: the section signalled it, and whoever could free it is still waiting for us.
            unsafe {
                if posix {
                    os::signal_posix_condition(condition, all);
                } else {
                    (*(condition as *const Condition)).signal(thread.process(), all);
                }
            }
        }
        for hold in self.holds.iter().filter(|hold| matches!(hold.lock, Nested::Adaptive(_))) {
            thread.explicit_holds.set(thread.explicit_holds.get() + hold.net as isize);
        }
        for hold in self.unlocks.iter().filter_map(|index| self.holds.get(index)) {
            hold.lock.release(thread, 1);
        }
        self.forget_deferred();
    }

    pub(super) fn cancel_deferred(&self) {
        self.holds.iter().rev().for_each(|hold| hold.lock.release(self.thread(), hold.taken));
        self.forget_deferred();
    }

    fn forget_deferred(&self) {
        self.holds.clear();
        self.unlocks.clear();
        self.signals.clear();
        self.own_holds.set(0);
    }
}
