//! System calls, the clock and the environment.

use super::{memory, this_thread};
use libc::{FUTEX_CMD_MASK, FUTEX_WAIT, FUTEX_WAIT_BITSET, FUTEX_WAKE, MEMBARRIER_CMD_PRIVATE_EXPEDITED};
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_char, c_int, c_long};

/// Each look at the clock moves it on by this many nanoseconds, so a busy wait has one round.
const TICK: i64 = 1_000_000;

thread_local! {
    static SLEEPERS: RefCell<Vec<(usize, loom::thread::Thread)>> = const { RefCell::new(Vec::new()) };
    static TIME: Cell<i64> = const { Cell::new(0) };
    static ENVIRONMENT: RefCell<Vec<(&'static CStr, &'static CStr)>> = const { RefCell::new(Vec::new()) };
    static CORES: Cell<u32> = const { Cell::new(1) };
}

pub fn reset() {
    TIME.set(0);
    ENVIRONMENT.take();
}

pub fn set_variable(name: &'static CStr, value: &'static CStr) {
    ENVIRONMENT.with_borrow_mut(|environment| environment.push((name, value)));
}

/// With one core the runtime never spins.
pub fn set_cores(cores: u32) {
    CORES.set(cores);
}

pub fn has_sleeper() -> bool {
    SLEEPERS.with_borrow(|sleepers| !sleepers.is_empty())
}

pub fn id_of(thread: usize) -> c_int {
    thread as c_int + 1
}

pub fn thread_id() -> c_int {
    id_of(this_thread())
}

/// Only a wake-up ends the sleep, so loom reports one that is lost as a deadlock.
pub fn sleep_while(address: usize, value: u32) {
    if memory::latest(address) == value.into() {
        SLEEPERS.with_borrow_mut(|sleepers| sleepers.push((address, loom::thread::current())));
        loom::thread::park();
    }
}

fn wake(address: usize, most: usize) {
    // Tells loom that the order of this and a sleep matters.
    memory::latest(address);
    wake_sleepers(address, most);
}

/// For a caller whose last step was a write to the address.
pub fn wake_sleepers(address: usize, most: usize) {
    SLEEPERS.with_borrow_mut(|sleepers| {
        sleepers
            .extract_if(.., |sleeper| sleeper.0 == address)
            .take(most)
            .for_each(|(_, thread)| thread.unpark());
    });
}

/// Linux passes integers to a variadic function as it does to this one.
#[unsafe(no_mangle)]
extern "C" fn machine_syscall(
    number: c_long,
    first: usize,
    second: usize,
    third: usize,
    fourth: usize,
) -> c_long {
    let fail = |error| {
        // SAFETY: libc gives each thread a valid errno.
        unsafe { libc::__errno_location().write(error) };
        -1
    };
    match (number, second as c_int & FUTEX_CMD_MASK) {
        (libc::SYS_futex, FUTEX_WAIT | FUTEX_WAIT_BITSET) if fourth != 0 => {
            loom::thread::yield_now();
            return fail(libc::ETIMEDOUT);
        }
        (libc::SYS_futex, FUTEX_WAIT | FUTEX_WAIT_BITSET) => sleep_while(first, third as u32),
        (libc::SYS_futex, FUTEX_WAKE) => wake(first, third as u32 as usize),
        (libc::SYS_membarrier, _) if first as c_int == MEMBARRIER_CMD_PRIVATE_EXPEDITED => {
            memory::heavy_fence()
        }
        (libc::SYS_membarrier, _) => {}
        (libc::SYS_gettid, _) => return thread_id().into(),
        // SAFETY: the runtime's message about a misuse, which is a valid buffer.
        (libc::SYS_write, _) => return unsafe { libc::syscall(number, first, second, third) },
        (libc::SYS_openat, _) => return fail(libc::ENOENT),
        _ => panic!("the machine has no system call {number} with {second}"),
    }
    0
}

#[unsafe(no_mangle)]
extern "C" fn machine_clock_gettime(_: c_int, time: &mut libc::timespec) -> c_int {
    TIME.set(TIME.get() + TICK);
    (time.tv_sec, time.tv_nsec) = (TIME.get() / 1_000_000_000, TIME.get() % 1_000_000_000);
    0
}

#[unsafe(no_mangle)]
extern "C" fn machine_sched_yield() -> c_int {
    0
}

#[unsafe(no_mangle)]
extern "C" fn machine_sched_getcpu() -> c_int {
    (this_thread() as u32 % CORES.get()) as c_int
}

#[unsafe(no_mangle)]
extern "C" fn machine_sched_getaffinity(_: c_int, _: usize, set: &mut u64) -> c_int {
    *set = (1 << CORES.get()) - 1;
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn machine_secure_getenv(name: *const c_char) -> *const c_char {
    // SAFETY: the runtime passes a C string.
    let name = unsafe { CStr::from_ptr(name) };
    let value =
        ENVIRONMENT.with_borrow(|known| known.iter().rfind(|known| known.0 == name).map(|known| known.1));
    value.map_or(std::ptr::null(), CStr::as_ptr)
}
