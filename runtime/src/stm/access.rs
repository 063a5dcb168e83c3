//! The barriers' slow paths, for any size and alignment.

use super::stripes::{LOCKED, STRIPE_BYTES};
use super::write_log::blend;
use super::{Attempted, Cause, Literal, Stripe, Tx};
use crate::sync::{Acquire, Relaxed, load_word, store_bytes};
use core::ptr;

/// The part of an access that lies in one aligned word.
struct Piece {
    word: usize,
    /// Where it starts in the word, and in the access.
    skip: usize,
    done: usize,
    size: usize,
}

impl Piece {
    #[inline]
    fn mask(&self) -> u32 {
        ((1 << self.size) - 1) << self.skip
    }
}

#[inline]
fn pieces(address: usize, size: usize) -> impl Iterator<Item = Piece> {
    let mut done = 0;
    core::iter::from_fn(move || {
        let skip = (address + done) % 8;
        let piece = Piece { word: address + done - skip, skip, done, size: (8 - skip).min(size - done) };
        done += piece.size;
        (piece.size > 0).then_some(piece)
    })
}

/// Copies up to 8 bytes, without a call to `memcpy`.
///
/// # Safety
/// As for `ptr::copy_nonoverlapping`.
#[inline]
unsafe fn copy_small(from: *const u8, to: *mut u8, size: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        match size {
            8 => ptr::copy_nonoverlapping(from, to, 8),
            4 => ptr::copy_nonoverlapping(from, to, 4),
            _ => (0..size).for_each(|byte| to.add(byte).write_volatile(from.add(byte).read())),
        }
    }
}

/// The bytes of its word that an aligned scalar covers. `None` if it is not aligned.
#[inline]
fn scalar_mask(address: usize, size: usize) -> Option<u32> {
    (address & (size - 1) == 0).then(|| ((1 << size) - 1) << (address % 8))
}

/// `None` if the stripe no longer has the version.
///
/// # Safety
/// The word must be readable.
#[inline]
unsafe fn load_as_of(word: usize, stripe: Stripe, version: u64) -> Option<u64> {
    // SAFETY: the caller's promise.
    let value = unsafe { load_word(word) };
    // Relaxed: the acquiring load of the value keeps this after it.
    (stripe.load(Relaxed) == version).then_some(value)
}

impl Tx {
    /// Sees to the commonest reason for a load's slow path, a hit in the filter. `None` leaves it to `read`.
    ///
    /// # Safety
    /// As for `read`.
    #[inline]
    pub unsafe fn load_scalar(&self, shared: usize, size: usize) -> Option<u64> {
        self.detours.set(self.detours.get() + 1);
        let mask = scalar_mask(shared, size).filter(|_| !self.in_place.get() && !self.careful.get())?;
        let word = match self.writes.find(shared & !7) {
            Some(write) if mask & !write.mask == 0 => write.value,
            Some(write) if mask & write.mask != 0 => return None,
            _ => {
                let stripe = self.stripe(shared);
                // Acquire: as in `read_word`.
                let version = Some(stripe.load(Acquire)).filter(|&version| version <= self.snapshot.get())?;
                // SAFETY: an aligned word is readable if one of its bytes is.
                let word = unsafe { load_as_of(shared & !7, stripe, version) }?;
                self.reads.push_within_capacity(stripe).then_some(word)?
            }
        };
        Some(word >> (shared % 8 * 8) & u64::MAX >> (64 - 8 * size))
    }

    /// The same for a store, which may also be to a new block, or between two. False leaves it to `write`.
    ///
    /// # Safety
    /// As for `write`, and the scalar must not be in the attempt's frames.
    #[inline]
    pub unsafe fn store_scalar(&self, shared: usize, value: u64, size: usize) -> bool {
        self.detours.set(self.detours.get() + 1);
        let Some(mask) = scalar_mask(shared, size) else { return false };
        let (word, value) = (shared & !7, value << (shared % 8 * 8));
        if self.fresh.contains(shared) {
            // SAFETY: the caller's promise. No other thread can reach these bytes.
            unsafe { store_bytes(word, value, mask as u8) };
            return true;
        }
        !self.has_careful_stores()
            && (self.writes.update(word, value, mask, true) || self.writes.append(word, value, mask))
    }

