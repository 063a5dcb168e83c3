//! Where the time of sampled attempts goes.

/// What a barrier adds to a section's own time, in nanoseconds.
const READ_COST: u64 = 2;
const WRITE_COST: u64 = 4;
const DETOUR_COST: u64 = 12;
/// What an access may cost if another core has the line, and what timing an attempt does.
const MISS_COST: u64 = 60;
const TIMING_COST: u64 = 100;
/// A sample that says more has met an interrupt, or is all barriers.
const WORST_SLOWDOWN: f32 = 16.0;

/// What a transaction has logged, and how often its barriers have taken their slow paths.
#[derive(Clone, Copy, Default)]
pub struct Accesses {
    pub reads: usize,
    pub writes: usize,
    pub detours: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// From start to end, whether they committed or not.
    pub spent: u64,
    /// Those that committed, the time that they would have taken raw, and how much less that may be.
    pub commits: u64,
    pub useful: u64,
    pub doubt: u64,
}

impl Cost {
    pub fn of_commit(body: u64, commit: u64, Accesses { reads, writes, detours }: Accesses) -> Self {
        let barriers = reads as u64 * READ_COST + writes as u64 * WRITE_COST + detours as u64 * DETOUR_COST;
        let doubt = TIMING_COST + barriers + (reads + writes) as u64 * MISS_COST;
        Self { spent: body + commit, commits: 1, useful: body.saturating_sub(barriers), doubt }
    }

    pub fn of_abort(spent: u64) -> Self {
        Self { spent, ..Self::default() }
    }

    /// o.
    pub fn slowdown(self) -> f32 {
        (self.spent as f32 / self.useful.max(1) as f32).clamp(1.0, WORST_SLOWDOWN)
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            spent: self.spent + other.spent,
            useful: self.useful + other.useful,
            commits: self.commits + other.commits,
            doubt: self.doubt + other.doubt,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slowdown_is_the_time_over_what_is_left_of_it_without_barriers() {
        let accesses = Accesses { reads: 100, writes: 20, detours: 10 };
        assert_eq!(Cost::of_commit(1000, 200, accesses).slowdown(), 2.0);
        assert_eq!(Cost::of_commit(100, 0, accesses).slowdown(), WORST_SLOWDOWN);
        assert_eq!(Cost::of_commit(0, 0, Accesses::default()).slowdown(), 1.0);
    }
}
