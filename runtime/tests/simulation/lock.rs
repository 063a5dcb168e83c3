//! One simulated lock, driven by the real policy, whose measurements are as noisy as real ones.

use crate::machine::{Flow, Phase};
use alcc_runtime::policy::{Accesses, Cost, Event, Mode, Observation, Policy, Rule};

/// A window's throughput is off by up to this share.
const NOISE: f64 = 0.08;
/// Everything stops this often, on average, and for this long, as when a holder is preempted.
const STALL_EVERY: f64 = 20e6;
const STALL: f64 = 200e3;
/// The end of a window is noticed up to this share of its length late.
const LATENESS: f64 = 0.2;
/// What a change of mode loses, beside the drain: refilling caches.
const CHANGE: f64 = 20e3;
/// When a lock opens, its sleepers wake two others each.
const WAKING: f64 = 30e3;

pub struct Lock {
    policy: Policy,
    rule: Rule,
    cores: u32,
    now: f64,
    mode: Mode,
    opened_at: f64,
    random: u64,
}

/// What a lock did during one phase.
#[derive(Default)]
pub struct Outcome {
    /// Its throughput, over that of the best fixed mode.
    pub score: f64,
    pub trials: u32,
    /// The time since the phase began, and the new mode.
    pub switches: Vec<(f64, Mode)>,
}

/// As if every transaction were sampled.
fn cost(phase: &Phase, flow: &Flow, sections: f64) -> Cost {
    let commits = if flow.slowdown > 0.0 { (sections * (1.0 - flow.alone)) as u64 } else { 0 };
    let accesses =
        Accesses { reads: phase.reads as usize, writes: (phase.writers * phase.writes) as usize, detours: 0 };
    let body = phase.inside * flow.slowdown;
    let one = Cost::of_commit(body as u64, (flow.overlapped - body) as u64, accesses);
    Cost { spent: commits * one.spent, commits, useful: commits * one.useful, doubt: commits * one.doubt }
}

impl Lock {
    pub fn new(rule: Rule, cores: u32, seed: u64) -> Self {
        Self {
            policy: Policy::default(),
            rule,
            cores,
            now: 0.0,
            mode: Mode::Mutex,
            opened_at: 0.0,
            random: seed,
        }
    }

    /// From 0 to 1.
    fn random(&mut self) -> f64 {
        self.random = self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.random >> 11) as f64 / (1u64 << 53) as f64
    }

    fn cores_at_work(&self, phase: &Phase) -> u32 {
        let woken = ((self.now - self.opened_at) / WAKING).min(8.0).exp2() as u32;
        let sleepers = (phase.flow(Mode::Mutex, self.cores).contention - 1.0) as u32;
        self.cores - if self.mode == Mode::Mutex { 0 } else { sleepers.saturating_sub(woken) }
    }

    pub fn run(&mut self, phase: &Phase, duration: f64) -> Outcome {
        let (start, mut outcome) = (self.now, Outcome::default());
        let best = Mode::ALL.map(|mode| phase.flow(mode, self.cores).rate).into_iter().fold(0.0, f64::max);
        let (mut done, mut possible) = (0.0, 0.0);
        while self.now < start + duration {
            let decision = self.policy.decision();
            if self.mode == Mode::Mutex {
                self.opened_at = self.now;
            }
            if std::mem::replace(&mut self.mode, decision.mode) != decision.mode {
                let pause = CHANGE + phase.drain(self.cores);
                self.now += pause;
                possible += best * pause;
            }
            let awake = self.cores_at_work(phase);
            let flow = phase.flow(self.mode, awake);
            let least = (decision.length as f64).max(f64::from(decision.sections.max(2)) / flow.rate);
            let length = least * (1.0 + LATENESS * self.random());
            let stall = if self.random() < length / STALL_EVERY { STALL } else { 0.0 };
            let luck = 1.0 + NOISE * (2.0 * self.random() - 1.0);
            let sections = flow.rate * length * luck;
            self.now += length + stall;
            done += sections;
            possible += best * length * luck;

            let seen = Observation {
                now: self.now as u64,
                length: (length + stall) as u64,
                sections: sections as u32,
                conflicts: (sections * flow.conflicts) as u32,
                alone: (sections * flow.alone) as u32,
                irrevocable: (sections * flow.irrevocable) as u32,
                contention: flow.contention as f32,
                slowdown: flow.slowdown as f32,
                cost: cost(phase, &flow, sections),
                cores_used: if self.mode == Mode::Mutex { 0 } else { awake.min(phase.most_threads).min(64) },
            };
            match self.policy.observe(self.rule, self.cores, &seen) {
                Some(Event::Trial) => outcome.trials += 1,
                Some(Event::Switch { .. }) => {
                    outcome.switches.push((self.now - start, self.policy.decision().mode))
                }
                None => {}
            }
        }
        Outcome { score: done / possible, ..outcome }
    }
}
