//! What a thread knows of its own pace and of the machine, to choose between interleaving and taking turns.

use super::Mark;
use crate::os;
use crate::thread::Thread;
use core::cell::Cell;

/// Bounds on a cache miss that another core serves. It takes 30 ns within one die of an AMD EPYC, and
/// 130 ns between two; and a virtual machine's cores move from one case to the other while it runs.
const SHORTEST_MISS: u64 = 20;
const LONGEST_MISS: u64 = 250;
/// One look in so many is timed, and counts for one part in so many of the estimate.
const TIMED_LOOKS: u32 = 8;
const SMOOTHING: u64 = 4;

pub struct Tenure {
    /// When the thread's last wait began and ended, and how many sections it had entered by then.
    began: Cell<Mark>,
    ended: Cell<u64>,
    entries: Cell<u64>,
    /// 0 until one has been timed.
    miss: Cell<u64>,
    until_timed: Cell<u32>,
}

impl Tenure {
    /// The start and the end.
    pub fn last_wait(&self) -> (Mark, u64) {
        (self.began.get(), self.ended.get())
    }

    /// Gives the mean time from one of the thread's sections to the next, since its last wait.
    pub fn begin_wait(&self, thread: &Thread, start: Mark) -> u64 {
        self.began.set(start);
        (start.time - self.ended.get()) / (thread.entries() - self.entries.get()).max(1)
    }

    /// Gives its length, which is not 0.
    pub fn end_wait(&self, thread: &Thread, now: u64) -> u64 {
        self.ended.set(now);
        self.entries.set(thread.entries());
        (now - self.began.get().time).max(1)
    }

    /// What it costs to move a lock and its data to another core. Threads that come back sooner than
    /// this get more done by taking turns than by interleaving.
    pub fn move_cost(&self) -> u64 {
        2 * if self.miss.get() == 0 { LONGEST_MISS / 2 } else { self.miss.get() }
    }

    /// Reads a lock's count, straight after the clock gave `now`. One that is no longer `known` came from another core.
    #[inline]
    pub fn look(&self, now: u64, known: u32, read_count: impl FnOnce() -> u32) -> u32 {
        let count = read_count();
        if let Some(left) = self.until_timed.get().checked_sub(1) {
            self.until_timed.set(left);
        } else if count != known {
            let (end, again) = (os::now(), os::now());
            self.count_miss((end - now).saturating_sub(again - end));
        }
        count
    }

    fn count_miss(&self, time: u64) {
        let known = self.move_cost() / 2;
        self.miss.set((known * (SMOOTHING - 1) + time.clamp(SHORTEST_MISS, LONGEST_MISS)) / SMOOTHING);
        self.until_timed.set(TIMED_LOOKS - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cost_of_a_move_follows_the_misses_and_survives_an_interrupt() {
        // SAFETY: all zero bytes are a thread that has not waited.
        let tenure: Tenure = unsafe { core::mem::zeroed() };
        let after = |time, times| {
            (0..times).for_each(|_| tenure.count_miss(time));
            tenure.move_cost()
        };
        assert_eq!(after(30, 20), 60);
        assert!(after(1_000_000, 1) < 200);
        assert!((250..=260).contains(&after(130, 20)));
        assert_eq!(after(0, 20), 2 * SHORTEST_MISS);
    }
}
