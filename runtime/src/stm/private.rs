//! Memory that only this attempt can reach: its own frames, and what it has allocated.
//! It is written in place, and neither a commit nor a rollback touches it.

use super::{Attempted, Cause, Tx};
use core::cell::Cell;

const BLOCKS: usize = 32;
/// The last places are kept for blocks of this size, which would flood the write log.
const SMALL_BLOCKS: usize = 16;
const LARGE: usize = 1024;
/// An attempt that has allocated this much may not put off a `free` as well.
const MOST_ALLOCATED: usize = 256 << 20;

/// Blocks that find no place here go through the logs, as any memory does.
pub struct Fresh {
    count: Cell<usize>,
    total: Cell<usize>,
    blocks: [Cell<(usize, usize)>; BLOCKS],
}

impl Fresh {
    #[inline]
    pub fn clear(&self) {
        self.count.set(0);
        self.total.set(0);
    }

    #[inline]
    pub fn contains(&self, address: usize) -> bool {
        let mut latest_first = self.blocks.iter().take(self.count.get()).rev().map(Cell::get);
        latest_first.any(|(start, size)| address.wrapping_sub(start) < size)
    }
}

unsafe extern "C" {
    /// In the C half: whether AddressSanitizer has moved a frame below `base` to this address.
    safe fn __al_on_fake_stack(address: usize, base: usize) -> bool;
}

impl Tx {
    #[inline]
    pub fn is_private(&self, address: usize) -> bool {
        let deepest = 0u8;
        let frames = core::ptr::from_ref(core::hint::black_box(&deepest)) as usize..self.stack_base.get();
        frames.contains(&address)
            || !self.reading.get() && self.fresh.contains(address)
            || self.thread().process().config.address_sanitizer
                && __al_on_fake_stack(address, self.stack_base.get())
    }

    /// Notes a block that the attempt has just allocated.
    pub fn adopt(&self, start: usize, size: usize) {
        let (fresh, count) = (&self.fresh, self.fresh.count.get());
        fresh.total.set(fresh.total.get().saturating_add(size));
        if count >= if size < LARGE { SMALL_BLOCKS } else { BLOCKS } {
            return;
        }
        fresh.blocks[count].set((start, size));
        fresh.count.set(count + 1);
        let (low, span) = (self.careful_low.get(), self.careful_span.get());
        let (low, high) =
            if span == 0 { (start, start + size) } else { (low.min(start), (low + span).max(start + size)) };
        self.careful_low.set(low);
        self.careful_span.set(high - low);
    }

    pub fn may_defer_free(&self) -> Attempted {
        if self.fresh.total.get() > MOST_ALLOCATED { Err(Cause::Capacity) } else { Ok(()) }
    }
}
