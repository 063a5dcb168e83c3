//! The atomics that threads synchronise through, and access to the program's own memory.

pub use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
pub use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, AtomicU64, AtomicUsize, fence};

/// Keeps a value on cache lines of its own. Processors fetch them in pairs.
#[repr(C, align(128))]
pub struct Padded<T>(pub T);

impl<T> core::ops::Deref for Padded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Asks for a cache line, to write it soon.
#[inline]
pub fn prefetch_to_write(address: usize) {
    // SAFETY: a prefetch has no effect that a program can see, whatever the address.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("prefetchw [{}]", in(reg) address, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("prfm pstl1keep, [{}]", in(reg) address, options(nomem, nostack, preserves_flags));
    }
}

/// Reads an aligned word of the program's memory.
///
/// # Safety
/// The word must be readable.
#[inline]
pub unsafe fn load_word(address: usize) -> u64 {
    // SAFETY: the caller's promise. Acquire: keeps the second look at the stripe after this load.
    unsafe { &*(address as *const AtomicU64) }.load(Acquire)
}

/// Writes those bytes of an aligned word that have a bit in `mask`, and no others.
///
/// # Safety
/// Those bytes must be writable.
#[inline]
pub unsafe fn store_bytes(address: usize, value: u64, mask: u8) {
    use core::sync::atomic::AtomicU8;
    // SAFETY: the caller's promise. Release: whoever sees the bytes also sees their stripe locked.
    unsafe {
        match mask {
            0xff => (*(address as *const AtomicU64)).store(value, Release),
            0x0f => (*(address as *const AtomicU32)).store(value as u32, Release),
            0xf0 => (*((address + 4) as *const AtomicU32)).store((value >> 32) as u32, Release),
            _ => {
                for byte in (0..8).filter(|byte| mask >> byte & 1 != 0) {
                    (*((address + byte) as *const AtomicU8)).store((value >> (8 * byte)) as u8, Release);
                }
            }
        }
    }
}
