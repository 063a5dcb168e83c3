//! Sections, and what the compiler makes of each operation in each of their clones.

use super::objects::{Object, machine_free};
use super::{Condition, Lock, Mutex, Ordinary, RwLock, Variable};
use crate::elision::Kind;
use crate::machine::{memory, mutex};
use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr::null;

/// The runtime gives up on attempts long before this.
const MOST_ATTEMPTS: u32 = 30;

type Tx = *mut c_void;
type At = *const c_char;
type Locals<'a> = &'a &'a dyn Fn(Code);

/// The clone that is running. Code outside sections is the same as a raw clone's.
#[derive(Clone, Copy)]
pub enum Code {
    Raw,
    Instrumented(Tx),
    Reading(Tx),
}

pub const OUTSIDE: Code = Code::Raw;

#[repr(C)]
struct Clones {
    instrumented: extern "C" fn(Tx, Locals) -> c_int,
    reading: extern "C" fn(Tx, Locals) -> c_int,
    raw: extern "C" fn(Locals),
}

// The pointers come only from the runtime, and the addresses only from `objects`.
#[expect(improper_ctypes, reason = "C only passes `Locals` on")]
unsafe extern "C" {
    safe fn program_section(lock: usize, clones: &Clones, locals: Locals);
    safe fn program_region(
        lock: usize,
        kind: c_int,
        held: &mut c_int,
        clones: &Clones,
        locals: Locals,
    ) -> bool;
    safe fn program_load(tx: Tx, address: usize) -> u64;
    safe fn program_store(tx: Tx, address: usize, value: u64);
    safe fn program_after_rollback(tx: Tx, action: extern "C" fn(usize));
    safe fn __al_must_write(tx: Tx) -> !;
    safe fn __al_irrevocable(tx: Tx, what: At, at: At) -> !;
    safe fn __al_poll_slowly(tx: Tx);
    safe fn __al_nested_enter(tx: Tx, lock: usize, at: At);
    safe fn __al_nested_leave(tx: Tx, lock: usize);
    safe fn al_lock(lock: usize);
    safe fn al_unlock(lock: usize);
    safe fn al_cond_signal(condition: usize) -> c_int;
    safe fn al_cond_broadcast(condition: usize) -> c_int;
    safe fn __al_tx_al_lock(tx: Tx, at: At, lock: usize);
    safe fn __al_tx_al_unlock(tx: Tx, at: At, lock: usize);
    safe fn __al_tx_pthread_mutex_lock(tx: Tx, at: At, mutex: usize) -> c_int;
    safe fn __al_tx_pthread_mutex_unlock(tx: Tx, at: At, mutex: usize) -> c_int;
    safe fn __al_tx_al_cond_signal(tx: Tx, at: At, condition: usize) -> c_int;
    safe fn __al_tx_al_cond_broadcast(tx: Tx, at: At, condition: usize) -> c_int;
    safe fn __al_tx_free(tx: Tx, at: At, block: usize);
}

/// Stands for the back-off: without it, loom would run all of the retries before the rival's next step.
extern "C" fn let_others_run(_: usize) {
    loom::thread::yield_now();
}

extern "C" fn instrumented(tx: Tx, body: Locals) -> c_int {
    program_after_rollback(tx, let_others_run);
    body(Code::Instrumented(tx));
    0
}

extern "C" fn reading(tx: Tx, body: Locals) -> c_int {
    body(Code::Reading(tx));
    0
}

extern "C" fn raw(body: Locals) {
    body(Code::Raw);
}

thread_local!(static COMMITS: Cell<u64> = const { Cell::new(0) });

/// Sections that have finished without their mutex, in all executions.
pub fn commits() -> u64 {
    COMMITS.get()
}

const CLONES: Clones = Clones { instrumented, reading, raw };

/// Has `runner` run `body`, and gives the last run's result. A restart jumps out of `body`, which
/// must therefore own nothing that has a destructor.
fn run<T: Copy>(body: impl Fn(Code) -> T, runner: impl FnOnce(Locals)) -> T {
    let (result, attempts) = (Cell::new(None), Cell::new(0));
    let body: &dyn Fn(Code) = &|code| {
        assert!(attempts.replace(attempts.get() + 1) < MOST_ATTEMPTS, "a section is retried for ever");
        result.set(Some((body(code), code)));
    };
    runner(&body);
    let (result, code) = result.get().expect("a section runs");
    COMMITS.set(COMMITS.get() + u64::from(!code.is_raw()));
    result
}

type Call = extern "C" fn(usize) -> c_int;

fn run_region<T: Copy>(lock: usize, kind: Kind, [take, release]: [Call; 2], body: impl Fn(Code) -> T) -> T {
    run(body, |body| {
        let mut held = 0;
        if program_region(lock, kind as c_int, &mut held, &CLONES, body) {
            if held == 0 {
                take(lock);
            }
            raw(body);
            release(lock);
        }
    })
}

