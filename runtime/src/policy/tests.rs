//! Single decisions. `tests/simulation` judges the policy as a whole.

use super::*;

/// A lock on two cores, whose windows are as `window` says for each mode.
struct Script {
    policy: Policy,
    rule: Rule,
    now: u64,
    events: Vec<Event>,
}

/// One millisecond with two threads at work.
fn busy(sections: u32) -> Observation {
    Observation { length: 1_000_000, sections, contention: 2.0, cores_used: 2, ..Observation::default() }
}

impl Script {
    fn new(rule: Rule) -> Self {
        Self { policy: Policy::default(), rule, now: 0, events: Vec::new() }
    }

    fn run(&mut self, windows: u32, window: impl Fn(Mode) -> Observation) -> &mut Self {
        self.events.clear();
        for _ in 0..windows {
            let seen = window(self.policy.decision().mode);
            self.now += seen.length;
            self.events.extend(self.policy.observe(self.rule, 2, &Observation { now: self.now, ..seen }));
        }
        self
    }

    fn reasons(&self) -> Vec<Reason> {
        let reason =
            |event: &Event| if let Event::Switch { reason, .. } = event { Some(*reason) } else { None };
        self.events.iter().filter_map(reason).collect()
    }
}

fn fastest_as(best: Mode) -> impl Fn(Mode) -> Observation {
    move |mode| busy(if mode == best { 1800 } else { 1000 })
}

#[test]
fn zero_bytes_are_a_mutex_of_which_nothing_is_known() {
    // SAFETY: that they are valid is what records rely on.
    let zeroed: Policy = unsafe { core::mem::zeroed() };
    assert_eq!(format!("{zeroed:?}"), format!("{:?}", Policy::default()));
}

#[test]
fn an_uncontended_lock_has_no_trials() {
    let alone = |_| Observation { contention: 1.0, ..busy(1000) };
    assert_eq!(Script::new(Rule::Measured).run(1000, alone).events, []);
}

#[test]
fn the_fastest_mode_becomes_home_once() {
    for best in [Mode::Stm, Mode::Read] {
        assert_eq!(Script::new(Rule::Measured).run(1000, fastest_as(best)).reasons(), [Reason::Faster]);
    }
}

#[test]
fn a_slight_gain_is_not_worth_a_switch() {
    let close = |mode| busy(if mode == Mode::Mutex { 1000 } else { 1030 });
    assert_eq!(Script::new(Rule::Measured).run(1000, close).reasons(), []);
}

#[test]
fn an_open_lock_closes_when_it_has_no_use_for_being_open() {
    let cases = [
        (Mode::Stm, Observation { contention: 1.0, ..busy(1800) }, Reason::Uncontended),
        (Mode::Stm, Observation { alone: 1700, irrevocable: 1700, ..busy(1800) }, Reason::Irrevocable),
        (Mode::Stm, Observation { alone: 1700, conflicts: 17_000, ..busy(1800) }, Reason::Conflicts),
        (Mode::Read, Observation { alone: 1700, ..busy(1800) }, Reason::Writes),
    ];
    for (home, seen, reason) in cases {
        let mut script = Script::new(Rule::Measured);
        script.run(300, fastest_as(home));
        let later = |mode| {
            if mode == home { seen } else { Observation { contention: seen.contention, ..busy(1000) } }
        };
        assert_eq!(script.run(100, later).reasons(), [reason]);
    }
}

#[test]
fn long_transactions_are_judged_by_their_work_and_not_by_their_number() {
    let cost = Cost { spent: 2_000_000, commits: 4, useful: 1_500_000, doubt: 10_000 };
    let long = |mode| if mode == Mode::Stm { Observation { cost, ..busy(4) } } else { busy(8) };
    let mut script = Script::new(Rule::Measured);
    assert_eq!(script.run(6, long).reasons(), [Reason::Faster]);
    assert!(script.policy.decision().samples_all);
    assert_eq!(script.run(1000, long).events, []);
}

#[test]
fn empty_and_extreme_windows_leave_it_working() {
    for rule in [Rule::Measured, Rule::Paper] {
        let mut script = Script::new(rule);
        for (length, sections) in [(0, 0), (0, u32::MAX), (1 << 50, 0), (1, 1)] {
            script.run(20, |_| Observation { length, ..busy(sections) });
        }
        script.run(20_000, fastest_as(Mode::Stm));
        assert!(!format!("{:?}", script.policy).contains("NaN"));
        assert!(script.reasons().len() <= 2 && script.policy.decision().mode == Mode::Stm, "{rule:?}");
    }
}

#[test]
fn the_paper_s_rule_takes_the_mutex_when_attempts_times_slowdown_reach_the_contention() {
    for (conflicts, slowdown, mode) in
        [(0, 1.9, Mode::Stm), (0, 2.1, Mode::Mutex), (300, 1.4, Mode::Stm), (600, 1.4, Mode::Mutex)]
    {
        let mut script = Script::new(Rule::Paper);
        script.run(2, |_| Observation { conflicts, slowdown, ..busy(1000) });
        assert_eq!(script.policy.decision().mode, mode, "{conflicts} conflicts, o = {slowdown}");
    }
}
