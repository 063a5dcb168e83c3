//! Waiting for a lock that is taken.
//!
//! A newcomer spins briefly, and then queues. Only the first in the queue looks at the lock; the
//! others sleep and cost the holder nothing. The first spins while sections go by, sleeps when
//! one lasts long, and once it has been first for a turn has the lock handed over. So a thread waits
//! for at most that and two sections per thread that goes ahead of it. Those are the ones that came
//! earlier and, twice at most, one that came later (`Queue::choose_successor`).

use super::{Got, Lock, Lookout, Want, Word};
use crate::os;
use crate::policy::Mode;
use crate::queue::Queue;
use crate::thread::Thread;
use crate::watch;

/// How long a thread spins before it queues or, as the first, before it offers its core to others.
const SPIN: u64 = 25_000;
/// A newcomer queues after so many looks in a row that suggest a turn. One that sleeps by mistake
/// may leave its core idle for milliseconds.
const SURE_SIGNS: u32 = 5;
const YIELDS: u32 = 3;
/// A turn lasts for this time and so many sections, or else for the longer time.
const TURN: u64 = 1_000_000;
const SECTIONS_PER_TURN: u64 = 16;
const LONGEST_TURN: u64 = 8_000_000;
/// How long a lock stays reserved, so that its last holder can come back and choose a successor.
const CHANGE_OF_TURN: u64 = 2_000;
/// How long a lessee has to answer a recall.
const GRACE: u64 = 2_000;
/// A sleeper that is woken for another lock's sake rests this long, at most, before it asks again.
const LONGEST_REST: u64 = 1_000_000;

struct Wait<'a> {
    lock: &'a Lock,
    thread: &'static Thread,
    want: Want,
    lookout: Lookout<'a>,
}

/// Gives what it got, and how long that took. A lock that it holds may still have attempts.
#[cold]
pub fn contend(lock: &Lock, thread: &'static Thread, want: Want) -> (Got, u64) {
    let word = lock.word();
    let mut wait =
        Wait { lock, thread, want, lookout: Lookout::new(thread, lock, word.mode() == Mode::Mutex) };
    let got = if wait.is_change_of_turn(word) {
        wait.in_queue(true)
    } else {
        wait.as_newcomer().unwrap_or_else(|| wait.in_queue(false))
    };
    (got, thread.tenure.end_wait(thread, wait.lookout.now))
}

