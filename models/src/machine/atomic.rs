//! What the runtime gets in place of `core::sync::atomic` and of C's `__atomic` built-ins.

// The whole interface is here, whatever the runtime uses of it today.
#![allow(dead_code)]

use super::memory;
pub use loom::sync::atomic::fence;
use std::cell::UnsafeCell;
use std::ffi::c_int;
use std::ops::{BitAnd, BitOr};
pub use std::sync::atomic::Ordering;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};

pub type AtomicBool = Atomic<bool>;
pub type AtomicU8 = Atomic<u8>;
pub type AtomicU32 = Atomic<u32>;
pub type AtomicU64 = Atomic<u64>;
pub type AtomicUsize = Atomic<usize>;
pub type AtomicPtr<T> = Atomic<*mut T>;

pub trait Bits: Copy {
    fn to_bits(self) -> u64;
    fn from_bits(bits: u64) -> Self;
}

macro_rules! bits_by_casting {
    ($(impl $(<$parameter:ident>)? for $type:ty;)+) => {$(
        impl$(<$parameter>)? Bits for $type {
            fn to_bits(self) -> u64 {
                self as _
            }

            fn from_bits(bits: u64) -> Self {
                bits as _
            }
        }
    )+};
}

bits_by_casting! { impl for u8; impl for u32; impl for u64; impl for usize; impl<T> for *mut T; }

impl Bits for bool {
    fn to_bits(self) -> u64 {
        self.into()
    }

    fn from_bits(bits: u64) -> Self {
        bits != 0
    }
}

/// Has the real type's size. Only its address matters.
#[repr(transparent)]
pub struct Atomic<T>(UnsafeCell<T>);

// SAFETY: the bytes are never written.
unsafe impl<T> Sync for Atomic<T> {}

impl<T: Bits> Default for Atomic<T> {
    fn default() -> Self {
        Self::new(T::from_bits(0))
    }
}

macro_rules! read_modify_write {
    ($($name:ident: $effect:expr),+) => {$(
        pub fn $name(&self, operand: T, order: Ordering) -> T {
            let bits = operand.to_bits();
            T::from_bits(memory::update(self.address(), |atomic| atomic.$name(bits, order), |old| $effect(old, bits)))
        }
    )+};
}

impl<T: Bits> Atomic<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    pub fn as_ptr(&self) -> *mut T {
        self.0.get()
    }

    fn address(&self) -> usize {
        // SAFETY: the bytes are never written.
        assert!(unsafe { self.as_ptr().read() }.to_bits() == 0, "the machine's atomics start at 0");
        self.as_ptr() as usize
    }

    pub fn load(&self, order: Ordering) -> T {
        T::from_bits(memory::load(self.address(), order))
    }

    pub fn store(&self, value: T, order: Ordering) {
        memory::store(self.address(), value.to_bits(), order);
    }

    read_modify_write! {
        swap: |_, new| new,
        fetch_add: u64::wrapping_add,
        fetch_sub: u64::wrapping_sub,
        fetch_and: BitAnd::bitand,
        fetch_or: BitOr::bitor,
        fetch_max: u64::max
    }

    pub fn compare_exchange(&self, old: T, new: T, success: Ordering, failure: Ordering) -> Result<T, T> {
        let found = memory::compare_exchange(self.address(), old.to_bits(), new.to_bits(), success, failure);
        if found == old.to_bits() { Ok(old) } else { Err(T::from_bits(found)) }
    }

    pub fn fetch_update(
        &self,
        success: Ordering,
        failure: Ordering,
        mut change: impl FnMut(T) -> Option<T>,
    ) -> Result<T, T> {
        let mut old = self.load(failure);
        loop {
            match self.compare_exchange(old, change(old).ok_or(old)?, success, failure) {
                Ok(old) => return Ok(old),
                Err(other) => old = other,
            }
        }
    }
}

pub fn compiler_fence(_: Ordering) {
    memory::light_fence();
}

fn order(c_order: c_int) -> Ordering {
    [Relaxed, Acquire, Acquire, Release, AcqRel, SeqCst][c_order as usize]
}

#[unsafe(no_mangle)]
extern "C" fn machine_load(address: usize, c_order: c_int) -> u64 {
    memory::load(address, order(c_order))
}

#[unsafe(no_mangle)]
extern "C" fn machine_store(address: usize, value: u64, c_order: c_int) {
    memory::store(address, value, order(c_order));
}

/// Gives the old value.
#[unsafe(no_mangle)]
extern "C" fn machine_compare_exchange(
    address: usize,
    old: u64,
    new: u64,
    success: c_int,
    failure: c_int,
) -> u64 {
    memory::compare_exchange(address, old, new, order(success), order(failure))
}

#[unsafe(no_mangle)]
extern "C" fn machine_fence(c_order: c_int) {
    fence(order(c_order));
}

#[unsafe(no_mangle)]
extern "C" fn machine_compiler_fence(c_order: c_int) {
    compiler_fence(order(c_order));
}
