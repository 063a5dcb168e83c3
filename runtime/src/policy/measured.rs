//! The default policy: stay in the mode with the highest measured throughput.
//!
//! The lock has a *home* mode. Each other mode gets a brief *trial* now and then, more rarely each
//! time that it loses, and sooner when the throughput at home changes, since that is a new phase.
//! Trials may cost a fixed share of the time, and no more.

use super::{Decision, Estimate, Event, Mode, Observation, Reason};

/// Window lengths, in nanoseconds. The first after a change of mode is not measured.
const HOME_WINDOW: u64 = 250_000;
const TRIAL_WINDOW: u64 = 80_000;
const WARM_UP: u64 = 50_000;
const SECTIONS_PER_WINDOW: u32 = 8;

/// After each window of a trial: the ratios to home below which it has lost, and above which it has won.
const VERDICTS: [(f32, f32); 5] = [(0.55, f32::MAX), (0.75, 1.5), (0.85, 1.25), (0.95, 1.15), (1.06, 1.06)];
/// A throughput that differs from the last trial's by this factor is a new phase.
const NEW_PHASE: f32 = 1.35;
/// With fewer threads than this wanting the lock, there is nothing to overlap.
const CONTENDED: f32 = 1.1;

/// The share of the time that trials may lose, and how much of that can be saved up.
const BUDGET: f32 = 0.01;
const SAVINGS: f32 = 600_000.0;
/// The wait between two trials of a mode.
const FIRST_PAUSE: u64 = 1_000_000;
const LONGEST_PAUSE: u64 = 128_000_000;
/// The wait after a trial in which most sections went irrevocable. No new phase shortens it.
const FIRST_BAR: u64 = 50_000_000;
const LONGEST_BAR: u64 = 30_000_000_000;