impl Wait<'_> {
    /// Gives the word, and whether a turn is under way that this thread should wait out.
    fn look_again(&mut self) -> (Word, bool) {
        let moved_at = self.lookout.moved_at;
        self.lookout.look_again();
        let word = self.lock.word();
        if word.is_reserved() && word.owner().is_some() {
            // No section can start now. The count changes only because the holder is re-entering.
            self.lookout.moved_at = moved_at;
        }
        if word.mode() != Mode::Mutex {
            // An open lock's holders are rare, and everybody is waiting for them.
            self.lookout.look_at_once();
            return (word, false);
        }
        // Whatever is done with the word goes through an exchange, so it may be a moment old.
        (word, !word.is_reserved() && self.lookout.sees_turn(word.is_resting() || word.is_leased()))
    }

    fn try_to_take(&mut self, word: Word, is_first: bool) -> Option<Got> {
        if !word.is_leased() {
            return self.lock.try_once(self.thread, self.want, word, is_first);
        }
        if word != word.recalled() {
            self.lock.recall(word);
            self.lookout.look_soon();
            self.lookout.moved_at = self.lookout.now;
        } else if self.lookout.stillness() >= self.thread.process().spin_time(GRACE)
            && self.lock.holder(self.thread).is_none()
        {
            self.lock.end_lease(self.thread, word);
            self.lookout.look_at_once();
        }
        None
    }

    fn queue(&self) -> Queue<'static> {
        self.thread.process().queues.lock(self.lock.address())
    }

    /// Whether a turn is just ending, and there are sleepers.
    fn is_change_of_turn(&self, word: Word) -> bool {
        word.is_reserved() && word.owner().is_none() && self.queue().waiters().nth(1).is_some()
    }

    fn as_newcomer(&mut self) -> Option<Got> {
        let deadline = self.lookout.now + self.thread.process().spin_time(SPIN);
        let mut signs_of_a_turn = 0;
        while self.lookout.now < deadline && signs_of_a_turn < SURE_SIGNS {
            let (word, is_turn) = self.look_again();
            signs_of_a_turn = if is_turn { signs_of_a_turn + 1 } else { 0 };
            if !is_turn && let Some(got) = self.try_to_take(word, false) {
                return Some(got);
            }
        }
        if self.lookout.stillness() >= SPIN / 2 { self.after_yielding() } else { None }
    }

    /// A holder that has lost its core may need only a moment of it. Sleeping costs more, since the
    /// kernel often wakes a thread on its waker's core, and leaves the other idle.
    fn after_yielding(&mut self) -> Option<Got> {
        (0..YIELDS).find_map(|_| {
            os::yield_core();
            self.lookout.now = os::now();
            self.lookout.look_at_once();
            let (word, false) = self.look_again() else { return None };
            self.try_to_take(word, false)
        })
    }

    fn in_queue(&mut self, choose_successor: bool) -> Got {
        let (queue, waiter) = (self.queue(), &self.thread.waiter);
        let is_first = queue.waiters().next().is_none();
        let successor = if choose_successor { queue.choose_successor() } else { None };
        queue.push(waiter);
        drop(queue);
        successor.inspect(|successor| successor.wake());
        if !is_first {
            waiter.sleep_until_called(self.thread.process().spin_time(SPIN));
            self.lookout.start_over();
        }
        let got = self.as_first();
        let queue = self.queue();
        queue.remove(waiter);
        let sleeper = queue.waiters().next().filter(|next| next.call());
        // When the lock is open, each thread wakes two, so that many cores are soon at work again.
        let wanted = if got == Got::Held { 0 } else { self.thread.process().cores() as usize };
        let mut behind = queue.waiters().take(wanted).filter(|next| next.rouse());
        let sleepers = [sleeper.or_else(|| behind.next()), behind.next()];
        drop(behind);
        drop(queue);
        sleepers.into_iter().flatten().for_each(|next| next.wake());
        got
    }

    fn as_first(&mut self) -> Got {
        let spin = self.thread.process().spin_time(SPIN);
        let mut rest = 0;
        loop {
            let (mut word, is_turn) = self.look_again();
            if self.is_change_of_turn(word) {
                self.lookout.look_after(spin.min(CHANGE_OF_TURN));
                word = self.lock.word();
            }
            let waited = self.lookout.waited();
            let turn = if self.lookout.overtaken >= SECTIONS_PER_TURN { TURN } else { LONGEST_TURN };
            let is_due = waited >= turn || waited >= 2 * SPIN && self.lookout.is_leisurely();
            if self.lookout.stillness() == 0 {
                rest = 0;
            }
            if is_due && !word.is_reserved() && self.lock.ask_for_hand_over(word) {
                self.lookout.look_soon();
            } else if (is_due || !is_turn)
                && let Some(got) = self.try_to_take(word, true)
            {
                return got;
            } else if is_due {
                self.lookout.look_soon();
            }
            let still = self.lookout.stillness();
            if still >= self.thread.process().spin_time(watch::LINGER) {
                self.sleep(rest);
                rest = (2 * rest).clamp(SPIN, LONGEST_REST);
            } else if still >= SPIN || !is_due && waited >= 2 * SPIN {
                // Another thread may have better use for the core.
                os::yield_core();
                self.lookout.now = os::now();
            }
        }
    }

    fn sleep(&mut self, rest: u64) {
        let Some(holder) = self.lock.holder(self.thread) else { return };
        if rest > 0 {
            os::nap(rest);
        }
        let blocked = || self.lock.holder(self.thread).is_some_and(|now| core::ptr::eq(now, holder));
        watch::sleep(holder, self.lock.address(), blocked);
        self.lookout.now = os::now();
        self.lookout.look_at_once();
    }
}