    /// # Safety
    /// Both ranges must be valid in the state that the attempt has seen, and `copy` must be private.
    #[inline]
    pub unsafe fn read(&self, copy: *mut u8, shared: usize, size: usize, at: Literal) -> Attempted {
        if self.reading.get() || size > 8 && self.is_private(shared) {
            // SAFETY: the caller's promise. No other thread writes these bytes.
            unsafe { ptr::copy(shared as *const u8, copy, size) };
            return Ok(());
        }
        self.observe(shared, size, at, false);
        for piece in pieces(shared, size) {
            let pending = self.writes.find(piece.word).filter(|_| !self.in_place.get());
            let value = match pending {
                Some(write) if piece.mask() & !write.mask == 0 => write.value,
                // SAFETY: an aligned word is readable if one of its bytes is.
                Some(write) => blend(unsafe { self.read_word(piece.word) }?, write.value, write.mask),
                // SAFETY: as above.
                None => unsafe { self.read_word(piece.word) }?,
            };
            let bytes = (value >> (8 * piece.skip)).to_le_bytes();
            // SAFETY: the piece lies inside `copy`.
            unsafe { copy_small(bytes.as_ptr(), copy.add(piece.done), piece.size) };
        }
        Ok(())
    }

    /// # Safety
    /// The word must be readable.
    #[inline]
    unsafe fn read_word(&self, address: usize) -> Attempted<u64> {
        let stripe = self.stripe(address);
        loop {
            // Acquire: the value is at least as new as this version.
            let version = stripe.load(Acquire);
            if version == self.signature() {
                // SAFETY: the caller's promise.
                return Ok(unsafe { load_word(address) });
            } else if version & LOCKED != 0 {
                self.wait_for_stripe(stripe, Cause::Read)?;
            } else if version > self.snapshot.get() {
                self.extend().map_err(|_| Cause::Read)?;
            } else {
                // SAFETY: the caller's promise.
                if let Some(value) = unsafe { load_as_of(address, stripe, version) } {
                    return self.log_read(stripe).map(|()| value);
                }
            }
        }
    }

    /// # Safety
    /// Both ranges must be valid in the state that the attempt has seen, and `copy` must be private.
    #[inline]
    pub unsafe fn write(&self, shared: usize, copy: *const u8, size: usize, at: Literal) -> Attempted {
        if size == 0 || self.is_private(shared) {
            // SAFETY: the caller's promise. No other thread can reach these bytes.
            unsafe {
                if size <= 8 {
                    copy_small(copy, shared as _, size)
                } else {
                    ptr::copy(copy, shared as _, size)
                }
            };
            return Ok(());
        }
        if self.reading.get() {
            return Err(Cause::ReaderWrote);
        }
        self.observe(shared, size, at, true);
        for piece in pieces(shared, size) {
            let mut bytes = [0; 8];
            // SAFETY: the piece lies inside `copy`.
            unsafe { copy_small(copy.add(piece.done), bytes.as_mut_ptr(), piece.size) };
            let value = u64::from_le_bytes(bytes) << (8 * piece.skip);
            if self.in_place.get() {
                self.lock_stripe(self.stripe(piece.word))?;
                // SAFETY: the caller's promise, and the stripe is ours.
                unsafe {
                    self.writes.record(piece.word, load_word(piece.word), piece.mask(), false)?;
                    store_bytes(piece.word, value, piece.mask() as u8);
                }
            } else {
                self.writes.record(piece.word, value, piece.mask(), true)?;
            }
        }
        Ok(())
    }

    /// Counts this access, and blames it if it is to the stripe being traced. A write is a better suspect than a read.
    #[inline]
    fn observe(&self, address: usize, size: usize, at: Literal, writing: bool) {
        self.detours.set(self.detours.get() + size.div_ceil(8));
        let Some(suspect) = self.suspect.get() else { return };
        let (blamed, was_writing) = self.blamed.get();
        let mut lines = (address - address % STRIPE_BYTES..address + size).step_by(STRIPE_BYTES);
        if (blamed == Literal::NONE || writing && !was_writing)
            && lines.any(|line| ptr::eq(self.stripe(line), suspect))
        {
            self.blamed.set((at, writing));
        }
    }
}
