//! How far transactions overlap, from their samples.
//!
//! A mutex gets at most a second's work done in a second. So transactions that do more, and whose
//! work is mostly not barriers and cache misses, need no trial of the mutex to prove them faster.
//! That matters most for long sections, which are too few and too varied for brief trials.

use super::{Cost, Mode, Observation};

/// Sections of this mean length are long.
const LONG: f32 = 12_000.0;
/// The weight that a window keeps with each later one.
const KEPT: f32 = 0.75;
/// With more doubt than this about the useful time, nothing is certain.
const MOST_DOUBT: f32 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub struct Overlap {
    sections: f32,
    busy: f32,
    /// Over the windows of transactions, scaled from the samples to all of them.
    length: f32,
    spent: f32,
    useful: f32,
    doubt: f32,
}

impl Overlap {
    pub fn update(&mut self, mode: Mode, is_warm: bool, seen: &Observation) {
        let threads = if mode == Mode::Mutex { 1 } else { seen.cores_used.max(1) };
        self.sections = KEPT * self.sections + seen.sections as f32;
        self.busy = KEPT * self.busy + seen.length as f32 * threads as f32;
        let Cost { spent, commits, useful, doubt } = seen.cost;
        let scale = seen.sections.saturating_sub(seen.alone) as f32 / commits.max(1) as f32;
        let new = [seen.length as f32, spent as f32 * scale, useful as f32 * scale, doubt as f32 * scale];
        let sums = [&mut self.length, &mut self.spent, &mut self.useful, &mut self.doubt];
        for (sum, new) in sums.into_iter().zip(new) {
            *sum = if mode == Mode::Stm && is_warm { KEPT * *sum + new } else { 0.0 };
        }
    }

    pub fn has_long_sections(&self) -> bool {
        self.busy > LONG * self.sections
    }

    /// The share of the transactions' time that is useful, or 0 if that is not known.
    pub fn efficiency(&self) -> f32 {
        if self.useful > 0.0 && self.doubt <= MOST_DOUBT * self.useful {
            self.useful / self.spent
        } else {
            0.0
        }
    }

    /// The least that transactions gain over the mutex, or 0.
    pub fn speed_up(&self, cores: u32) -> f32 {
        // A preempted attempt goes on spending time, but on no core.
        self.efficiency() * (self.spent / self.length.max(1.0)).min(cores as f32)
    }
}
