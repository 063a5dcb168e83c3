//! Which mode a lock should be in: a pure function of what has been observed.
//! It knows no atomics and no clock, so tests can drive it with machines that do not exist.

mod cost;
mod estimate;
mod measured;
mod overlap;
#[cfg(test)]
mod tests;

pub use cost::{Accesses, Cost};
use estimate::Estimate;
use measured::Measured;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[repr(u8)]
pub enum Mode {
    #[default]
    Mutex,
    Stm,
    Read,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Mutex, Self::Stm, Self::Read];

    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        match bits {
            1 => Self::Stm,
            2 => Self::Read,
            _ => Self::Mutex,
        }
    }

    pub fn name(self) -> &'static str {
        ["mutex", "stm", "read"][self as usize]
    }
}

/// `AL_POLICY`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Rule {
    Measured,
    Paper,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Reason {
    Faster,
    Estimate,
    Uncontended,
    Irrevocable,
    Conflicts,
    Writes,
    Pinned,
    Stress,
}

impl Reason {
    /// As the statistics spell them, in order.
    pub const NAMES: [&str; 8] =
        ["faster", "estimate", "uncontended", "irrevocable", "conflicts", "writes", "pinned", "stress"];
}

/// What one lock did during one window, in the mode of the last decision.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation {
    /// When the window ended, and its length, in nanoseconds.
    pub now: u64,
    pub length: u64,
    /// Sections started.
    pub sections: u32,
    /// Attempts that a conflict ended.
    pub conflicts: u32,
    /// Sections that needed the lock alone although it was open, and the irrevocable among them.
    pub alone: u32,
    pub irrevocable: u32,
    /// The mean number of threads that wanted the lock, while any did.
    pub contention: f32,
    /// The latest sample of o, or 0.
    pub slowdown: f32,
    /// That of the sampled attempts.
    pub cost: Cost,
    /// The cores on which threads have entered the open lock, up to 64.
    pub cores_used: u32,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Event {
    Trial,
    Switch { from: Mode, reason: Reason },
}

/// The next window: its mode, and the time and the sections that it lasts at least.
#[derive(Clone, Copy, PartialEq, Debug, Default)]
pub struct Decision {
    pub mode: Mode,
    pub length: u64,
    pub sections: u32,
    /// Whether every transaction runs its sampling clone.
    pub samples_all: bool,
}

/// The default, which is all zero bytes, is a lock in mutex mode of which nothing is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Policy {
    decision: Decision,
    estimate: Estimate,
    measured: Measured,
}

const PAPER_WINDOW: u64 = 1_000_000;

impl Policy {
    pub fn decision(&self) -> Decision {
        self.decision
    }

    /// Ends a window, and decides on the next.
    pub fn observe(&mut self, rule: Rule, cores: u32, seen: &Observation) -> Option<Event> {
        let from = self.decision.mode;
        self.estimate.update(from, cores, seen);
        let (decision, event) = match rule {
            Rule::Measured => self.measured.step(cores, seen, &self.estimate),
            Rule::Paper => {
                let mode = if self.estimate.favours_mutex() { Mode::Mutex } else { Mode::Stm };
                let event = (mode != from).then_some(Event::Switch { from, reason: Reason::Estimate });
                (Decision { mode, length: PAPER_WINDOW, sections: 8, samples_all: false }, event)
            }
        };
        self.decision = decision;
        event
    }
}
