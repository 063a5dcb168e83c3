//! Zeroed pages.

use super::keeping_errno;
use core::ffi::{c_int, c_void};
use core::ptr::{NonNull, null_mut};

const PROT_READ_WRITE: c_int = 3;
const MAP_PRIVATE_ANONYMOUS: c_int = 0x22;
const MADV_POPULATE_WRITE: c_int = 23;

unsafe extern "C" {
    fn mmap(
        at: *mut c_void,
        size: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn munmap(at: *mut c_void, size: usize) -> c_int;
    fn madvise(at: *mut c_void, size: usize, advice: c_int) -> c_int;
}

/// Room for `count` values, all zero bytes.
pub fn map<T>(count: usize) -> Option<NonNull<T>> {
    let size = count.checked_mul(size_of::<T>())?;
    // SAFETY: a new anonymous mapping disturbs nothing.
    let (start, _) =
        keeping_errno(|| unsafe { mmap(null_mut(), size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0) });
    NonNull::new(start.cast()).filter(|_| start as isize != -1)
}

/// As `map`, but takes the page faults at once: that costs less, and spoils no measurement.
pub fn map_resident<T>(count: usize) -> Option<NonNull<T>> {
    let start = map::<T>(count)?;
    // SAFETY: the advice changes no contents.
    keeping_errno(|| unsafe { madvise(start.as_ptr().cast(), count * size_of::<T>(), MADV_POPULATE_WRITE) });
    Some(start)
}

/// # Safety
/// The arguments must be the result and the count of a `map` that nothing uses any more.
pub unsafe fn unmap<T>(start: *mut T, count: usize) {
    // SAFETY: the caller's promise.
    keeping_errno(|| unsafe { munmap(start.cast(), count * size_of::<T>()) });
}