#[derive(Clone, Copy, Debug, Default)]
struct Rival {
    due: u64,
    pause: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Trial {
    /// The home mode, when there is no trial.
    mode: Mode,
    windows: usize,
    sections: f32,
    length: f32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Measured {
    home: Mode,
    trial: Trial,
    warming_up: bool,
    /// The latest throughputs at home. Their median ignores one preemption.
    recent: [f32; 3],
    /// The throughput at home when a trial last ended.
    reference: f32,
    rivals: [Rival; 3],
    /// Time that trials have lost and the budget has not yet made up for.
    debt: f32,
    bar: Rival,
}

type Step = (Decision, Option<Event>);

impl Measured {
    pub fn step(&mut self, seen: &Observation, estimate: &Estimate) -> Step {
        let rate = seen.sections as f32 / seen.length.max(1) as f32;
        let in_trial = self.trial.mode != self.home;
        if self.trial.mode == Mode::Mutex
            && seen.contention < CONTENDED
            && (!self.warming_up || seen.length > HOME_WINDOW)
        {
            self.recent = [0.0; 3];
            self.warming_up = false;
            return if in_trial {
                self.move_home(Mode::Mutex, Reason::Uncontended, 0.0)
            } else {
                self.stay(HOME_WINDOW)
            };
        }
        self.debt = (self.debt - BUDGET * seen.length as f32).max(0.0);
        if (in_trial || self.warming_up) && rate < self.home_rate() {
            self.debt += (seen.length as f32 * (1.0 - rate / self.home_rate())).min(20.0 * SAVINGS);
        }
        if let Some(reason) = self.is_hopeless(seen) {
            return if in_trial { self.lose(seen.now, 8) } else { self.retreat(seen.now, reason) };
        }
        if core::mem::take(&mut self.warming_up) {
            self.stay(TRIAL_WINDOW)
        } else if in_trial {
            self.judge(seen, estimate)
        } else {
            self.at_home(seen, estimate, rate)
        }
    }

    fn home_rate(&self) -> f32 {
        let [a, b, c] = self.recent;
        a.min(b).max(a.max(b).min(c))
    }

    /// Whether most sections take the lock alone anyway.
    fn is_hopeless(&mut self, seen: &Observation) -> Option<Reason> {
        if seen.sections < SECTIONS_PER_WINDOW || seen.alone <= seen.sections / 4 * 3 {
            return None;
        }
        Some(if seen.irrevocable > seen.alone / 2 {
            self.bar.pause = (4 * self.bar.pause).clamp(FIRST_BAR, LONGEST_BAR);
            self.bar.due = seen.now + self.bar.pause;
            Reason::Irrevocable
        } else if self.trial.mode == Mode::Read {
            Reason::Writes
        } else {
            Reason::Conflicts
        })
    }

    fn at_home(&mut self, seen: &Observation, estimate: &Estimate, rate: f32) -> Step {
        let differs = |a: f32, b: f32| a > b * NEW_PHASE || b > a * NEW_PHASE;
        self.recent = [self.recent[1], self.recent[2], rate];
        if self.recent[1] == 0.0 {
            return self.stay(TRIAL_WINDOW);
        }
        if self.home != Mode::Mutex && estimate.c() < 1.01 {
            return self.move_home(Mode::Mutex, Reason::Uncontended, 0.0);
        }
        if differs(self.home_rate(), self.reference) {
            self.reference = self.home_rate();
            self.rivals = Default::default();
        } else if differs(rate, self.reference) {
            // Find out soon whether that was noise.
            return self.stay(TRIAL_WINDOW);
        }
        let is_due = |&mode: &Mode| {
            let allowed = mode == Mode::Mutex || seen.now >= self.bar.due && estimate.c() >= CONTENDED;
            mode != self.home && allowed && seen.now >= self.rivals[mode as usize].due
        };
        let likeliest_first = if self.home == Mode::Mutex || estimate.favours_mutex() {
            [Mode::Mutex, Mode::Read, Mode::Stm]
        } else {
            [Mode::Read, Mode::Stm, Mode::Mutex]
        };
        match likeliest_first.into_iter().find(is_due) {
            Some(mode) if self.debt < SAVINGS => (self.change_to(mode), Some(Event::Trial)),
            _ => self.stay(HOME_WINDOW),
        }
    }

    fn judge(&mut self, seen: &Observation, estimate: &Estimate) -> Step {
        let (lost, won) = VERDICTS[self.trial.windows];
        self.trial.windows += 1;
        self.trial.sections += seen.sections as f32;
        self.trial.length += seen.length as f32;
        let rate = self.trial.sections / self.trial.length;
        let ratio = rate / self.home_rate();
        if ratio >= won {
            // The old home gets an early second chance, in case it was measured at a bad moment.
            self.rivals[self.home as usize] =
                Rival { due: seen.now + 2 * FIRST_PAUSE, pause: 2 * FIRST_PAUSE };
            self.move_home(self.trial.mode, Reason::Faster, rate)
        } else if ratio < lost {
            let unpromising =
                self.trial.windows == 1 || self.trial.mode == Mode::Stm && estimate.favours_mutex();
            self.lose(seen.now, if unpromising { 4 } else { 2 })
        } else {
            self.stay(TRIAL_WINDOW)
        }
    }

    fn postpone(&mut self, now: u64, factor: u64) {
        let rival = &mut self.rivals[self.trial.mode as usize];
        rival.pause = (factor * rival.pause.max(FIRST_PAUSE / 2)).min(LONGEST_PAUSE);
        rival.due = now + rival.pause;
    }

    fn lose(&mut self, now: u64, factor: u64) -> Step {
        self.postpone(now, factor);
        (self.change_to(self.home), None)
    }

    fn retreat(&mut self, now: u64, reason: Reason) -> Step {
        self.postpone(now, 8);
        self.move_home(Mode::Mutex, reason, 0.0)
    }

    /// A rate of 0 is not known.
    fn move_home(&mut self, mode: Mode, reason: Reason, rate: f32) -> Step {
        let from = core::mem::replace(&mut self.home, mode);
        if mode != Mode::Mutex {
            self.bar = Rival::default();
        }
        (self.recent, self.reference) = ([rate; 3], rate);
        let decision = if mode == self.trial.mode { self.stay(HOME_WINDOW).0 } else { self.change_to(mode) };
        (decision, Some(Event::Switch { from, reason }))
    }

    fn change_to(&mut self, mode: Mode) -> Decision {
        self.trial = Trial { mode, ..Trial::default() };
        self.warming_up = true;
        Decision { mode, length: WARM_UP, sections: 2 }
    }

    fn stay(&self, length: u64) -> Step {
        (Decision { mode: self.trial.mode, length, sections: SECTIONS_PER_WINDOW }, None)
    }
}
