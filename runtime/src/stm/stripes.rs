//! The versioned write-locks that all memory hashes to.
//!
//! A stripe holds the version of its last commit or, while it is locked, `LOCKED` and its owner.

use crate::os;
use crate::sync::{AcqRel, Acquire, AtomicPtr, AtomicU64};
use core::ptr::{NonNull, null_mut};

/// `__al_load` has these numbers too. A stripe is a cache line, so that transactions conflict only
/// where their cores would anyway. A larger table would take longer to map than a trial lasts.
pub const STRIPES: usize = 1 << 17;
pub const STRIPE_BYTES: usize = 64;
pub const LOCKED: u64 = 1 << 63;

pub type Stripe = &'static AtomicU64;

/// Mapped when the first transaction starts.
pub struct Stripes(AtomicPtr<AtomicU64>);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Table(NonNull<AtomicU64>);

impl Stripes {
    /// `None` if there is no memory.
    #[cold]
    pub fn table(&self) -> Option<Table> {
        // Acquire and release: the table's zeros are seen with its address.
        if self.0.load(Acquire).is_null() {
            // A thread that loses this race leaves only untouched address space behind.
            let fresh = os::map_resident::<AtomicU64>(STRIPES)?;
            let _ = self.0.compare_exchange(null_mut(), fresh.as_ptr(), AcqRel, Acquire);
        }
        NonNull::new(self.0.load(Acquire)).map(Table)
    }
}

impl Table {
    #[inline]
    pub fn stripe(self, address: usize) -> Stripe {
        // SAFETY: the index is in bounds, and the table is never unmapped.
        unsafe { self.0.add(address / STRIPE_BYTES % STRIPES).as_ref() }
    }

    pub fn index(self, stripe: Stripe) -> usize {
        (core::ptr::from_ref(stripe) as usize - self.0.as_ptr() as usize) / size_of::<AtomicU64>()
    }
}
