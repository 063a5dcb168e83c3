//! The default policy: stay in the mode with the highest measured throughput.
//!
//! The lock has a *home* mode. Each other mode gets a brief *trial* now and then, more rarely each
//! time that it loses, and sooner when the throughput at home changes, since that is a new phase.
//! Trials may cost a fixed share of the time, and no more.

use super::overlap::Overlap;
use super::{Decision, Estimate, Event, Mode, Observation, Reason};

/// Window lengths, in nanoseconds. The first after a change of mode is not measured.
const HOME_WINDOW: u64 = 250_000;
const TRIAL_WINDOW: u64 = 80_000;
const WARM_UP: u64 = 50_000;
const SECTIONS_PER_WINDOW: u32 = 8;
const LONG_SECTIONS_PER_WINDOW: u32 = 4;

/// After each window of a trial: the ratios to home below which it has lost, and above which it has won.
const VERDICTS: [(f32, f32); 5] =
    [(0.55, f32::INFINITY), (0.75, 1.5), (0.85, 1.25), (0.95, 1.15), (1.06, 1.06)];
/// A trial waits for more cores only if they promise this.
const CLEAR_WIN: f32 = 1.25;
/// Transactions with either of these leave a trial little to find.
const CERTAIN_GAIN: f32 = 1.1;
const EFFICIENT: f32 = 0.85;
/// How long an open lock waits for sleepers to wake and be spread over the cores.
const PATIENCE: u64 = 8_000_000;
/// A core that joins late starts with a cold cache, and with threads that have yet to get their logs.
const SETTLING_WINDOWS: u32 = 3;
/// Cores are counted only up to 64, so this many count as all.
const ENOUGH_CORES: u32 = 48;
/// A throughput that differs from the last trial's by this factor is a new phase.
const NEW_PHASE: f32 = 1.45;
/// Each new phase that brings no great win doubles the time for which the next needs this factor.
const SURELY_NEW_PHASE: f32 = 3.0;
const LONGEST_DISTRUST: u64 = 8_000_000;
const GREAT_WIN: f32 = 1.5;
/// With fewer threads than this wanting the lock, there is nothing to overlap.
const CONTENDED: f32 = 1.1;

/// The share of the time that trials may lose, and how much of that can be saved up: for any trial,
/// and for the first in a new phase.
const BUDGET: f32 = 0.015;
const SAVINGS: f32 = 400_000.0;
const RESERVE: f32 = 1_500_000.0;
/// A window that loses more than this has met a preemption, unless its sections account for it.
const STALL: f32 = 150_000.0;
const WORST_SLOWDOWN: f32 = 20.0;
/// The wait between two trials of a mode.
const FIRST_PAUSE: u64 = 1_000_000;
const LONGEST_PAUSE: u64 = 64_000_000;
/// The wait after a trial in which most sections went irrevocable. A new phase only shortens it.
const FIRST_BAR: u64 = 50_000_000;
const LONGEST_BAR: u64 = 30_000_000_000;

#[derive(Clone, Copy, Debug, Default)]
struct Rival {
    due: u64,
    pause: u64,
    /// In its last trial, most sections took the lock alone.
    was_hopeless: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Trial {
    /// The home mode, when there is no trial.
    mode: Mode,
    windows: usize,
    sections: f32,
    length: f32,
    /// The cores that it should get to use, and the time that it has waited for them.
    cores: f32,
    waited: u64,
    /// The best throughput that its windows suggest with all of those cores.
    promise: f32,
    /// Windows that are not yet held against it, since a core has only just joined.
    settling: u32,
    has_stalled: bool,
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
    alarm: Rival,
    overlap: Overlap,
    contended_at: u64,
    /// Those that the last window at home used.
    cores_used: u32,
}

type Step = (Decision, Option<Event>);

impl Measured {
    pub fn step(&mut self, cores: u32, seen: &Observation, estimate: &Estimate) -> Step {
        self.overlap.update(self.trial.mode, !self.warming_up, seen);
        let speed_up = self.overlap.speed_up(cores);
        let is_proven = speed_up >= CERTAIN_GAIN || self.overlap.efficiency() >= EFFICIENT;
        if estimate.c() >= CONTENDED {
            self.contended_at = seen.now;
        }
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
            let at_home = seen.sections as f32 / self.home_rate();
            let lost = (seen.length as f32 - at_home).min(seen.length as f32 * (1.0 - speed_up));
            self.debt += lost.min(STALL.max(WORST_SLOWDOWN * at_home).min(8.0 * RESERVE)).max(0.0);
        }
        if let Some(reason) = self.is_hopeless(seen, in_trial) {
            return if in_trial { self.lose(seen.now, 8) } else { self.retreat(seen.now, reason) };
        }
        if core::mem::take(&mut self.warming_up) {
            self.stay(TRIAL_WINDOW)
        } else if in_trial && self.home == Mode::Mutex && is_proven {
            self.win(seen.now, rate)
        } else if in_trial {
            self.judge(seen, estimate, rate)
        } else {
            self.at_home(seen, estimate, rate, is_proven)
        }
    }

