//! A thread's own growable array, which reports a lack of memory and which C can append to.

use crate::os;
use core::cell::{Cell, UnsafeCell};
use core::mem::MaybeUninit;

/// The first `ROOM` entries need no allocation. All zero bytes are an empty log, which must not
/// move once it is used.
#[repr(C)]
pub struct Log<T, const ROOM: usize> {
    next: Cell<*mut T>,
    end: Cell<*mut T>,
    first: Cell<*mut T>,
    room: UnsafeCell<[MaybeUninit<T>; ROOM]>,
}

impl<T: Copy, const ROOM: usize> Log<T, ROOM> {
    #[inline]
    pub fn len(&self) -> usize {
        (self.next.get() as usize - self.first.get() as usize) / size_of::<T>()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.next.get() == self.first.get()
    }

    /// Spares the division in `len`.
    #[inline]
    pub fn has_length(&self, length: usize) -> bool {
        self.next.get() == self.first.get().wrapping_add(length)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.next.get() == self.end.get()
    }

    pub fn capacity(&self) -> usize {
        (self.end.get() as usize - self.first.get() as usize) / size_of::<T>()
    }

    /// False if there is no memory.
    #[inline]
    #[must_use]
    pub fn push(&self, entry: T) -> bool {
        (!self.is_full() || self.grow()) && self.push_within_capacity(entry)
    }

    /// False if the log is full.
    #[inline]
    #[must_use]
    pub fn push_within_capacity(&self, entry: T) -> bool {
        if self.is_full() {
            return false;
        }
        // SAFETY: the log is not full, so `next` is inside its storage.
        unsafe {
            self.next.get().write(entry);
            self.next.set(self.next.get().add(1));
        }
        true
    }

    /// Doubles the capacity. False if there is no memory.
    #[cold]
    #[must_use]
    pub fn grow(&self) -> bool {
        let (length, capacity) = (self.len(), self.capacity());
        if capacity == 0 {
            self.adopt(self.room.get().cast(), 0, ROOM);
            return true;
        }
        let Some(larger) = os::map::<T>(2 * capacity) else { return false };
        // SAFETY: the new storage is distinct from the old, and larger.
        unsafe { larger.as_ptr().copy_from_nonoverlapping(self.first.get(), length) };
        self.adopt(larger.as_ptr(), length, 2 * capacity);
        true
    }

    /// Empties the log, and gives back what it allocated.
    pub fn reset(&self) {
        self.adopt(self.room.get().cast(), 0, ROOM);
    }

    fn adopt(&self, storage: *mut T, length: usize, capacity: usize) {
        if self.capacity() > ROOM {
            // SAFETY: only `grow` gives such a capacity, and no reference to an entry is ever handed out.
            unsafe { os::unmap(self.first.get(), self.capacity()) };
        }
        self.first.set(storage);
        self.next.set(storage.wrapping_add(length));
        self.end.set(storage.wrapping_add(capacity));
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        // SAFETY: entries below the length have been written.
        self.has(index).then(|| unsafe { self.first.get().add(index).read() })
    }

    /// Spares the division in `len`.
    #[inline]
    fn has(&self, index: usize) -> bool {
        index.saturating_mul(size_of::<T>()) < self.next.get() as usize - self.first.get() as usize
    }

    #[inline]
    pub fn set(&self, index: usize, entry: T) {
        assert!(self.has(index));
        // SAFETY: the index is in bounds.
        unsafe { self.first.get().add(index).write(entry) };
    }

    /// Keeps the order of the rest.
    pub fn remove(&self, index: usize) {
        (index..).zip(self.iter().skip(index + 1)).for_each(|(to, entry)| self.set(to, entry));
        self.truncate(self.len() - 1);
    }

    #[inline]
    pub fn truncate(&self, length: usize) {
        self.next.set(self.first.get().wrapping_add(length.min(self.len())));
    }

    #[inline]
    pub fn clear(&self) {
        self.next.set(self.first.get());
    }

    /// As `iter`, but faster.
    ///
    /// # Safety
    /// The log must not grow while the result is in use.
    #[inline]
    pub unsafe fn walk(&self) -> impl Iterator<Item = T> {
        let (mut at, end) = (self.first.get(), self.next.get());
        // SAFETY: entries before `next` have been written, and stay where they are by the caller's promise.
        let step = move || unsafe {
            let entry = (at != end).then(|| at.read())?;
            at = at.add(1);
            Some(entry)
        };
        core::iter::from_fn(step)
    }

    /// Copies of the entries that are there now.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_survive_growth() {
        // SAFETY: all zero bytes are an empty log.
        let log: Log<u64, 4> = unsafe { core::mem::zeroed() };
        assert!((0..1000).all(|entry| log.push(entry)));
        assert!(log.iter().eq(0..1000));
        log.truncate(3);
        assert_eq!((log.get(2), log.get(3)), (Some(2), None));
        log.remove(0);
        assert!(log.iter().eq(1..3));
        log.reset();
        assert_eq!((log.len(), log.capacity()), (0, 4));
    }
}
