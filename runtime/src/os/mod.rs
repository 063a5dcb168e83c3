//! What the runtime asks of Linux and of libc. Nothing here changes `errno`, and nothing calls
//! `malloc`, which the program may have replaced with one that has sections.

mod cores;
mod file;
mod memory;
mod posix;
mod sleep;

pub use cores::{allowed_cores, core_quota, current_core};
pub use file::{Lossy, Output, Path, die, warn};
pub use memory::{map, map_resident, unmap};
pub use posix::{PosixMutex, signal_posix_condition};
pub use sleep::{barrier_everywhere, enable_barriers, nap, now, pause, sleep_while, wake_all, yield_core};

use core::ffi::{CStr, c_char, c_int, c_long};

#[cfg(target_arch = "x86_64")]
mod number {
    pub const WRITE: i64 = 1;
    pub const READ: i64 = 0;
    pub const CLOSE: i64 = 3;
    pub const OPENAT: i64 = 257;
    pub const FUTEX: i64 = 202;
    pub const GETTID: i64 = 186;
    pub const TGKILL: i64 = 234;
    pub const MEMBARRIER: i64 = 324;
}

#[cfg(target_arch = "aarch64")]
mod number {
    pub const WRITE: i64 = 64;
    pub const READ: i64 = 63;
    pub const CLOSE: i64 = 57;
    pub const OPENAT: i64 = 56;
    pub const FUTEX: i64 = 98;
    pub const GETTID: i64 = 178;
    pub const TGKILL: i64 = 131;
    pub const MEMBARRIER: i64 = 283;
}

unsafe extern "C" {
    safe fn __errno_location() -> *mut c_int;
    safe fn getpid() -> c_int;
    fn secure_getenv(name: *const c_char) -> *const c_char;
    fn syscall(number: c_long, ...) -> c_long;
}

/// Runs a libc call, and gives its result with the `errno` that it left.
fn keeping_errno<T>(call: impl FnOnce() -> T) -> (T, c_int) {
    let errno = __errno_location();
    // SAFETY: libc gives each thread a valid errno.
    let saved = unsafe { errno.read() };
    let result = call();
    // SAFETY: as above.
    (result, unsafe { errno.replace(saved) })
}

/// A bare system call: unlike libc's wrappers, never a cancellation point.
///
/// # Safety
/// The arguments must be valid for that call.
unsafe fn system_call(number: c_long, [a, b, c, d]: [usize; 4]) -> Result<usize, c_int> {
    // SAFETY: the caller's promise.
    let (result, errno) = keeping_errno(|| unsafe { syscall(number, a, b, c, d, 0usize, 0usize) });
    usize::try_from(result).map_err(|_| errno)
}

pub fn process_id() -> c_int {
    getpid()
}

pub fn kernel_thread_id() -> c_int {
    // SAFETY: gettid has no arguments.
    unsafe { system_call(number::GETTID, [0; 4]) }.map_or(0, |id| id as c_int)
}

/// Whether this process no longer has a thread with that id.
pub fn has_ended(kernel_thread: u32) -> bool {
    const ESRCH: c_int = 3;
    // SAFETY: tgkill takes no addresses, and signal 0 is not sent.
    unsafe {
        system_call(number::TGKILL, [process_id() as usize, kernel_thread as usize, 0, 0]) == Err(ESRCH)
    }
}

/// A variable that is set and not empty. Set-uid programs have none.
pub fn variable(name: &CStr) -> Option<&'static [u8]> {
    // SAFETY: the name is a C string, and so is a result that is not null.
    unsafe { text(secure_getenv(name.as_ptr())) }.filter(|value| !value.is_empty())
}

/// # Safety
/// The pointer must be null, or a C string that lives for `'a`.
pub unsafe fn text<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}
