//! Waiting for a lock that is taken.
//!
//! A newcomer spins briefly, and then queues. Only the first in the queue looks at the lock; the
//! others sleep and cost the holder nothing. The first spins while sections go by, sleeps when
//! one lasts long, and once it has been first for a turn has the lock handed over. So a thread waits
//! for at most that and two sections per thread that goes ahead of it. Those are the ones that came
//! earlier and, twice at most, one that came later (`Queue::choose_successor`).

use super::{Got, Lock, Want, Word};
use crate::os;
use crate::policy::Mode;
use crate::queue::Queue;
use crate::thread::Thread;
use crate::watch;

/// How long a thread spins before it queues or, as the first, before it offers its core to others.
const SPIN: u64 = 25_000;
/// The time between looks at a mutex doubles from the first to the last. Each look costs the
/// holder a cache miss.
const FIRST_GAP: u64 = 60;
const LAST_GAP: u64 = 16_000;
/// A turn lasts for this time and so many sections, or else for the longer time.
const TURN: u64 = 1_000_000;
const SECTIONS_PER_TURN: u64 = 16;
const LONGEST_TURN: u64 = 8_000_000;
/// A thread whose sections are this much rarer than the lock's has other work, and waits out no turn.
const LEISURELY: u64 = 4;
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
    own_cycle: u64,
    move_cost: u64,
    now: u64,
    looked_at: u64,
    gap: u64,
    count: u32,
    /// When this thread began to look, and how many sections it has seen start since.
    since: u64,
    overtaken: u64,
    /// When it last saw one start.
    moved_at: u64,
}

/// Gives what it got, and how long that took. A lock that it holds may still have attempts.
#[cold]
pub fn contend(lock: &Lock, thread: &'static Thread, want: Want) -> (Got, u64) {
    let (start, tenure) = (os::now(), &thread.tenure);
    tenure.waited_from.set(lock.mark(start));
    let mut wait = Wait {
        lock,
        thread,
        want,
        own_cycle: tenure.cycle(thread, start),
        move_cost: tenure.move_cost(),
        now: start,
        looked_at: start,
        // One that is hasty gives the holder time to show that it is too.
        gap: if lock.word().mode() == Mode::Mutex && tenure.is_hasty(thread, start) {
            2 * tenure.move_cost()
        } else {
            1
        },
        count: tenure.waited_from.get().count,
        since: start,
        overtaken: 0,
        moved_at: start,
    };
    let got = if wait.is_change_of_turn(lock.word()) {
        wait.in_queue(true)
    } else {
        wait.as_newcomer().unwrap_or_else(|| wait.in_queue(false))
    };
    tenure.renew(thread, wait.now);
    (got, (wait.now - start).max(1))
}

impl Wait<'_> {
    /// Gives the word, and whether sections have been starting back to back.
    fn look_after(&mut self, gap: u64) -> (Word, bool) {
        let end = self.now + gap;
        while self.now < end {
            self.now = os::pause();
        }
        let elapsed = self.now - core::mem::replace(&mut self.looked_at, self.now);
        let count = self.thread.tenure.look(self.now, self.count, || self.lock.count());
        let word = self.lock.word();
        let entries = u64::from(count.wrapping_sub(core::mem::replace(&mut self.count, count)));
        if entries > 0 {
            (self.overtaken, self.moved_at) = (self.overtaken + entries, self.now);
        }
        (word, entries >= 2 && entries * self.move_cost > elapsed)
    }

    /// Gives the word, and whether a turn is under way that this thread should wait out.
    fn look_again(&mut self) -> (Word, bool) {
        let (word, back_to_back) = self.look_after(self.gap);
        // An open lock's holders are rare, and everybody is waiting for them.
        let is_mutex = word.mode() == Mode::Mutex;
        self.gap = if is_mutex { (2 * self.gap).clamp(FIRST_GAP, LAST_GAP) } else { 1 };
        if !is_mutex || self.overtaken < 2 || self.is_leisurely() || word.is_reserved() {
            (word, false)
        } else if back_to_back || !word.is_resting() && !word.is_leased() {
            (word, back_to_back)
        } else {
            let overtaken = self.overtaken;
            (self.look_after(self.move_cost).0, self.overtaken > overtaken)
        }
    }

    fn is_leisurely(&self) -> bool {
        self.overtaken >= 2
            && self.own_cycle > self.move_cost.max(LEISURELY * (self.now - self.since) / self.overtaken)
    }

    fn try_to_take(&mut self, word: Word, is_first: bool) -> Option<Got> {
        if !word.is_leased() {
            return self.lock.try_once(self.thread, self.want, word, is_first);
        }
        if word != word.recalled() {
            self.lock.recall(word);
            (self.gap, self.moved_at) = (FIRST_GAP, self.now);
        } else if self.now - self.moved_at >= self.thread.process().spin_time(GRACE)
            && self.lock.holder(self.thread).is_none()
        {
            self.lock.end_lease(self.thread, word);
            self.gap = 1;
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
        let deadline = self.now + self.thread.process().spin_time(SPIN);
        while self.now < deadline {
            let (word, false) = self.look_again() else { break };
            if let Some(got) = self.try_to_take(word, false) {
                return Some(got);
            }
        }
        None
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
            (self.now, self.count, self.overtaken, self.gap) = (os::now(), self.lock.count(), 0, 1);
            (self.since, self.moved_at, self.looked_at) = (self.now, self.now, self.now);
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
                word = self.look_after(spin.min(CHANGE_OF_TURN)).0;
            }
            let waited = self.now - self.since;
            let turn = if self.overtaken >= SECTIONS_PER_TURN { TURN } else { LONGEST_TURN };
            let is_due = waited >= turn || waited >= 2 * SPIN && self.is_leisurely();
            if self.moved_at == self.now {
                rest = 0;
            }
            if is_due && !word.is_reserved() && self.lock.ask_for_hand_over(word) {
                self.gap = FIRST_GAP;
            } else if (is_due || !is_turn)
                && let Some(got) = self.try_to_take(word, true)
            {
                return got;
            } else if is_due {
                self.gap = FIRST_GAP;
            }
            let still = self.now - self.moved_at;
            if still >= self.thread.process().spin_time(watch::LINGER) {
                self.sleep(rest);
                rest = (2 * rest).clamp(SPIN, LONGEST_REST);
            } else if still >= SPIN || !is_due && waited >= 2 * SPIN {
                // Another thread may have better use for the core.
                os::yield_core();
                self.now = os::now();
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
        (self.now, self.gap) = (os::now(), 1);
    }
}
