//! A program's objects. Each is an address, and has a stripe to itself unless it is made to share.

use super::{Mode, PROCESS};
use crate::machine::{memory, pages};
use crate::process::Process;
use std::ffi::c_int;

const SIZE: usize = 64;

#[derive(Clone, Copy)]
pub struct Variable(pub(super) usize);

/// `al_t`.
#[derive(Clone, Copy)]
pub struct Lock(pub(super) usize);

/// `pthread_mutex_t`.
#[derive(Clone, Copy)]
pub struct Mutex(pub(super) usize);

/// `pthread_rwlock_t`.
#[derive(Clone, Copy)]
pub struct RwLock(pub(super) usize);

/// A lock of either kind, as it is used with calls and not with sections.
#[derive(Clone, Copy)]
pub enum Ordinary {
    Adaptive(Lock),
    Posix(Mutex),
}

/// `al_cond_t`.
#[derive(Clone, Copy)]
pub struct Condition(pub(super) usize);

unsafe extern "C" {
    safe fn al_set_mode(lock: usize, mode: c_int);
    safe fn al_trylock(lock: usize) -> c_int;
    safe fn al_cond_wait(condition: usize, lock: usize) -> c_int;
    safe fn al_cond_timedwait(condition: usize, lock: usize, deadline: &libc::timespec) -> c_int;
}

fn allocate() -> usize {
    pages::allocate(SIZE, SIZE)
}

#[unsafe(no_mangle)]
pub(super) extern "C" fn machine_free(object: usize) {
    memory::free(object..object + SIZE);
}

impl Variable {
    pub fn zeros<const COUNT: usize>() -> [Self; COUNT] {
        [(); COUNT].map(|()| Self(allocate()))
    }

    /// The first word of an object's memory.
    pub fn over(object: impl Object) -> Self {
        Self(object.address())
    }

    /// Another variable in the same stripe.
    pub fn neighbour(self) -> Self {
        Self(self.0 + 8)
    }
}

impl Lock {
    pub fn new() -> Self {
        // SAFETY: `start` has made the process.
        let forced = unsafe { &*PROCESS.get().cast::<Process>() }.config.forced(None);
        let lock = Self(allocate());
        al_set_mode(lock.0, forced.map_or(0, |mode| mode as c_int + 1));
        lock
    }

    pub fn pin(self, mode: Mode) {
        let mode = match mode {
            Mode::Mutex => 1,
            Mode::Stm | Mode::Encounter => 2,
            Mode::Read => 3,
        };
        al_set_mode(self.0, mode);
    }

    pub fn is_leased(self) -> bool {
        // SAFETY: the address is that of a lock.
        unsafe { &*(self.0 as *const crate::lock::Lock) }.word().is_leased()
    }

    /// Outside sections.
    pub fn try_lock(self) -> bool {
        al_trylock(self.0) == 0
    }
}

impl Mutex {
    pub fn new() -> Self {
        Self(allocate())
    }
}

impl RwLock {
    pub fn new() -> Self {
        Self(allocate())
    }
}

impl From<Lock> for Ordinary {
    fn from(lock: Lock) -> Self {
        Self::Adaptive(lock)
    }
}

impl From<Mutex> for Ordinary {
    fn from(mutex: Mutex) -> Self {
        Self::Posix(mutex)
    }
}

impl Condition {
    pub fn new() -> Self {
        Self(allocate())
    }

    /// Outside sections.
    pub fn wait(self, lock: Lock) {
        al_cond_wait(self.0, lock.0);
    }

    /// Outside sections. True if it was signalled before the time ran out, which it may at any step.
    pub fn wait_briefly(self, lock: Lock) -> bool {
        al_cond_timedwait(self.0, lock.0, &libc::timespec { tv_sec: 1, tv_nsec: 0 }) == 0
    }
}

pub trait Object: Copy {
    fn address(self) -> usize;
}

macro_rules! objects {
    ($($type:ty),+) => {$(
        impl Object for $type {
            fn address(self) -> usize {
                self.0
            }
        }
    )+};
}

objects!(Variable, Lock, Mutex, RwLock, Condition);
