//! The published rule: use the mutex when `a·o ≥ c`.

use super::{Mode, Observation};

/// The counts of attempts and commits lose half their weight in this time.
const HALF_LIFE: f32 = 4e6;

#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    contention: f32,
    attempts: f32,
    commits: f32,
    slowdown: f32,
}

impl Estimate {
    pub fn update(&mut self, mode: Mode, cores: u32, seen: &Observation) {
        let smooth = |old: f32, new: f32| if old == 0.0 { new } else { old + (new - old) / 4.0 };
        self.contention = smooth(self.contention, seen.contention.min(cores as f32));
        let kept = HALF_LIFE / (HALF_LIFE + seen.length as f32);
        self.attempts *= kept;
        self.commits *= kept;
        if mode == Mode::Stm {
            self.attempts += seen.sections as f32 + seen.conflicts as f32;
            self.commits += seen.sections.saturating_sub(seen.alone) as f32;
            if seen.slowdown > 0.0 {
                self.slowdown = smooth(self.slowdown, seen.slowdown);
            }
        }
    }

    /// Threads that want the lock, and have a core.
    pub fn c(&self) -> f32 {
        self.contention.max(1.0)
    }

    /// Attempts per commit. Under the mutex it decays to 1.
    pub fn a(&self) -> f32 {
        (self.attempts + 1.0) / (self.commits + 1.0)
    }

    /// The slowdown of a transaction, 1 until it is measured.
    pub fn o(&self) -> f32 {
        self.slowdown.max(1.0)
    }

    pub fn favours_mutex(&self) -> bool {
        self.a() * self.o() >= self.c()
    }
}
