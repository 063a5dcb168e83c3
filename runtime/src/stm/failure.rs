//! Why an attempt must be rolled back.

use core::ffi::{CStr, c_char};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Cause {
    /// A read met a newer write.
    Read,
    Validation,
    WriteLock,
    NestedLock,
    Capacity,
    TooLong,
    Memory,
    Irrevocable,
    ReaderWrote,
    Injected,
}

impl Cause {
    /// As the statistics spell them, in order.
    pub const NAMES: [&str; 10] = [
        "read",
        "validation",
        "write_lock",
        "nested_lock",
        "capacity",
        "too_long",
        "memory",
        "irrevocable",
        "reader_wrote",
        "injected",
    ];

    /// Whether another attempt could fare better.
    pub fn is_transient(self) -> bool {
        matches!(self, Self::Read | Self::Validation | Self::WriteLock | Self::NestedLock | Self::Injected)
    }
}

pub type Attempted<T = ()> = Result<T, Cause>;

/// A string literal of a module that stays loaded, or null.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Literal(*const c_char);

impl Literal {
    pub const NONE: Self = Self(core::ptr::null());

    pub const fn new(text: &'static CStr) -> Self {
        Self(text.as_ptr())
    }

    pub fn bytes(self) -> &'static [u8] {
        // SAFETY: only `new` and emitted C make these.
        unsafe { crate::os::text(self.0) }.unwrap_or_default()
    }
}
