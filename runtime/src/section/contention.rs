//! How long a thread stands back after a conflict.
//!
//! Short transactions that keep conflicting spend their time moving cache lines. One thread alone
//! gets more done than all of them together, so the others stay away for longer and longer.

use core::cell::Cell;

/// The longest back-off after the first conflict, in nanoseconds. It doubles with each further one.
const FIRST_BACK_OFF: u32 = 300;
const MOST_DOUBLINGS: u32 = 9;
/// Conflicts that follow each other sooner than this leave no time for work that could overlap.
const THRASHING: u64 = 4_000;

pub struct Contention {
    /// When the last back-off ended.
    resumed_at: Cell<u64>,
    /// Doublings that outlast a section.
    heat: Cell<u32>,
}

impl Contention {
    /// Gives the end of the back-off after a section's so many failures. `random` gives a number below its argument.
    pub fn back_off(&self, now: u64, failures: u32, random: impl FnOnce(u32) -> u64) -> u64 {
        let heat = self.heat.get();
        let is_thrashing = now - self.resumed_at.get() < THRASHING;
        self.heat.set(if is_thrashing { MOST_DOUBLINGS.min(heat + 1) } else { heat.saturating_sub(1) });
        let doublings = self.heat.get().max(failures - 1).min(MOST_DOUBLINGS);
        self.resumed_at.set(now + random(FIRST_BACK_OFF << doublings));
        self.resumed_at.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The longest back-offs of a thread whose sections each fail once, after running for these times.
    fn back_offs(runs: impl Iterator<Item = u64>) -> Vec<u64> {
        let (contention, mut now) = (Contention { resumed_at: Cell::new(0), heat: Cell::new(0) }, 1 << 30);
        runs.map(|run| {
            let start = now + run;
            now = contention.back_off(start, 1, u64::from);
            now - start
        })
        .collect()
    }

    #[test]
    fn rare_conflicts_get_the_shortest_back_off() {
        assert_eq!(back_offs([10_000; 20].into_iter()), [300; 20]);
    }

    #[test]
    fn thrashing_lengthens_it_up_to_a_bound_and_calm_shortens_it_again() {
        let seen = back_offs([500; 20].into_iter().chain([10_000; 9]));
        assert_eq!((seen[0], seen[1], seen[19], seen[20], seen[28]), (300, 600, 153_600, 76_800, 300));
    }
}
