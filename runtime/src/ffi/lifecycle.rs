//! The process, its modules and its threads.

use crate::lock::Lock;
use crate::os::{self, Lossy};
use crate::process::Process;
use crate::registry::{Clones, Module};
use crate::section;
use crate::stats;
use crate::stm::Tx;
use crate::thread::Thread;
use core::cell::UnsafeCell;
use core::ffi::{c_char, c_int};
use core::mem::MaybeUninit;

#[repr(transparent)]
struct Storage(UnsafeCell<MaybeUninit<Process>>);

// SAFETY: after `__al_start_process`, threads share only its atomics and what those guard.
unsafe impl Sync for Storage {}

/// Only that of the first module is used.
#[unsafe(no_mangle)]
static __al_process_storage: Storage = Storage(UnsafeCell::new(MaybeUninit::zeroed()));

unsafe extern "C" {
    safe fn strerror(error: c_int) -> *const c_char;
}

#[unsafe(no_mangle)]
extern "C" fn __al_start_process(process: &mut Process, thread_sanitizer: bool, address_sanitizer: bool) {
    process.config.thread_sanitizer = thread_sanitizer;
    process.config.address_sanitizer = address_sanitizer;
    process.config.read_environment();
    process.statistics.restart();
    process.has_barriers = os::enable_barriers();
}

#[unsafe(no_mangle)]
extern "C" fn __al_start_module(process: &Process, module: &'static Module) {
    process.registry.add(module);
}

#[unsafe(no_mangle)]
extern "C" fn __al_end_module(process: &Process) {
    let path = process.config.statistics_path.as_bytes();
    if process.registry.end_module()
        && process.config.statistics
        && let Err(error) = stats::write(process, path)
    {
        // SAFETY: strerror gives a C string, which lasts until its next call.
        let reason = Lossy(unsafe { os::text(strerror(error)) }.unwrap_or_default());
        os::warn(format_args!("cannot write AL_STATS to {}: {reason}", Lossy(path)));
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_write_statistics(process: &Process, path: *const c_char) -> c_int {
    const EINVAL: c_int = 22;
    // SAFETY: the program passes a C string, or null.
    unsafe { os::text(path) }.map_or(EINVAL, |path| stats::write(process, path).err().unwrap_or(0))
}

#[unsafe(no_mangle)]
extern "C" fn __al_count_from_the_start(process: &Process) {
    process.statistics.turn_on();
}

#[unsafe(no_mangle)]
extern "C" fn __al_start_thread(process: &'static Process) -> &'static Thread {
    process.roster.claim(process)
}

/// False if there is no memory to remember the link, which must then not be set.
#[unsafe(no_mangle)]
extern "C" fn __al_link_thread(thread: &Thread, link: *mut *const Thread) -> bool {
    thread.links.push(link)
}

#[unsafe(no_mangle)]
extern "C" fn __al_transaction(thread: &Thread) -> Option<&'static Tx> {
    thread.tx.get()
}

/// Calls `before_release` for each section inside the outermost.
#[unsafe(no_mangle)]
extern "C" fn __al_abandon_sections(thread: &Thread, before_release: extern "C" fn(&Lock)) -> bool {
    thread.inner.iter().filter(|lock| lock.is_held_by(thread)).for_each(|lock| before_release(lock));
    section::abandon(thread)
}

/// False if the thread still holds a lock: its descriptor must then not become another's.
#[unsafe(no_mangle)]
extern "C" fn __al_end_thread(thread: &Thread, detached: *const Thread) -> bool {
    if thread.explicit_holds.get() > 0 {
        return false;
    }
    // SAFETY: each link is a thread-local variable of this thread, in a module that stays loaded.
    thread.links.iter().for_each(|link| unsafe { link.write(detached) });
    thread.finish();
    true
}

#[unsafe(no_mangle)]
extern "C" fn __al_before_fork(thread: &Thread) {
    thread.process().before_fork(thread);
}

#[unsafe(no_mangle)]
extern "C" fn __al_after_fork(thread: &Thread, in_child: bool) {
    if in_child {
        thread.process().after_fork_in_child(thread)
    } else {
        thread.process().after_fork_in_parent()
    }
}

#[unsafe(no_mangle)]
extern "C" fn __al_find_clones(tx: &Tx, function: usize) -> Option<&'static Clones> {
    tx.thread().process().registry.find(function)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __al_die(message: *const c_char) -> ! {
    // SAFETY: C passes a literal.
    os::die(format_args!("{}", Lossy(unsafe { os::text(message) }.unwrap_or_default())))
}

super::hide!(
    __al_process_storage,
    __al_start_process,
    __al_start_module,
    __al_end_module,
    __al_write_statistics,
    __al_count_from_the_start,
    __al_start_thread,
    __al_link_thread,
    __al_transaction,
    __al_abandon_sections,
    __al_end_thread,
    __al_before_fork,
    __al_after_fork,
    __al_find_clones,
    __al_die,
);
