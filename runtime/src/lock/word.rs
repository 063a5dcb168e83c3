//! The word that a lock's state is in.
//!
//! | Owner | `HAND_OVER` | Mode | State |
//! |---|---|---|---|
//! | none | no | mutex | Free: all zero bits. |
//! | none | no | stm, read | Open: attempts come and go without writing here. |
//! | none | yes | any | Reserved for the first thread in the queue. |
//! | a thread | either | mutex | Held; or, with `LEASED`, held while that thread is in a section on it. |
//! | a thread | either | stm, read | Held, once the attempts have drained. No new one starts. |
//!
//! Only a holder that has drained the lock changes its mode, so every transition passes through
//! exclusion and none depends on a particular waiter. While the lock is held, other threads may
//! only set `HAND_OVER` and `RECALLED`. The holder's plain stores may erase both.

use crate::policy::Mode;

const MODE: u32 = 0b11;
const REENTERED: u32 = 1 << 2;
const HAND_OVER: u32 = 1 << 3;
const LEASED: u32 = 1 << 4;
const RECALLED: u32 = 1 << 5;
const OWNER_SHIFT: u32 = 6;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Word(pub u32);

impl Word {
    /// Held once, in mutex mode, by the thread with this index in the roster.
    pub fn held_by(index: usize) -> Self {
        Self((index as u32 + 1) << OWNER_SHIFT)
    }

    /// Free or open.
    #[inline]
    pub fn resting(mode: Mode) -> Self {
        Self(mode as u32)
    }

    #[inline]
    pub fn owner(self) -> Option<usize> {
        ((self.0 >> OWNER_SHIFT) as usize).checked_sub(1)
    }

    #[inline]
    pub fn mode(self) -> Mode {
        Mode::from_bits(self.0 & MODE)
    }

    #[inline]
    pub fn is_resting(self) -> bool {
        self.0 & !MODE == 0
    }

    pub fn is_reentered(self) -> bool {
        self.0 & REENTERED != 0
    }

    /// For the first thread in the queue, now or once it is released.
    pub fn is_reserved(self) -> bool {
        self.0 & HAND_OVER != 0
    }

    #[inline]
    pub fn is_leased(self) -> bool {
        self.0 & LEASED != 0
    }

    pub fn leased(self) -> Self {
        Self(self.0 | LEASED)
    }

    pub fn recalled(self) -> Self {
        Self(self.0 | RECALLED)
    }

    pub fn without_lease(self) -> Self {
        Self(self.0 & !(LEASED | RECALLED))
    }

    pub fn with_mode(self, mode: Mode) -> Self {
        Self(self.0 & !MODE | mode as u32)
    }

    pub fn with_reentered(self, reentered: bool) -> Self {
        Self(self.0 & !REENTERED | if reentered { REENTERED } else { 0 })
    }

    pub fn with_hand_over(self) -> Self {
        Self(self.0 | HAND_OVER)
    }

    /// What the holder leaves behind.
    pub fn released(self) -> Self {
        Self(self.0 & (MODE | HAND_OVER))
    }
}
