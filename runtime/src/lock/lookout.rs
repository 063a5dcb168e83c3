//! Watching a mutex's count of sections, to tell when a waiter should leave it to its holder.

use super::{Lock, Tenure};
use crate::os;
use crate::thread::Thread;
use core::mem::replace;

/// The time between looks doubles from the first to the last. Each look costs the holder a cache miss.
const FIRST_GAP: u64 = 60;
const LAST_GAP: u64 = 16_000;
/// A thread whose sections are this much rarer than the lock's has other work, and waits out no turn.
const LEISURELY: u64 = 4;

pub struct Lookout<'a> {
    lock: &'a Lock,
    tenure: &'a Tenure,
    own_cycle: u64,
    gap: u64,
    looked_at: u64,
    count: u32,
    /// Whether the last look found that sections had been starting back to back.
    is_back_to_back: bool,
    pub now: u64,
    /// When this thread began to look, and how many sections it has seen start since.
    pub since: u64,
    pub overtaken: u64,
    /// When it last saw one start.
    pub moved_at: u64,
}

impl<'a> Lookout<'a> {
    pub fn new(thread: &'a Thread, lock: &'a Lock, is_mutex: bool) -> Self {
        let (start, tenure) = (lock.mark(os::now()), &thread.tenure);
        let own_cycle = tenure.begin_wait(thread, start);
        Self {
            lock,
            tenure,
            own_cycle,
            // One that is hasty gives the holder time to show that it is too.
            gap: if is_mutex && own_cycle < tenure.move_cost() { 2 * tenure.move_cost() } else { 1 },
            looked_at: start.time,
            count: start.count,
            is_back_to_back: false,
            now: start.time,
            since: start.time,
            overtaken: 0,
            moved_at: start.time,
        }
    }

    /// After a sleep in the queue.
    pub fn start_over(&mut self) {
        (self.now, self.count, self.overtaken, self.gap) = (os::now(), self.lock.count(), 0, 1);
        (self.since, self.moved_at, self.looked_at) = (self.now, self.now, self.now);
    }

    pub fn look_soon(&mut self) {
        self.gap = FIRST_GAP;
    }

    pub fn look_at_once(&mut self) {
        self.gap = 1;
    }

    pub fn look_again(&mut self) {
        self.look_after(self.gap);
        self.gap = (2 * self.gap).clamp(FIRST_GAP, LAST_GAP);
    }

    pub fn look_after(&mut self, gap: u64) {
        let end = self.now + gap;
        while self.now < end {
            self.now = os::pause();
        }
        let count = self.tenure.look(self.now, self.count, || self.lock.count());
        let elapsed = self.now - replace(&mut self.looked_at, self.now);
        let entries = u64::from(count.wrapping_sub(replace(&mut self.count, count)));
        if entries > 0 {
            (self.overtaken, self.moved_at) = (self.overtaken + entries, self.now);
        }
        self.is_back_to_back = entries >= 2 && entries * self.tenure.move_cost() > elapsed;
    }

    /// After a look: whether a turn is under way that this thread should wait out.
    /// If the lock may be free, it looks once more, to see whether the holder comes straight back.
    pub fn sees_turn(&mut self, may_be_free: bool) -> bool {
        if self.overtaken < 2 || self.is_leisurely() {
            false
        } else if self.is_back_to_back || !may_be_free {
            self.is_back_to_back
        } else {
            let overtaken = self.overtaken;
            self.look_after(self.tenure.move_cost());
            self.overtaken > overtaken
        }
    }

    pub fn is_leisurely(&self) -> bool {
        self.overtaken >= 2
            && self.own_cycle > self.tenure.move_cost().max(LEISURELY * self.waited() / self.overtaken)
    }

    pub fn waited(&self) -> u64 {
        self.now - self.since
    }

    /// The time since it last saw a section start.
    pub fn stillness(&self) -> u64 {
        self.now - self.moved_at
    }
}
