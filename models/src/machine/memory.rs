//! Shared memory: a loom atomic for each address that is used as one.
//!
//! The runtime's structures start as zero bytes and C knows their layout, so loom's atomics cannot
//! be inside them. They stand beside them, and the real bytes stay zero.

use super::{MOST_THREADS, this_thread};
use loom::sync::atomic::AtomicU64;
use std::cell::RefCell;
use std::convert::identity;
use std::ops::Range;
use std::sync::atomic::Ordering::{self, AcqRel, Relaxed, SeqCst};

/// They are made before the threads start, since loom counts making one as a plain write.
const SUPPLY: usize = 128;

#[derive(Clone, Copy)]
struct Atomic(*mut AtomicU64);

impl Atomic {
    fn get(self) -> &'static AtomicU64 {
        // SAFETY: the supply lasts as long as the execution.
        unsafe { &*self.0 }
    }
}

struct Location {
    address: usize,
    value: Atomic,
    latest_value: u64,
    /// loom reorders a write only with the latest access, so a thread that loads and then writes
    /// would hide another's load. That load and the write both touch a witness, which loom sees.
    witnesses: [Option<Atomic>; MOST_THREADS],
    loaded_since_write: [bool; MOST_THREADS],
    latest_thread: usize,
}

#[derive(Default)]
struct Memory {
    supply: Vec<AtomicU64>,
    used: usize,
    locations: Vec<Location>,
    freed: Vec<Range<usize>>,
    threads: usize,
    stale_loads_left: usize,
    in_step: bool,
}

thread_local!(static MEMORY: RefCell<Memory> = RefCell::default());

fn fresh(supply: &mut Vec<AtomicU64>, used: &mut usize) -> Atomic {
    assert!(*used < supply.len(), "the machine needs a larger supply");
    *used += 1;
    Atomic(supply.as_mut_ptr().wrapping_add(*used - 1))
}

/// Other threads may run at any step on an atomic, so `look` takes none.
fn at<T>(address: usize, look: impl FnOnce(&mut Location, &mut dyn FnMut() -> Atomic) -> T) -> T {
    MEMORY.with_borrow_mut(|Memory { supply, used, locations, freed, .. }| {
        assert!(!freed.iter().any(|block| block.contains(&address)), "use after free");
        let index = locations.iter().position(|known| known.address == address).unwrap_or_else(|| {
            let (latest_value, witnesses, loaded_since_write, latest_thread) = Default::default();
            let value = fresh(supply, used);
            locations.push(Location {
                address,
                value,
                latest_value,
                witnesses,
                loaded_since_write,
                latest_thread,
            });
            locations.len() - 1
        });
        look(&mut locations[index], &mut || fresh(supply, used))
    })
}

pub fn reset(stale_loads: usize) {
    let supply = (0..SUPPLY).map(|_| AtomicU64::new(0)).collect();
    MEMORY.set(Memory { supply, threads: 1, stale_loads_left: stale_loads, ..Memory::default() });
}

pub fn set_threads(count: usize) {
    MEMORY.with_borrow_mut(|memory| memory.threads = count);
}

/// From now on threads take turns at each write, as if they ran side by side at one speed.
pub fn run_in_step() {
    MEMORY.with_borrow_mut(|memory| memory.in_step = true);
}

fn threads() -> usize {
    MEMORY.with_borrow(|memory| memory.threads)
}

/// May give any value that the ordering allows, however stale.
pub fn load(address: usize, order: Ordering) -> u64 {
    let is_shared = threads() > 1;
    // Starting the runtime looks at hundreds of empty lists.
    if !is_shared
        && MEMORY.with_borrow(|memory| memory.locations.iter().all(|known| known.address != address))
    {
        return 0;
    }
    let thread = this_thread();
    if is_shared {
        let witness = at(address, |location, fresh| *location.witnesses[thread].get_or_insert_with(fresh));
        witness.get().swap(0, Relaxed);
    }
    let value = at(address, |location, _| location.value).get().load(order);
    let is_stale = at(address, |location, _| {
        location.loaded_since_write[thread] = is_shared;
        location.latest_thread = thread;
        value != location.latest_value
    });
    if is_stale {
        count_stale_load();
    }
    value
}

