//! The bytes that a transaction has written, word by word.
//!
//! With commit-time locking the log has the new values; with encounter-time locking, the old ones.

use super::{Attempted, Cause};
use crate::log::Log;
use crate::sync::store_bytes;
use core::cell::Cell;

const CELLS: usize = 2048;
/// Doubling from here ends at `MOST_WRITES`, whose index still fits in a cell.
const ROOM: usize = 255;
pub const MOST_WRITES: usize = ROOM << 8;

/// `struct __al_write` in C.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Write {
    pub address: usize,
    /// Only the bytes in `mask` mean anything.
    pub value: u64,
    pub mask: u32,
    earlier: u32,
}

/// The filter is a Bloom filter with one hash, whose cells also head the chains of a hash table.
#[repr(C)]
pub struct WriteLog {
    filter: [Cell<u16>; CELLS],
    pub entries: Log<Write, ROOM>,
}

/// `base`, with the bytes that have a bit in `mask` taken from `over`.
#[inline]
pub fn blend(base: u64, over: u64, mask: u32) -> u64 {
    // Copies the mask into each byte, keeps that byte's own bit, and carries it to the top of the byte.
    let own_bits = u64::from(mask as u8).wrapping_mul(0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
    let bits = ((own_bits + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101) * 0xff;
    base & !bits | over & bits
}

impl WriteLog {
    /// As `__al_cell`: Fibonacci hashing of the word's number.
    #[inline]
    fn cell(&self, address: usize) -> &Cell<u16> {
        &self.filter[((address as u32).wrapping_mul(0x13c6_ef37) >> 21) as usize % CELLS]
    }

    #[inline]
    fn search(&self, address: usize) -> Option<(usize, Write)> {
        let mut link = usize::from(self.cell(address).get());
        loop {
            let write = self.entries.get(link.checked_sub(1)?)?;
            if write.address == address {
                return Some((link - 1, write));
            }
            link = write.earlier as usize;
        }
    }

    #[inline]
    pub fn find(&self, address: usize) -> Option<Write> {
        self.search(address).map(|(_, write)| write)
    }

    /// Whether any of these aligned words has been written.
    pub fn touches(&self, address: usize, size: usize) -> bool {
        (address & !7..address + size).step_by(8).any(|word| self.find(word).is_some())
    }

    /// As `record`, but false if the log does not have the word.
    #[inline]
    pub fn update(&self, address: usize, value: u64, mask: u32, replace: bool) -> bool {
        let Some((index, known)) = self.search(address) else { return false };
        let value = blend(known.value, value, if replace { mask } else { mask & !known.mask });
        self.entries.set(index, Write { value, mask: known.mask | mask, ..known });
        true
    }

    /// Adds bytes of an aligned word. Those that the log has already are replaced only if `replace`.
    #[inline]
    pub fn record(&self, address: usize, value: u64, mask: u32, replace: bool) -> Attempted {
        while !self.update(address, value, mask, replace) && !self.append(address, value, mask) {
            if self.entries.len() >= MOST_WRITES {
                return Err(Cause::Capacity);
            } else if !self.entries.grow() {
                return Err(Cause::Memory);
            }
        }
        Ok(())
    }

    /// Adds a word that the log does not have. False if it is full.
    #[inline]
    pub fn append(&self, address: usize, value: u64, mask: u32) -> bool {
        let cell = self.cell(address);
        let has_room =
            self.entries.push_within_capacity(Write { address, value, mask, earlier: cell.get().into() });
        if has_room {
            cell.set(self.entries.len() as u16);
        }
        has_room
    }

    /// Stores the log's bytes in memory, and empties it.
    ///
    /// # Safety
    /// The caller must hold their stripes, and they must be writable.
    #[inline]
    pub unsafe fn apply(&self) {
        // SAFETY: the caller's promise, and the loop changes only the filter.
        unsafe {
            for write in self.entries.walk() {
                store_bytes(write.address, write.value, write.mask as u8);
                self.cell(write.address).set(0);
            }
        }
        self.entries.clear();
    }

    #[inline]
    pub fn clear(&self) {
        // SAFETY: the loop changes only the filter.
        unsafe { self.entries.walk() }.for_each(|write| self.cell(write.address).set(0));
        self.entries.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn empty() -> Box<WriteLog> {
        // SAFETY: all zero bytes are an empty log.
        Box::new(unsafe { core::mem::zeroed() })
    }

    #[test]
    fn a_blend_takes_exactly_the_masked_bytes() {
        for mask in 0..=0xff {
            let expected = core::array::from_fn(|byte| if mask >> byte & 1 == 1 { 0x80 } else { 0x7f });
            assert_eq!(blend(u64::MAX / 0xff * 0x7f, u64::MAX / 0xff * 0x80, mask).to_le_bytes(), expected);
        }
    }

    #[test]
    fn later_bytes_replace_earlier_ones_only_in_a_redo_log() {
        for (replace, expected) in [(true, 0xbb_bb_aa), (false, 0xbb_aa_aa)] {
            let log = empty();
            log.record(64, 0xaaaa, 0b011, replace).unwrap();
            log.record(64, 0xbbbb00, 0b110, replace).unwrap();
            assert_eq!(log.find(64).map(|write| (write.value, write.mask)), Some((expected, 0b111)));
        }
    }

    #[test]
    fn the_log_is_bounded_and_finds_every_word() {
        let log = empty();
        (0..MOST_WRITES).for_each(|word| log.record(8 * word, word as u64, 0xff, true).unwrap());
        assert_eq!(log.record(8 * MOST_WRITES, 0, 0xff, true), Err(Cause::Capacity));
        assert!((0..MOST_WRITES).all(|word| log.find(8 * word).unwrap().value == word as u64));
        log.clear();
        assert!(!log.touches(0, 8 * MOST_WRITES));
        log.entries.reset();
    }
}