impl Lock {
    /// `atomic (self) { body }`, outside transactions.
    pub fn atomic<T: Copy>(self, body: impl Fn(Code) -> T) -> T {
        run(body, |body| program_section(self.0, &CLONES, body))
    }
}

impl Mutex {
    /// From a lock to its unlock, under `-fal-elide-pthread`.
    pub fn region<T: Copy>(self, body: impl Fn(Code) -> T) -> T {
        run_region(self.0, Kind::Mutex, [mutex::lock, mutex::unlock], body)
    }
}

impl RwLock {
    pub fn read_region<T: Copy>(self, body: impl Fn(Code) -> T) -> T {
        run_region(self.0, Kind::Read, [mutex::lock_to_read, mutex::unlock_rwlock], body)
    }

    pub fn write_region<T: Copy>(self, body: impl Fn(Code) -> T) -> T {
        run_region(self.0, Kind::Write, [mutex::lock_to_write, mutex::unlock_rwlock], body)
    }
}

impl Code {
    /// The transaction, for a step that a reader cannot take.
    fn writer(self) -> Option<Tx> {
        match self {
            Self::Raw => None,
            Self::Instrumented(tx) => Some(tx),
            Self::Reading(tx) => __al_must_write(tx),
        }
    }

    pub fn is_raw(self) -> bool {
        matches!(self, Self::Raw)
    }

    pub fn get(self, variable: Variable) -> u64 {
        match self {
            Self::Instrumented(tx) => program_load(tx, variable.0),
            Self::Raw | Self::Reading(_) => memory::read(variable.0),
        }
    }

    pub fn set(self, variable: Variable, value: u64) {
        match self.writer() {
            Some(tx) => program_store(tx, variable.0, value),
            None => memory::write(variable.0, value),
        }
    }

    /// Gives the new value.
    pub fn increment(self, variable: Variable) -> u64 {
        let value = self.get(variable) + 1;
        self.set(variable, value);
        value
    }

    /// A back edge at which the fuel runs out.
    pub fn poll(self) {
        if let Self::Instrumented(tx) = self {
            __al_poll_slowly(tx);
        }
    }

    pub fn irrevocable(self) {
        if let Self::Instrumented(tx) | Self::Reading(tx) = self {
            __al_irrevocable(tx, null(), null());
        }
    }

    pub fn free(self, object: impl Object) {
        match self.writer() {
            Some(tx) => __al_tx_free(tx, null(), object.address()),
            None => machine_free(object.address()),
        }
    }

    pub fn nested<T: Copy>(self, lock: Lock, body: impl Fn(Code) -> T) -> T {
        let Some(tx) = self.writer() else { return lock.atomic(body) };
        __al_nested_enter(tx, lock.0, null());
        let result = body(self);
        __al_nested_leave(tx, lock.0);
        result
    }

    pub fn lock(self, lock: impl Into<Ordinary>) {
        match (self.writer(), lock.into()) {
            (Some(tx), Ordinary::Adaptive(lock)) => __al_tx_al_lock(tx, null(), lock.0),
            (Some(tx), Ordinary::Posix(mutex)) => _ = __al_tx_pthread_mutex_lock(tx, null(), mutex.0),
            (None, Ordinary::Adaptive(lock)) => al_lock(lock.0),
            (None, Ordinary::Posix(mutex)) => _ = mutex::lock(mutex.0),
        }
    }

    pub fn unlock(self, lock: impl Into<Ordinary>) {
        match (self.writer(), lock.into()) {
            (Some(tx), Ordinary::Adaptive(lock)) => __al_tx_al_unlock(tx, null(), lock.0),
            (Some(tx), Ordinary::Posix(mutex)) => _ = __al_tx_pthread_mutex_unlock(tx, null(), mutex.0),
            (None, Ordinary::Adaptive(lock)) => al_unlock(lock.0),
            (None, Ordinary::Posix(mutex)) => _ = mutex::unlock(mutex.0),
        }
    }

    /// Runs `body` between `lock` and `unlock`.
    pub fn holding<T>(self, lock: impl Into<Ordinary> + Copy, body: impl FnOnce() -> T) -> T {
        self.lock(lock);
        let result = body();
        self.unlock(lock);
        result
    }

    pub fn signal(self, condition: Condition) {
        match self.writer() {
            Some(tx) => __al_tx_al_cond_signal(tx, null(), condition.0),
            None => al_cond_signal(condition.0),
        };
    }

    pub fn broadcast(self, condition: Condition) {
        match self.writer() {
            Some(tx) => __al_tx_al_cond_broadcast(tx, null(), condition.0),
            None => al_cond_broadcast(condition.0),
        };
    }
}
