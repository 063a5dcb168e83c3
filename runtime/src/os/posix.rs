//! The program's own pthread mutexes and condition variables.

use core::ffi::c_int;

unsafe extern "C" {
    fn pthread_mutex_trylock(mutex: usize) -> c_int;
    fn pthread_mutex_unlock(mutex: usize) -> c_int;
    fn pthread_cond_signal(condition: usize) -> c_int;
    fn pthread_cond_broadcast(condition: usize) -> c_int;
    // In the C half, which knows glibc's layout.
    fn __al_mutex_is_undoable(mutex: usize) -> c_int;
    fn __al_mutex_holds(mutex: usize, thread: c_int) -> u32;
}

/// The address of a live `pthread_mutex_t`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PosixMutex(usize);

impl PosixMutex {
    pub const SIZE: usize = if cfg!(target_arch = "aarch64") { 48 } else { 40 };

    /// # Safety
    /// A mutex must be at that address for as long as the result is used.
    pub unsafe fn at(address: usize) -> Self {
        Self(address)
    }

    pub fn address(self) -> usize {
        self.0
    }

    /// Whether locking and then unlocking it leaves no trace. A robust mutex whose owner has died
    /// would be left unrecoverable.
    pub fn is_undoable(self) -> bool {
        // SAFETY: the promise made to `at`.
        unsafe { __al_mutex_is_undoable(self.0) != 0 }
    }

    /// How many times this thread may unlock it.
    pub fn holds(self) -> u32 {
        // SAFETY: the promise made to `at`.
        unsafe { __al_mutex_holds(self.0, super::kernel_thread_id()) }
    }

    pub fn try_lock(self) -> bool {
        // SAFETY: the promise made to `at`.
        unsafe { pthread_mutex_trylock(self.0) == 0 }
    }

    pub fn unlock(self) {
        // SAFETY: the promise made to `at`.
        unsafe { pthread_mutex_unlock(self.0) };
    }
}

/// # Safety
/// A `pthread_cond_t` must be at that address.
pub unsafe fn signal_posix_condition(condition: usize, all: bool) {
    // SAFETY: the caller's promise.
    unsafe { if all { pthread_cond_broadcast(condition) } else { pthread_cond_signal(condition) } };
}
