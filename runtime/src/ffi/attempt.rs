//! Attempts. A function that gives false has rolled the attempt back, and C restarts it.

use crate::lock::Lock;
use crate::os::PosixMutex;
use crate::section::{self, Run};
use crate::stm::{Attempted, Cause, Literal, Nested, Signal, Tx};
use crate::thread::Thread;

const LOCK_OBSTACLE: Literal = Literal::new(c"a lock or condition that a transaction cannot stand in for");

#[cold]
fn fail(tx: &Tx, cause: Cause, what: Literal, at: Literal) {
    // SAFETY: the runner's frame outlives the attempt, and C does not touch it meanwhile.
    let run = unsafe { &mut *tx.run.get() };
    section::roll_back(tx, run, cause, what, at);
    // The action runs outside the region, so it may take the region's lock.
    tx.seat().filter(|_| run.has_undo).inspect(|seat| seat.give_up(tx.thread()));
}

#[unsafe(no_mangle)]
extern "C" fn __al_expect_undo(thread: &Thread) {
    // SAFETY: as in `fail`.
    thread.attempt().inspect(|tx| unsafe { (*tx.run.get()).has_undo = true });
}

#[inline]
fn survives(tx: &Tx, result: Attempted, at: Literal) -> bool {
    result.map_err(|cause| fail(tx, cause, LOCK_OBSTACLE, at)).is_ok()
}

#[unsafe(no_mangle)]
extern "C" fn __al_begin_quickly(thread: &'static Thread, run: &mut Run) -> Option<&'static Tx> {
    section::quick::begin(thread, run)
}

#[unsafe(no_mangle)]
extern "C" fn __al_commit_quickly(tx: &Tx, run: &Run) -> bool {
    section::quick::commit(tx, run)
}

#[unsafe(no_mangle)]
extern "C" fn __al_begin(thread: &'static Thread, run: &mut Run) -> Option<&'static Tx> {
    section::begin(thread, run)
}

#[repr(C)]
enum Ending {
    RolledBack,
    Committed,
    CommittedWithActions,
}

#[unsafe(no_mangle)]
extern "C" fn __al_commit(tx: &Tx) -> Ending {
    // SAFETY: as in `fail`.
    let result = section::commit(tx, unsafe { &*tx.run.get() });
    match (survives(tx, result, Literal::NONE), tx.thread().actions.are_pending()) {
        (false, _) => Ending::RolledBack,
        (true, false) => Ending::Committed,
        (true, true) => Ending::CommittedWithActions,
    }
}

#[unsafe(no_mangle)]
extern "C" fn __al_fail_irrevocably(tx: &Tx, what: Literal, at: Literal) {
    fail(tx, Cause::Irrevocable, what, at);
}

#[unsafe(no_mangle)]
extern "C" fn __al_fail_to_read(tx: &Tx) {
    fail(tx, Cause::ReaderWrote, Literal::NONE, Literal::NONE);
}

#[unsafe(no_mangle)]
extern "C" fn __al_fail_for_memory(tx: &Tx) {
    fail(tx, Cause::Memory, Literal::NONE, Literal::NONE);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_try_read(tx: &Tx, copy: *mut u8, shared: usize, size: usize, at: Literal) -> bool {
    // SAFETY: the section's own access, on a consistent view.
    survives(tx, unsafe { tx.read(copy, shared, size, at) }, at)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_try_write(
    tx: &Tx,
    shared: usize,
    copy: *const u8,
    size: usize,
    at: Literal,
) -> bool {
    // SAFETY: the section's own access, on a consistent view.
    survives(tx, unsafe { tx.write(shared, copy, size, at) }, at)
}

/// `struct loaded` in C.
#[repr(C)]
struct Loaded {
    value: u64,
    found: bool,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_load_scalar(tx: &Tx, shared: usize, size: usize) -> Loaded {
    // SAFETY: the section's own access, on a consistent view.
    let value = unsafe { tx.load_scalar(shared, size) };
    Loaded { value: value.unwrap_or(0), found: value.is_some() }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_store_scalar(tx: &Tx, shared: usize, value: u64, size: usize) -> bool {
    // SAFETY: the section's own access, on a consistent view. The inline path sees to frames.
    unsafe { tx.store_scalar(shared, value, size) }
}

#[unsafe(no_mangle)]
extern "C" fn __al_is_private(tx: &Tx, address: usize) -> bool {
    tx.is_private(address)
}

#[unsafe(no_mangle)]
extern "C" fn __al_try_poll(tx: &Tx) -> bool {
    survives(tx, section::inject_abort(tx, 256).and_then(|()| tx.poll()), Literal::NONE)
}

#[unsafe(no_mangle)]
extern "C" fn __al_adopt(tx: &Tx, block: usize, size: usize) {
    tx.adopt(block, size);
}

#[unsafe(no_mangle)]
extern "C" fn __al_try_free(tx: &Tx) -> bool {
    survives(tx, tx.may_defer_free(), Literal::NONE)
}

/// # Safety
/// The address must be that of a lock of this kind.
unsafe fn nested(lock: usize, posix: bool) -> Nested {
    // SAFETY: the caller's promise. The attempt's slot keeps the lock from being freed.
    unsafe {
        if posix { Nested::Posix(PosixMutex::at(lock)) } else { Nested::Adaptive(&*(lock as *const Lock)) }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_try_nested_lock(tx: &Tx, lock: usize, posix: bool, at: Literal) -> bool {
    // SAFETY: the section passed such a lock.
    survives(tx, tx.lock(unsafe { nested(lock, posix) }).and_then(|()| section::inject_abort(tx, 32)), at)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_try_nested_unlock(tx: &Tx, lock: usize, posix: bool, at: Literal) -> bool {
    // SAFETY: the section passed such a lock.
    survives(tx, tx.unlock(unsafe { nested(lock, posix) }), at)
}

#[unsafe(no_mangle)]
extern "C" fn __al_try_destroy(tx: &Tx, lock: &'static Lock, at: Literal) -> bool {
    survives(tx, tx.destroy_lock(lock), at)
}

#[unsafe(no_mangle)]
extern "C" fn __al_try_signal(tx: &Tx, condition: usize, posix: bool, all: bool, at: Literal) -> bool {
    survives(tx, tx.signal(Signal { condition, posix, all }), at)
}

#[unsafe(no_mangle)]
extern "C" fn __al_sample_begin(tx: &Tx) {
    section::start_sample(tx.thread());
}

#[unsafe(no_mangle)]
extern "C" fn __al_sample_end(tx: &Tx) {
    section::end_sample(tx.thread());
}

super::hide!(
    __al_begin_quickly,
    __al_commit_quickly,
    __al_begin,
    __al_commit,
    __al_expect_undo,
    __al_fail_irrevocably,
    __al_fail_to_read,
    __al_fail_for_memory,
    __al_try_read,
    __al_try_write,
    __al_load_scalar,
    __al_store_scalar,
    __al_is_private,
    __al_try_poll,
    __al_adopt,
    __al_try_free,
    __al_try_nested_lock,
    __al_try_nested_unlock,
    __al_try_destroy,
    __al_try_signal,
    __al_sample_begin,
    __al_sample_end,
);
