//! Zeroed pages.

use super::keeping_errno;
use core::ffi::{c_int, c_void};
use core::ptr::{NonNull, null_mut};

const PROT_READ_WRITE: c_int = 3;
const MAP_PRIVATE_ANONYMOUS: c_int = 0x22;
const MADV_HUGEPAGE: c_int = 14;
const MADV_POPULATE_WRITE: c_int = 23;
const HUGE_PAGE: usize = 2 << 20;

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

/// As `map`, for a table that is accessed at random and never unmapped. Its page faults are
/// taken at once, where they spoil no measurement.
pub fn map_huge<T>(count: usize) -> Option<NonNull<T>> {
    let size = count * size_of::<T>();
    let start = map::<u8>(size + HUGE_PAGE)?;
    // SAFETY: the mapping has a huge page to spare, and the advice changes no contents.
    unsafe {
        let aligned = start.add(start.align_offset(HUGE_PAGE));
        keeping_errno(|| madvise(aligned.as_ptr().cast(), size, MADV_HUGEPAGE));
        keeping_errno(|| madvise(aligned.as_ptr().cast(), size, MADV_POPULATE_WRITE));
        Some(aligned.cast())
    }
}

/// # Safety
/// The arguments must be the result and the count of a `map` that nothing uses any more.
pub unsafe fn unmap<T>(start: *mut T, count: usize) {
    // SAFETY: the caller's promise.
    keeping_errno(|| unsafe { munmap(start.cast(), count * size_of::<T>()) });
}
