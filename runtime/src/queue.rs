//! First-in, first-out queues of sleeping threads, found by the address that they wait on.

use crate::os;
use crate::sync::{Acquire, AtomicU32, Padded, Relaxed, Release};
use core::cell::Cell;
use core::iter::successors;
use core::ptr;

const BUCKETS: usize = 128;
const BUCKET_SPINS: u32 = 64;

/// A thread's place in a queue. Its cells belong to whoever has locked the bucket.
#[repr(C)]
pub struct Waiter {
    /// `WAITING`, `ASLEEP` or `CALLED`. A condition wait sleeps on it from C.
    pub state: AtomicU32,
    key: Cell<usize>,
    next: Cell<Option<&'static Waiter>>,
    /// Where it went to sleep, and how often another has been let ahead of it.
    core: Cell<u32>,
    passed_over: Cell<u32>,
}

/// How often a waiter may be passed over.
const PATIENCE: u32 = 2;

const CALLED: u32 = 0;
const ASLEEP: u32 = 1;
const WAITING: u32 = 2;

impl Waiter {
    pub fn is_called(&self) -> bool {
        // Acquire: pairs with `call`.
        self.state.load(Acquire) == CALLED
    }

    /// From now on `call` makes a system call, and the thread may sleep while its state is not 0.
    pub fn prepare_to_sleep(&self) {
        // Relaxed: `is_called` follows.
        let _ = self.state.compare_exchange(WAITING, ASLEEP, Relaxed, Relaxed);
    }

    pub fn sleep_until_called(&self, spin: u64) {
        while !self.is_called() {
            self.prepare_to_sleep();
            os::sleep_while(&self.state, ASLEEP, None);
            let end = os::now() + spin;
            while !self.is_called() && os::pause() < end {}
        }
    }

    /// Gives a waiter a head start on its call, for which it spins a while. True if it needs `wake`.
    #[must_use]
    pub fn rouse(&self) -> bool {
        // Relaxed: it looks for its call when it wakes, and sleeps again if there is none.
        self.state.compare_exchange(ASLEEP, WAITING, Relaxed, Relaxed).is_ok()
    }

    /// Made with the bucket locked, so that it cannot land on the thread's next wait. True if the
    /// thread needs `wake`, which may come late.
    #[must_use]
    pub fn call(&self) -> bool {
        // Release: the thread sees what came before its call.
        self.state.swap(CALLED, Release) == ASLEEP
    }

    pub fn wake(&self) {
        os::wake_all(&self.state);
    }
}

struct Bucket {
    /// 0 free, 1 locked, 2 locked with sleepers.
    lock: AtomicU32,
    first: Cell<Option<&'static Waiter>>,
    last: Cell<Option<&'static Waiter>>,
}

pub struct Queues([Padded<Bucket>; BUCKETS]);

/// The queue of one address, locked.
pub struct Queue<'a> {
    bucket: &'a Bucket,
    key: usize,
}

impl Queues {
    pub fn lock(&self, key: usize) -> Queue<'_> {
        let bucket = &self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % BUCKETS];
        // Acquire, twice: pairs with the release in `drop`.
        let take = || bucket.lock.compare_exchange(0, 1, Acquire, Relaxed).is_ok();
        let take_after_pause = |_| {
            core::hint::spin_loop();
            bucket.lock.load(Relaxed) == 0 && take()
        };
        if !take() && !(0..BUCKET_SPINS).any(take_after_pause) {
            while bucket.lock.swap(2, Acquire) != 0 {
                os::sleep_while(&bucket.lock, 2, None);
            }
        }
        Queue { bucket, key }
    }

    /// In the child of a fork.
    pub fn reset(&self) {
        for bucket in &self.0 {
            // Relaxed: there is one thread.
            bucket.lock.store(0, Relaxed);
            bucket.first.set(None);
            bucket.last.set(None);
        }
    }
}

impl Queue<'_> {
    fn everyone(&self) -> impl Iterator<Item = &'static Waiter> {
        successors(self.bucket.first.get(), |waiter| waiter.next.get())
    }

    pub fn waiters(&self) -> impl Iterator<Item = &'static Waiter> {
        self.everyone().filter(|waiter| waiter.key.get() == self.key)
    }

    pub fn push(&self, waiter: &'static Waiter) {
        // Relaxed: the bucket's lock orders it.
        waiter.state.store(WAITING, Relaxed);
        waiter.key.set(self.key);
        waiter.next.set(None);
        waiter.core.set(os::current_core());
        waiter.passed_over.set(0);
        self.bucket
            .last
            .replace(Some(waiter))
            .map_or(&self.bucket.first, |last| &last.next)
            .set(Some(waiter));
    }

    /// By a thread that is about to sleep while the first is about to leave: makes a waiter that sleeps
    /// on this core the second, and gives it if it needs `wake`. It takes over this core, where a
    /// waiter that the new holder woke would often share the holder's, and cost it a system call.
    pub fn choose_successor(&self) -> Option<&'static Waiter> {
        let (first, here) = (self.waiters().next()?, os::current_core());
        let is_choice = |waiter: &&Waiter| waiter.core.get() == here || waiter.passed_over.get() == PATIENCE;
        let chosen = self.waiters().skip(1).find(is_choice).or(self.waiters().nth(1))?;
        for passed in self.waiters().skip(1).take_while(|&other| !ptr::eq(other, chosen)) {
            passed.passed_over.set(passed.passed_over.get() + 1);
        }
        self.remove(chosen);
        chosen.next.set(first.next.replace(Some(chosen)));
        if chosen.next.get().is_none() {
            self.bucket.last.set(Some(chosen));
        }
        chosen.rouse().then_some(chosen)
    }

    /// The waiter must be in this queue.
    pub fn remove(&self, waiter: &Waiter) {
        let before = self.everyone().take_while(|&other| !ptr::eq(other, waiter)).last();
        before.map_or(&self.bucket.first, |before| &before.next).set(waiter.next.get());
        if waiter.next.get().is_none() {
            self.bucket.last.set(before);
        }
    }
}

impl Drop for Queue<'_> {
    fn drop(&mut self) {
        // Release: publishes the changes to the queue.
        if self.bucket.lock.swap(0, Release) == 2 {
            os::wake_all(&self.bucket.lock);
        }
    }
}
