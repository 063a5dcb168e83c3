//! The rest of a lock, in one word: its pin, its record, and its name or its group.

use crate::policy::Mode;
use crate::stats::Group;

const PIN_SHIFT: u32 = 62;
const GROUPED: u64 = 1 << 61;
const RECORD_SHIFT: u32 = 48;
const POINTER: u64 = (1 << RECORD_SHIFT) - 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub u64);

impl Label {
    /// Records are numbered from 1 to this.
    pub const LAST_RECORD: usize = (1 << 13) - 1;

    /// A name at an address that needs more than 48 bits is dropped.
    pub fn named(name: usize) -> Self {
        Self(if name as u64 <= POINTER { name as u64 } else { 0 })
    }

    #[inline]
    pub fn pin(self) -> Option<Mode> {
        ((self.0 >> PIN_SHIFT) as u32).checked_sub(1).map(Mode::from_bits)
    }

    pub fn with_pin(self, pin: Option<Mode>) -> Self {
        Self(self.0 & !(3 << PIN_SHIFT) | pin.map_or(0, |mode| mode as u64 + 1) << PIN_SHIFT)
    }

    /// 0 if the lock has never had one.
    pub fn record(self) -> usize {
        (self.0 >> RECORD_SHIFT) as usize & Self::LAST_RECORD
    }

    pub fn with_record(self, record: usize) -> Self {
        Self(self.0 & !((Self::LAST_RECORD as u64) << RECORD_SHIFT) | (record as u64) << RECORD_SHIFT)
    }

    #[inline]
    pub fn group(self) -> Option<&'static Group> {
        // SAFETY: `with_group` stored this address, and groups are never freed.
        (self.0 & GROUPED != 0).then(|| unsafe { &*((self.0 & POINTER) as *const Group) })
    }

    /// Cheaper than `group`, for the path that every counted section takes.
    #[inline]
    pub fn is_in(self, group: &Group) -> bool {
        self.0 & POINTER == core::ptr::from_ref(group) as u64
    }

    /// The group takes the name's place, and has a copy of it.
    pub fn with_group(self, group: &'static Group) -> Self {
        Self(self.0 & !POINTER | GROUPED | core::ptr::from_ref(group) as u64)
    }

    /// Valid while the lock is.
    pub fn name<'a>(self) -> Option<&'a [u8]> {
        match self.group() {
            Some(group) => Some(group.name),
            // SAFETY: `al_init` was given null, or a string that outlives the lock.
            None => unsafe { crate::os::text((self.0 & POINTER) as *const _) },
        }
    }
}
