//! glibc's default mutex and read-write lock, with the fields that the runtime looks at.

use super::{kernel, memory};
use std::ffi::c_int;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

const OWNER: usize = 8;
const AWAITED: u64 = 2;

const CURRENT_WRITER: usize = 24;
const WRITER: u64 = 2;
const READER: u64 = 8;

fn own(field: usize) -> c_int {
    memory::store(field, kernel::thread_id() as u64, Relaxed);
    0
}

fn disown(field: usize) {
    assert_eq!(memory::swap(field, 0, Relaxed), kernel::thread_id() as u64, "only its owner unlocks a lock");
}

#[unsafe(export_name = "machine_pthread_mutex_trylock")]
extern "C" fn try_lock(mutex: usize) -> c_int {
    if memory::compare_exchange(mutex, 0, 1, Acquire, Relaxed) == 0 {
        own(mutex + OWNER)
    } else {
        libc::EBUSY
    }
}

#[unsafe(export_name = "machine_pthread_mutex_lock")]
pub extern "C" fn lock(mutex: usize) -> c_int {
    if try_lock(mutex) == 0 {
        return 0;
    }
    while memory::swap(mutex, AWAITED, Acquire) != 0 {
        kernel::sleep_while(mutex, AWAITED as u32);
    }
    own(mutex + OWNER)
}

#[unsafe(export_name = "machine_pthread_mutex_unlock")]
pub extern "C" fn unlock(mutex: usize) -> c_int {
    disown(mutex + OWNER);
    if memory::swap(mutex, 0, Release) == AWAITED {
        kernel::wake_sleepers(mutex, 1);
    }
    0
}

/// Adds `amount` to the state unless that has one of the `obstacles`. Otherwise gives the state.
fn try_add(rwlock: usize, amount: u64, obstacles: u64) -> Result<(), u64> {
    let mut expected = 0;
    loop {
        match memory::compare_exchange(rwlock, expected, expected + amount, Acquire, Relaxed) {
            found if found == expected => return Ok(()),
            found if found & obstacles != 0 => return Err(found),
            found => expected = found,
        }
    }
}

fn add(rwlock: usize, amount: u64, obstacles: u64) {
    while let Err(state) = try_add(rwlock, amount, obstacles) {
        kernel::sleep_while(rwlock, state as u32);
    }
}

#[unsafe(export_name = "machine_pthread_rwlock_tryrdlock")]
extern "C" fn try_lock_to_read(rwlock: usize) -> c_int {
    try_add(rwlock, READER, WRITER).map_or(libc::EBUSY, |()| 0)
}

#[unsafe(export_name = "machine_pthread_rwlock_trywrlock")]
extern "C" fn try_lock_to_write(rwlock: usize) -> c_int {
    try_add(rwlock, WRITER, !0).map_or(libc::EBUSY, |()| own(rwlock + CURRENT_WRITER))
}

#[unsafe(export_name = "machine_pthread_rwlock_rdlock")]
pub extern "C" fn lock_to_read(rwlock: usize) -> c_int {
    add(rwlock, READER, WRITER);
    0
}

#[unsafe(export_name = "machine_pthread_rwlock_wrlock")]
pub extern "C" fn lock_to_write(rwlock: usize) -> c_int {
    add(rwlock, WRITER, !0);
    own(rwlock + CURRENT_WRITER)
}

#[unsafe(export_name = "machine_pthread_rwlock_unlock")]
pub extern "C" fn unlock_rwlock(rwlock: usize) -> c_int {
    let is_writer = memory::load(rwlock + CURRENT_WRITER, Relaxed) == kernel::thread_id() as u64;
    if is_writer {
        disown(rwlock + CURRENT_WRITER);
    }
    let amount = if is_writer { WRITER } else { READER };
    let old =
        memory::update(rwlock, |state| state.fetch_sub(amount, Release), |old| old.wrapping_sub(amount));
    assert_eq!(old == WRITER, is_writer, "a read-write lock is unlocked as it was locked");
    kernel::wake_sleepers(rwlock, usize::MAX);
    0
}
