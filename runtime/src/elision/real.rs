//! The program's own lock. `c/elision.c` knows glibc's layouts.

use crate::sync::Relaxed;
use crate::thread::Thread;

/// The kind of lock, and how a region takes it. The compiler passes these numbers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u32)]
pub enum Kind {
    Mutex,
    C11,
    Read,
    Write,
}

impl Kind {
    pub fn from_bits(bits: u64) -> Self {
        [Self::Mutex, Self::C11, Self::Read, Self::Write][bits as usize & 3]
    }
}

/// A default lock that the thread is taking or holds, and which is therefore alive.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct RealLock {
    pub(super) address: usize,
    pub(super) kind: Kind,
}

unsafe extern "C" {
    safe fn __al_real_looks_free(lock: RealLock) -> bool;
    safe fn __al_real_try_take(lock: RealLock) -> bool;
    safe fn __al_real_take(lock: RealLock) -> bool;
    safe fn __al_real_release(lock: RealLock);
    safe fn __al_real_set_holder(lock: RealLock, kernel_thread: u32);
    safe fn __al_real_is_awaited(lock: RealLock) -> bool;
}

impl RealLock {
    pub(super) fn held_as(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub(super) fn looks_free(self) -> bool {
        __al_real_looks_free(self)
    }

    /// Writes to the lock only if it looks free.
    pub(super) fn try_take(self) -> bool {
        __al_real_try_take(self)
    }

    /// Blocks. False on an error, which the program's own call will then report.
    pub(super) fn take(self) -> bool {
        __al_real_take(self)
    }

    /// Makes a held lock nobody's in particular, so that glibc does not take a later call by this
    /// thread for a relock.
    pub(super) fn disown(self) {
        __al_real_set_holder(self, 0);
    }

    /// Makes a disowned lock this thread's.
    pub(super) fn inherit(self, thread: &Thread) {
        // Relaxed: the thread's own.
        __al_real_set_holder(self, thread.kernel_id.load(Relaxed));
    }

    /// The lock may be freed from here on.
    pub(super) fn release(self) {
        __al_real_release(self);
    }

    /// Whether a thread seems to be blocked on a lock that is held in this way.
    pub(super) fn is_awaited(self) -> bool {
        __al_real_is_awaited(self)
    }
}