    fn home_rate(&self) -> f32 {
        let [a, b, c] = self.recent;
        a.min(b).max(a.max(b).min(c))
    }

    /// Whether most sections take the lock alone anyway.
    fn is_hopeless(&mut self, seen: &Observation, in_trial: bool) -> Option<Reason> {
        let is_enough = match self.trial.mode {
            Mode::Read => in_trial || seen.sections >= LONG_SECTIONS_PER_WINDOW,
            _ => seen.sections >= SECTIONS_PER_WINDOW,
        };
        let is_hopeless = is_enough && 4 * u64::from(seen.alone) > 3 * u64::from(seen.sections);
        self.rivals[self.trial.mode as usize].was_hopeless = is_hopeless;
        if !is_hopeless {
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

    fn at_home(&mut self, seen: &Observation, estimate: &Estimate, rate: f32, is_proven: bool) -> Step {
        if self.is_waiting_for_cores(seen) {
            return self.stay(TRIAL_WINDOW);
        }
        (self.trial.cores, self.cores_used) = (0.0, seen.cores_used);
        self.recent = [self.recent[1], self.recent[2], rate];
        let has_long_sections = self.overlap.has_long_sections();
        if self.recent[0] == 0.0 && !has_long_sections {
            return self.stay(HOME_WINDOW);
        }
        if self.home != Mode::Mutex && estimate.c() < 1.01 && seen.now > self.contended_at + PATIENCE {
            return self.move_home(Mode::Mutex, Reason::Uncontended, 0.0);
        }
        if is_proven {
            return self.stay(HOME_WINDOW);
        }
        if self.is_new_phase(seen.now) {
            self.bar.due = self.bar.due.min(seen.now + self.bar.pause / 16);
            self.reference = self.home_rate();
            for rival in &mut self.rivals {
                let wait = if rival.was_hopeless { FIRST_PAUSE / 2 } else { 0 };
                (rival.due, rival.pause) = (rival.due.min(seen.now + wait), 0);
            }
        } else if rate > NEW_PHASE * self.reference || self.reference > NEW_PHASE * rate {
            // The next windows will show whether that was noise.
            return self.stay(2 * TRIAL_WINDOW);
        }
        let is_due = |&mode: &Mode| {
            let allowed = mode == Mode::Mutex || seen.now >= self.bar.due && estimate.c() >= CONTENDED;
            let rival = self.rivals[mode as usize];
            let affordable = self.debt < if rival.pause == 0 { RESERVE } else { SAVINGS };
            mode != self.home && allowed && affordable && seen.now >= rival.due
        };
        // Readers cost the least to try, unless a wasted attempt is a long one.
        let likeliest_first = if has_long_sections || self.rivals[Mode::Read as usize].was_hopeless {
            [Mode::Mutex, Mode::Stm, Mode::Read]
        } else {
            [Mode::Mutex, Mode::Read, Mode::Stm]
        };
        match likeliest_first.into_iter().find(is_due) {
            Some(mode) => {
                let decision = self.change_to(mode);
                self.trial.cores = if mode == Mode::Mutex { 0.0 } else { estimate.c() };
                (decision, Some(Event::Trial))
            }
            None => self.stay(HOME_WINDOW),
        }
    }

    /// Whether all recent windows differ from the reference, the same way.
    fn is_new_phase(&mut self, now: u64) -> bool {
        let factor = if now < self.alarm.due { SURELY_NEW_PHASE } else { NEW_PHASE };
        let known = || self.recent.iter().filter(|&&rate| rate > 0.0);
        let is_new = known().all(|&rate| rate > factor * self.reference)
            || known().all(|&rate| factor * rate < self.reference);
        if is_new {
            self.alarm.pause = (2 * self.alarm.pause).clamp(FIRST_PAUSE, LONGEST_DISTRUST);
            self.alarm.due = now + self.alarm.pause;
        }
        is_new
    }

    /// How many times more cores the lock should be using.
    fn shortage(&self, seen: &Observation) -> f32 {
        if seen.cores_used >= ENOUGH_CORES { 1.0 } else { self.trial.cores / seen.cores_used.max(1) as f32 }
    }

    /// A window in which the lock has yet to get its cores says little.
    fn is_waiting_for_cores(&mut self, seen: &Observation) -> bool {
        self.trial.waited += seen.length;
        self.shortage(seen) > CLEAR_WIN && self.trial.waited < PATIENCE
    }

    fn judge(&mut self, seen: &Observation, estimate: &Estimate, rate: f32) -> Step {
        // Amdahl's law. A section that ends up alone has also wasted an attempt, and drained the others.
        let serial = (2.0 * seen.alone as f32 / seen.sections.max(1) as f32).min(1.0);
        self.trial.promise = self.trial.promise.max(rate / (serial + (1.0 - serial) / self.shortage(seen)));
        let clear_win = CLEAR_WIN * self.home_rate();
        if rate < clear_win && self.trial.promise > clear_win && self.shortage(seen) > CLEAR_WIN {
            let goes_on = self.is_waiting_for_cores(seen) && self.debt < RESERVE;
            self.trial.settling = SETTLING_WINDOWS;
            return if goes_on { self.stay(TRIAL_WINDOW) } else { self.lose(seen.now, 2) };
        }
        if self.trial.settling > 0 && rate < clear_win {
            self.trial.settling -= 1;
            return self.stay(TRIAL_WINDOW);
        }
        // Long past its end, though it did not have to wait for sections: somebody was preempted.
        let has_stalled = seen.length > 2 * TRIAL_WINDOW && seen.sections > 2 * SECTIONS_PER_WINDOW;
        if has_stalled && rate < self.home_rate() && !core::mem::replace(&mut self.trial.has_stalled, true) {
            return self.stay(TRIAL_WINDOW);
        }
        let (lost, won) = VERDICTS[self.trial.windows];
        self.trial.windows += 1;
        self.trial.sections += seen.sections as f32;
        self.trial.length += seen.length as f32;
        let rate = self.trial.sections / self.trial.length;
        let ratio = rate / self.home_rate();
        let is_clear = self.recent.iter().all(|&recent| rate > 1.04 * recent);
        if ratio >= won && is_clear {
            self.win(seen.now, rate)
        } else if ratio < lost || self.trial.windows == VERDICTS.len() {
            let unpromising =
                self.trial.windows == 1 || self.trial.mode == Mode::Stm && estimate.favours_mutex();
            self.lose(seen.now, if unpromising { 4 } else { 2 })
        } else {
            self.stay(TRIAL_WINDOW)
        }
    }

    fn win(&mut self, now: u64, rate: f32) -> Step {
        // The old home gets an early second chance, in case it was measured at a bad moment.
        self.rivals[self.home as usize] =
            Rival { due: now + 2 * FIRST_PAUSE, pause: 4 * FIRST_PAUSE, was_hopeless: false };
        if rate >= GREAT_WIN * self.home_rate() {
            (self.debt, self.alarm) = (self.debt.min(SAVINGS / 2.0), Rival::default());
        }
        self.move_home(self.trial.mode, Reason::Faster, rate)
    }

    fn postpone(&mut self, now: u64, factor: u64) {
        let rival = &mut self.rivals[self.trial.mode as usize];
        rival.pause = (factor * rival.pause.max(FIRST_PAUSE / 2)).min(LONGEST_PAUSE);
        rival.due = now + rival.pause;
    }

    fn lose(&mut self, now: u64, factor: u64) -> Step {
        self.postpone(now, factor);
        let decision = self.change_to(self.home);
        self.trial.cores = self.cores_used as f32;
        (decision, None)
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
        Decision { sections: 2, ..self.stay(WARM_UP).0 }
    }

    fn stay(&self, length: u64) -> Step {
        let (mode, are_long) = (self.trial.mode, self.overlap.has_long_sections());
        let sections = if are_long { LONG_SECTIONS_PER_WINDOW } else { SECTIONS_PER_WINDOW };
        (Decision { mode, length, sections, samples_all: are_long && mode == Mode::Stm }, None)
    }
}
