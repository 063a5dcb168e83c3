//! Zeroed memory, at the same addresses in every execution: the runtime hashes addresses, and loom
//! must be able to repeat a path.

use libc::{MADV_DONTNEED, MAP_ANONYMOUS, MAP_FIXED_NOREPLACE, MAP_PRIVATE, PROT_READ, PROT_WRITE};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::Once;

const START: usize = 1 << 36;
const SIZE: usize = 1 << 28;
const PAGE: usize = 1 << 16;
/// From this size on, it is quicker to have the kernel forget the few pages that were touched.
const SPARSE: usize = 1 << 20;

thread_local!(static NEXT: Cell<usize> = const { Cell::new(START) });

pub fn reset() {
    static RESERVE: Once = Once::new();
    RESERVE.call_once(|| {
        let flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
        // SAFETY: the mapping replaces nothing.
        let start = unsafe { libc::mmap(START as _, SIZE, PROT_READ | PROT_WRITE, flags, -1, 0) };
        assert!(start as usize == START, "the machine's addresses are taken");
    });
    NEXT.set(START);
}

pub fn allocate(size: usize, alignment: usize) -> usize {
    let start = NEXT.get().next_multiple_of(if size < SPARSE { alignment } else { PAGE });
    assert!(start + size <= START + SIZE, "the machine needs more addresses");
    NEXT.set(start + size);
    // SAFETY: the range is mapped, and this execution has not used it.
    unsafe {
        if size < SPARSE {
            (start as *mut u8).write_bytes(0, size);
        } else {
            libc::madvise(start as _, size, MADV_DONTNEED);
        }
    }
    start
}

#[unsafe(no_mangle)]
extern "C" fn machine_mmap(_: *mut c_void, size: usize, _: c_int, _: c_int, _: c_int, _: i64) -> usize {
    allocate(size, 4096)
}

#[unsafe(no_mangle)]
extern "C" fn machine_munmap(start: usize, size: usize) -> c_int {
    super::memory::free(start..start + size);
    0
}

#[unsafe(no_mangle)]
extern "C" fn machine_madvise(_: usize, _: usize, _: c_int) -> c_int {
    0
}
