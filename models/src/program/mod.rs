//! What a C program has, for models to be written with. All of it goes through the runtime's C ABI.

mod objects;
mod section;

pub use objects::{Condition, Lock, Mutex, Object, Ordinary, RwLock, Variable};
pub use section::{Code, OUTSIDE, commits};

use crate::machine::{self, MOST_THREADS, kernel, pages};
use crate::process::Process;
use crate::stm::Tx;
use crate::thread::Thread;
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

/// How a program's locks run their sections.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Mutex,
    Stm,
    /// Transactions, with encounter-time locking.
    Encounter,
    Read,
}

unsafe extern "C" {
    fn __al_start_process(process: *mut c_void, thread_sanitizer: bool, address_sanitizer: bool);
    fn __al_start_thread(process: *mut c_void) -> *const c_void;
    fn __al_end_thread(thread: *const c_void, detached: *const c_void) -> bool;
    fn __al_before_fork(thread: *const c_void);
    fn __al_after_fork(thread: *const c_void, in_child: bool);
}

thread_local! {
    static PROCESS: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
    static DESCRIPTORS: [Cell<*const c_void>; MOST_THREADS] = Default::default();
}

#[unsafe(no_mangle)]
extern "C" fn __al_self_of_this_thread() -> *mut *const c_void {
    DESCRIPTORS.with(|all| all[machine::this_thread()].as_ptr())
}

fn descriptor() -> *const c_void {
    DESCRIPTORS.with(|all| all[machine::this_thread()].get())
}

/// Starts the runtime. A lock's mode is settled when it is made, so that models begin there.
pub fn start(mode: Mode) {
    let (regime, locking): (&CStr, &CStr) = match mode {
        Mode::Mutex => (c"mutex", c"commit"),
        Mode::Stm => (c"stm", c"commit"),
        Mode::Encounter => (c"stm", c"encounter"),
        Mode::Read => (c"read", c"commit"),
    };
    kernel::set_variable(c"AL_MODE", regime);
    kernel::set_variable(c"AL_STM", locking);
    // With two cores waiters spin before they sleep, and with one they do not. Both get run.
    kernel::set_cores(if mode == Mode::Mutex { 2 } else { 1 });
    PROCESS.set(pages::allocate(size_of::<Process>(), align_of::<Process>()) as _);
    // SAFETY: zero bytes are a process.
    unsafe { __al_start_process(PROCESS.get(), false, false) };
    prepare(0);
}

/// Does ahead what a thread's first section would, which would only multiply the executions.
fn prepare(number: usize) {
    // SAFETY: `start` has started the process, and a descriptor is a `Thread`.
    let thread = unsafe { &*__al_start_thread(PROCESS.get()).cast::<Thread>() };
    thread.process().cores();
    thread.plan_round(2);
    thread.kernel_id.store(kernel::id_of(number) as u32, Relaxed);
    assert!(Tx::of(thread).is_some_and(|tx| tx.equip(crate::policy::Mode::Stm)));
    DESCRIPTORS.with(|all| all[number].set(ptr::from_ref(thread).cast()));
}

/// Runs each of these on a thread of its own, and waits for them.
pub fn threads(bodies: &[&dyn Fn()]) {
    (1..bodies.len()).for_each(prepare);
    // SAFETY: the threads have ended before this returns.
    let bodies: &'static [&'static dyn Fn()] = unsafe { std::mem::transmute(bodies) };
    machine::run_threads(bodies.len(), |number| bodies[number]());
}

/// Runs `body` as a thread would that starts now, has never had a section, and then exits.
pub fn as_new_thread(body: impl FnOnce()) {
    let own = __al_self_of_this_thread();
    // SAFETY: the process has started, and the new descriptor is used only in between.
    unsafe {
        let old = own.replace(__al_start_thread(PROCESS.get()));
        body();
        assert!(__al_end_thread(own.replace(old), ptr::null()));
    }
}

/// Calls `copy` where the kernel would copy the process.
pub fn fork(copy: impl FnOnce()) {
    // SAFETY: the descriptor is this thread's.
    unsafe { __al_before_fork(descriptor()) };
    copy();
    // SAFETY: as above.
    unsafe { __al_after_fork(descriptor(), false) };
}