/// loom bounds only preemptions. An execution with too many stale loads runs on, but is not varied.
fn count_stale_load() {
    MEMORY.with_borrow_mut(|memory| match memory.stale_loads_left.checked_sub(1) {
        Some(left) => memory.stale_loads_left = left,
        None => loom::skip_branch(),
    });
}

/// Runs a read-modify-write `operation`, which has this `effect` on the value. Gives the old value.
pub fn update(
    address: usize,
    operation: impl FnOnce(&AtomicU64) -> u64,
    effect: impl FnOnce(u64) -> u64,
) -> u64 {
    if MEMORY.with_borrow(|memory| memory.in_step) {
        loom::thread::yield_now();
    }
    let thread = this_thread();
    let (value, hidden) = at(address, |location, _| {
        let hidden: [_; MOST_THREADS] = std::array::from_fn(|other| {
            let is_hidden = other != thread && other != location.latest_thread;
            location.witnesses[other].filter(|_| is_hidden && location.loaded_since_write[other])
        });
        (location.value, hidden)
    });
    for witness in hidden.into_iter().flatten() {
        witness.get().swap(0, Relaxed);
    }
    let old = operation(value.get());
    at(address, |location, _| {
        location.latest_value = effect(old);
        location.loaded_since_write = Default::default();
        location.latest_thread = thread;
    });
    old
}

pub fn swap(address: usize, value: u64, order: Ordering) -> u64 {
    update(address, |atomic| atomic.swap(value, order), |_| value)
}

/// Gives the old value.
pub fn compare_exchange(
    address: usize,
    expected: u64,
    new: u64,
    success: Ordering,
    failure: Ordering,
) -> u64 {
    let operation = |atomic: &AtomicU64| {
        atomic.compare_exchange(expected, new, success, failure).unwrap_or_else(identity)
    };
    update(address, operation, |old| if old == expected { new } else { old })
}

/// A swap, since loom may put a plain store before a read-modify-write that read what it replaced.
pub fn store(address: usize, value: u64, order: Ordering) {
    swap(address, value, order);
}

/// The value as the kernel reads it, of a word narrower than 64 bits.
pub fn latest(address: usize) -> u64 {
    compare_exchange(address, u64::MAX, 0, Relaxed, Relaxed)
}

/// A plain read. loom reports it unless every write is ordered before or after it.
pub fn read(address: usize) -> u64 {
    // SAFETY: loom checks for the race.
    unsafe { at(address, |location, _| location.value).get().unsync_load() }
}

/// A plain write. loom reports it unless every other access is ordered before or after it.
pub fn write(address: usize, value: u64) {
    at(address, |location, _| location.latest_value = value);
    // SAFETY: no other thread runs meanwhile, and one that has stopped in a step only holds a handle.
    unsafe { &mut *at(address, |location, _| location.value).0 }.with_mut(|old| *old = value);
}

/// Earlier accesses must happen before this, and later ones are reported.
pub fn free(block: Range<usize>) {
    let used: Vec<_> =
        MEMORY.with_borrow(|memory| memory.locations.iter().map(|known| known.address).collect());
    used.into_iter().filter(|address| block.contains(address)).for_each(|address| write(address, 0));
    MEMORY.with_borrow_mut(|memory| memory.freed.push(block));
}

/// The point in a thread at which a `membarrier` can interrupt it. It is ordered with every
/// `heavy_fence`, one way or the other, and with no other light fence.
pub fn light_fence() {
    interrupt(this_thread());
}

pub fn heavy_fence() {
    loom::sync::atomic::fence(SeqCst);
    (0..threads()).filter(|&other| other != this_thread()).for_each(interrupt);
}

fn interrupt(thread: usize) {
    // No object has so low an address.
    swap(thread, 0, AcqRel);
}
