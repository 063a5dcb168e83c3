//! Time, and ways to let it pass.

use super::{keeping_errno, number, system_call};
use crate::sync::AtomicU32;
use core::ffi::c_int;

const CLOCK_MONOTONIC: c_int = 1;
const FUTEX_WAIT_PRIVATE: usize = 128;
const FUTEX_WAKE_PRIVATE: usize = 129;
const MEMBARRIER_PRIVATE_EXPEDITED: usize = 8;
const MEMBARRIER_REGISTER_PRIVATE_EXPEDITED: usize = 16;
const SECOND: u64 = 1_000_000_000;

#[repr(C)]
struct Timespec {
    seconds: u64,
    nanoseconds: u64,
}

unsafe extern "C" {
    safe fn clock_gettime(clock: c_int, time: &mut Timespec) -> c_int;
    safe fn sched_yield() -> c_int;
}

/// Nanoseconds on the monotonic clock, as all times in the runtime are.
pub fn now() -> u64 {
    let mut time = Timespec { seconds: 0, nanoseconds: 0 };
    clock_gettime(CLOCK_MONOTONIC, &mut time);
    time.seconds * SECOND + time.nanoseconds
}

/// One step of a busy wait. Gives the time after it.
pub fn pause() -> u64 {
    core::hint::spin_loop();
    now()
}

pub fn yield_core() {
    keeping_errno(|| sched_yield());
}

/// Sleeps until woken, if the word has this value. May return for no reason.
pub fn sleep_while(word: &AtomicU32, value: u32, timeout: Option<u64>) {
    let timeout = timeout.map(|time| Timespec { seconds: time / SECOND, nanoseconds: time % SECOND });
    let timeout = timeout.as_ref().map_or(0, |timeout| timeout as *const Timespec as usize);
    let arguments = [word.as_ptr() as usize, FUTEX_WAIT_PRIVATE, value as usize, timeout];
    // SAFETY: both addresses are valid. Every error means "look again", as success does.
    let _ = unsafe { system_call(number::FUTEX, arguments) };
}

pub fn wake_all(word: &AtomicU32) {
    let arguments = [word.as_ptr() as usize, FUTEX_WAKE_PRIVATE, i32::MAX as usize, 0];
    // SAFETY: the address is valid.
    let _ = unsafe { system_call(number::FUTEX, arguments) };
}

pub fn nap(time: u64) {
    sleep_while(&AtomicU32::new(0), 0, Some(time));
}

/// Best called while the process has one thread: later it takes milliseconds.
pub fn enable_barriers() -> bool {
    // SAFETY: membarrier takes no addresses.
    unsafe { system_call(number::MEMBARRIER, [MEMBARRIER_REGISTER_PRIVATE_EXPEDITED, 0, 0, 0]) }.is_ok()
}

/// Makes every thread of the process execute a full fence. False if the kernel will not.
pub fn barrier_everywhere() -> bool {
    // SAFETY: membarrier takes no addresses.
    unsafe { system_call(number::MEMBARRIER, [MEMBARRIER_PRIVATE_EXPEDITED, 0, 0, 0]) }.is_ok()
}
