//! A timer that counts steps, and reads the clock only when it expects a period to be over.

use core::cell::Cell;

/// The steps may suddenly get much slower, so the clock is read at least this often.
pub const LONGEST_BATCH: u64 = 512;

pub struct Pace {
    left: Cell<u32>,
    batch: Cell<u32>,
    /// When the batch began, and when the period did.
    looked_at: Cell<u64>,
    since: Cell<u64>,
}

impl Pace {
    /// True if it is time to ask `has_elapsed`.
    #[inline]
    pub fn step(&self) -> bool {
        self.left.set(self.left.get().saturating_sub(1));
        self.left.get() == 0
    }

    /// Takes a step, unless that would end the batch.
    #[inline]
    pub fn step_quietly(&self) -> bool {
        let is_quiet = self.left.get() > 1;
        if is_quiet {
            self.left.set(self.left.get() - 1);
        }
        is_quiet
    }

    pub fn batch(&self) -> u32 {
        self.batch.get().max(1)
    }

    /// Starts a batch and, if it gives true, a period.
    pub fn has_elapsed(&self, now: u64, period: u64, longest_batch: u64) -> bool {
        let (batch, taken) = (u64::from(self.batch()), now.saturating_sub(self.looked_at.replace(now)));
        self.batch.set((batch * period / taken.max(1)).clamp(1, 4 * batch).min(longest_batch) as u32);
        self.left.set(self.batch.get());
        let has_elapsed = now.saturating_sub(self.since.get()) >= period / 4 * 3;
        if has_elapsed {
            self.since.set(now);
        }
        has_elapsed
    }

    /// Leaves out the time since `has_elapsed`.
    pub fn resume(&self, now: u64) {
        self.looked_at.set(now);
        self.since.set(now);
    }

    pub fn end_batch(&self) {
        self.left.set(0);
    }

    /// The next step ends a period.
    pub fn restart(&self) {
        self.batch.set(1);
        self.left.set(0);
        self.since.set(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The periods of 10,000 that end during these steps, and the looks at the clock.
    fn run(pace: &Pace, now: &mut u64, steps: u32, step: u64) -> (u32, u32) {
        let (mut periods, mut looks) = (0, 0);
        for _ in 0..steps {
            *now += step;
            if pace.step() {
                looks += 1;
                periods += u32::from(pace.has_elapsed(*now, 10_000, LONGEST_BATCH));
            }
        }
        (periods, looks)
    }

    #[test]
    fn it_keeps_time_with_few_looks_when_the_steps_change() {
        // SAFETY: all zero bytes are a timer that has not started.
        let (pace, mut now): (Pace, _) = (unsafe { core::mem::zeroed() }, 0);
        let (periods, looks) = run(&pace, &mut now, 1_000_000, 1);
        assert!((100..=134).contains(&periods) && looks < 2000, "{periods}, {looks}");
        let (periods, looks) = run(&pace, &mut now, 10_512, 1000);
        assert!((1000..=1052).contains(&periods) && looks == periods, "{periods}, {looks}");
    }
}
