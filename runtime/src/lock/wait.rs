//! Waiting for a lock that is taken.
//!
//! A newcomer spins briefly, and then queues. Only the first in the queue looks at the lock; the
//! others sleep and cost the holder nothing. The first spins while sections go by, sleeps while
//! one lasts, and once it has been first for `FAIR_TURN` has the lock handed over. So a thread
//! waits for at most that and two sections per thread ahead of it.

use super::{Got, Lock, Want, Word};
use crate::os;
use crate::policy::Mode;
use crate::thread::Thread;
use crate::watch;
use core::cell::Cell;

/// How long a newcomer spins, and how long a section lasts before the first in the queue sleeps.
const SPIN: u64 = 25_000;
/// The time between looks at a mutex doubles from the first to the last. Each look costs the
/// holder a cache miss.
const FIRST_GAP: u64 = 400;
const LAST_GAP: u64 = 8_000;
/// What it costs to move a lock and its data to another core. Threads that come back sooner than
/// this get more done by taking turns than by interleaving.
const MOVE_COST: u64 = 300;
/// The length of such a turn, and of one that ends with waking a sleeper.
const SHORT_TURN: u64 = 60_000;
const FAIR_TURN: u64 = 500_000;
/// A sleeper that is woken for another lock's sake rests this long, at most, before it asks again.
const LONGEST_REST: u64 = 1_000_000;

/// When the thread's last wait ended, and how many sections it had entered by then.
pub struct Tenure {
    since: Cell<u64>,
    entries: Cell<u64>,
}

impl Tenure {
    pub fn since(&self) -> u64 {
        self.since.get()
    }

    /// Whether the thread has been entering sections back to back.
    pub fn is_hasty(&self, thread: &Thread, now: u64) -> bool {
        (thread.entries.get() - self.entries.get()) * MOVE_COST > now - self.since.get()
    }

    pub fn renew(&self, thread: &Thread, now: u64) {
        self.since.set(now);
        self.entries.set(thread.entries.get());
    }
}

struct Wait<'a> {
    lock: &'a Lock,
    thread: &'static Thread,
    want: Want,
    /// This thread has itself been entering sections back to back.
    hasty: bool,
    now: u64,
    gap: u64,
    count: u32,
}

/// What happened between two looks.
#[derive(PartialEq)]
enum Traffic {
    Still,
    Moving,
    /// A turn is under way, and this thread would take one too.
    Turn,
}

/// Gives what it got, and how long that took. A lock that it holds may still have attempts.
#[cold]
pub fn contend(lock: &Lock, thread: &'static Thread, want: Want) -> (Got, u64) {
    let (start, tenure) = (os::now(), &thread.tenure);
    let hasty = tenure.is_hasty(thread, start);
    let mut wait = Wait { lock, thread, want, hasty, now: start, gap: FIRST_GAP, count: lock.count() };
    let got = wait.as_newcomer().unwrap_or_else(|| wait.in_queue());
    tenure.renew(thread, wait.now);
    (got, (wait.now - start).max(1))
}

impl Wait<'_> {
    fn look_again(&mut self) -> (Word, Traffic) {
        let before = self.now;
        while self.now < before + self.gap {
            self.now = os::pause();
        }
        let (word, count) = (self.lock.word(), self.lock.count());
        let entries = u64::from(count.wrapping_sub(core::mem::replace(&mut self.count, count)));
        let is_mutex = word.mode() == Mode::Mutex;
        // An open lock's holders are rare, and everybody is waiting for them.
        self.gap = if is_mutex { (2 * self.gap).clamp(FIRST_GAP, LAST_GAP) } else { 1 };
        let traffic = match entries {
            0 => Traffic::Still,
            2.. if is_mutex && self.hasty && entries * MOVE_COST > self.now - before => Traffic::Turn,
            _ => Traffic::Moving,
        };
        (word, traffic)
    }

    fn as_newcomer(&mut self) -> Option<Got> {
        let deadline = self.now + self.thread.process().spin_time(SPIN);
        if self.lock.word().mode() != Mode::Mutex {
            self.gap = 1;
        }
        while self.now < deadline {
            let (word, traffic) = self.look_again();
            if traffic == Traffic::Turn {
                break;
            }
            if let Some(got) = self.lock.try_once(self.thread, self.want, word, false) {
                return Some(got);
            }
        }
        None
    }

    fn in_queue(&mut self) -> Got {
        let (queues, waiter) = (&self.thread.process().queues, &self.thread.waiter);
        let is_first = {
            let queue = queues.lock(self.lock.address());
            let is_first = queue.waiters().next().is_none();
            queue.push(waiter);
            is_first
        };
        if !is_first {
            waiter.sleep_until_called();
            (self.now, self.count) = (os::now(), self.lock.count());
        }
        let got = self.as_first(if is_first { SHORT_TURN } else { FAIR_TURN });
        let queue = queues.lock(self.lock.address());
        queue.remove(waiter);
        let sleeper = queue.waiters().next().filter(|next| next.call());
        drop(queue);
        sleeper.inspect(|next| next.wake());
        got
    }

    fn as_first(&mut self, turn: u64) -> Got {
        let spin = self.thread.process().spin_time(SPIN);
        let since = self.now;
        let (mut moved_at, mut rest) = (self.now, 0);
        loop {
            let (word, traffic) = self.look_again();
            let waited = self.now - since;
            if traffic != Traffic::Still {
                (moved_at, rest) = (self.now, 0);
            }
            if traffic == Traffic::Turn && waited < turn && spin > 0 {
                continue;
            }
            if let Some(got) = self.lock.try_once(self.thread, self.want, word, true) {
                return got;
            }
            if waited >= FAIR_TURN || traffic == Traffic::Turn {
                self.lock.ask_for_hand_over(word);
                self.gap = 1;
            }
            if self.now - moved_at >= spin {
                self.sleep(word, rest);
                rest = (2 * rest).clamp(SPIN, LONGEST_REST);
            }
        }
    }

    fn sleep(&mut self, seen: Word, rest: u64) {
        let Some(holder) = seen.owner() else { return };
        let Some(holder) = self.thread.process().roster.thread(holder) else {
            self.lock.misuse("waiting for", "it is not initialised, or has been overwritten")
        };
        if rest > 0 {
            os::nap(rest);
        }
        watch::sleep(holder, self.lock.address(), || self.lock.word().owner() == seen.owner());
        (self.now, self.gap) = (os::now(), 1);
    }
}
