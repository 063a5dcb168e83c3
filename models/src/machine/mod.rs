//! A processor and a kernel, made of loom's parts. A process explores one model, and all of that
//! model's threads are coroutines of one real thread.

pub mod atomic;
pub mod kernel;
pub mod memory;
pub mod mutex;
pub mod pages;

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub const MOST_THREADS: usize = 4;
/// An execution with more steps than this is taken to be endless.
const MOST_STEPS: usize = 20_000;
/// No quick run comes near this. It ends the few deeper ones that would take hours.
const MOST_EXECUTIONS: usize = 200_000;

static FAULT: OnceLock<CString> = OnceLock::new();

loom::thread_local!(static THREAD: Cell<usize> = Cell::new(0));

/// Runs every execution of `model` that has at most `depth` preemptions and as many stale loads.
/// Gives their number.
pub fn explore(model: impl Fn() + Send + Sync + 'static, depth: usize, fault: Option<&str>) -> u64 {
    static EXECUTIONS: AtomicU64 = AtomicU64::new(0);
    FAULT.get_or_init(|| CString::new(fault.unwrap_or_default()).expect("a fault's name is text"));
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound = Some(depth);
    builder.max_branches = MOST_STEPS;
    builder.max_permutations = Some(MOST_EXECUTIONS);
    builder.check(move || {
        EXECUTIONS.fetch_add(1, Relaxed);
        pages::reset();
        memory::reset(depth);
        kernel::reset();
        model();
    });
    EXECUTIONS.swap(0, Relaxed)
}

pub fn this_thread() -> usize {
    THREAD.with(Cell::get)
}

/// Runs `body(0)` on this thread and the others on new ones, and waits for them all.
pub fn run_threads(count: usize, body: impl Fn(usize) + Clone + 'static) {
    memory::set_threads(count);
    let spawn = |number| {
        let body = body.clone();
        loom::thread::spawn(move || {
            THREAD.with(|thread| thread.set(number));
            body(number);
        })
    };
    let others: Vec<_> = (1..count).map(spawn).collect();
    body(0);
    others.into_iter().for_each(|thread| thread.join().expect("a panic ends the process"));
    memory::set_threads(1);
}

pub fn has_fault(name: &CStr) -> bool {
    FAULT.get().is_some_and(|fault| fault.as_c_str() == name)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn machine_has_fault(name: *const c_char) -> bool {
    // SAFETY: C passes a literal.
    has_fault(unsafe { CStr::from_ptr(name) })
}
