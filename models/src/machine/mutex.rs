//! A default `pthread_mutex_t`, with the two fields of glibc's that the runtime relies on.

use super::{kernel, memory};
use std::ffi::c_int;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

const OWNER: usize = 8;

pub fn lock(mutex: usize) {
    while machine_pthread_mutex_trylock(mutex) != 0 {
        kernel::sleep_while(mutex, 1);
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn machine_pthread_mutex_trylock(mutex: usize) -> c_int {
    if memory::compare_exchange(mutex, 0, 1, Acquire, Relaxed) != 0 {
        return libc::EBUSY;
    }
    memory::store(mutex + OWNER, kernel::thread_id() as u64, Relaxed);
    0
}

#[unsafe(no_mangle)]
pub extern "C" fn machine_pthread_mutex_unlock(mutex: usize) -> c_int {
    let owner = memory::swap(mutex + OWNER, 0, Relaxed);
    assert_eq!(owner, kernel::thread_id() as u64, "only its owner unlocks a mutex");
    memory::store(mutex, 0, Release);
    kernel::wake_sleepers(mutex, usize::MAX);
    0
}
