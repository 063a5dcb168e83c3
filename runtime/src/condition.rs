//! `al_cond_t`. Waiters sleep in a queue, and never touch the variable once they are in it: POSIX
//! lets it be freed right after a broadcast. The sleep itself is in C, where it can be cancelled.

use crate::lock::Lock;
use crate::process::Process;
use crate::queue::Queue;
use crate::sync::{AtomicUsize, Relaxed};
use crate::thread::Thread;

/// Not 0 if the queue may have waiters. Relaxed throughout: it is written with the queue locked,
/// and a signal that must see a waiter is ordered after it by the waiter's own lock.
#[repr(C)]
pub struct Condition(AtomicUsize);

impl Condition {
    fn address(&self) -> usize {
        core::ptr::from_ref(self) as usize
    }

    /// Queues the thread, and releases the lock. Gives the holds to take back.
    pub fn start_waiting(&self, thread: &'static Thread, lock: &Lock) -> u32 {
        lock.expect_held(thread, "waiting on a condition with");
        let queue = queue_of(thread.process(), self.address());
        queue.push(&thread.waiter);
        thread.waiter.prepare_to_sleep();
        self.0.store(1, Relaxed);
        drop(queue);
        let holds = lock.holds();
        lock.release_all(thread);
        holds
    }

    pub fn signal(&self, process: &Process, all: bool) {
        if self.0.load(Relaxed) == 0 {
            return;
        }
        let queue = queue_of(process, self.address());
        // First, since a waiter may free the variable as soon as it is called.
        self.0.store(usize::from(!all && queue.waiters().nth(1).is_some()), Relaxed);
        if all {
            while let Some(waiter) = queue.waiters().next() {
                queue.remove(waiter);
                if waiter.call() {
                    waiter.wake();
                }
            }
        } else {
            call_first(queue);
        }
    }
}

/// The key is odd, and so no lock's: a cancelled waiter comes here after the variable may have been freed.
fn queue_of(process: &Process, condition: usize) -> Queue<'_> {
    process.queues.lock(condition | 1)
}

fn call_first(queue: Queue) {
    let sleeper =
        queue.waiters().next().inspect(|waiter| queue.remove(waiter)).filter(|waiter| waiter.call());
    drop(queue);
    sleeper.inspect(|waiter| waiter.wake());
}

/// Leaves the queue of the variable at `condition`, and takes the lock again. True if a signal came.
/// A thread that is being cancelled passes that signal on.
pub fn stop_waiting(
    thread: &'static Thread,
    condition: usize,
    lock: &Lock,
    holds: u32,
    cancelled: bool,
) -> bool {
    if cancelled || !thread.waiter.is_called() {
        let queue = queue_of(thread.process(), condition);
        if !thread.waiter.is_called() {
            queue.remove(&thread.waiter);
        } else if cancelled {
            call_first(queue);
        }
    }
    let signalled = thread.waiter.is_called();
    lock.acquire(thread);
    lock.set_holds(thread, holds);
    signalled
}
