//! The policy on machines of 2 to 256 cores, simulated. `make simulate` prints the table.

mod lock;
mod machine;
mod phases;

use alcc_runtime::policy::{Mode, Rule};
use lock::Lock;
use phases::*;

const CORES: [u32; 8] = [2, 4, 8, 16, 32, 64, 128, 256];
const SEEDS: u64 = 10;
const MILLISECOND: f64 = 1e6;
const PHASE: f64 = 1000.0 * MILLISECOND;

/// For each phase: its worst score, after each other phase.
fn worst_scores(rule: Rule, cores: u32) -> [f64; PROGRAM.len()] {
    PROGRAM.map(|phase| {
        let scores = PROGRAM.iter().zip(0..).map(|(before, seed)| {
            let mut lock = Lock::new(rule, cores, seed);
            lock.run(before, PHASE / 4.0);
            lock.run(&phase, PHASE).score
        });
        scores.fold(1.0, f64::min)
    })
}

#[test]
fn every_phase_stays_within_a_tenth_of_the_best_fixed_mode() {
    let measured = CORES.map(|cores| worst_scores(Rule::Measured, cores));
    let paper = CORES.map(|cores| worst_scores(Rule::Paper, cores));
    println!("| Phase |{} paper, worst |", CORES.map(|cores| format!(" {cores} |")).concat());
    println!("|---|{}", "--:|".repeat(CORES.len() + 1));
    for (index, phase) in PROGRAM.iter().enumerate() {
        let cells = measured.map(|scores| format!(" {:.2} |", scores[index])).concat();
        let paper = paper.iter().map(|scores| scores[index]).fold(1.0, f64::min);
        println!("| {} |{cells} {paper:.2} |", phase.name);
    }
    assert!(measured.as_flattened().iter().all(|&score| score >= 0.9));
}

#[test]
fn a_change_of_phase_is_followed_within_about_two_milliseconds() {
    let changes =
        [(TABLE, RECORDS, Mode::Stm), (RECORDS, TABLE, Mode::Mutex), (COUNTER, LOOK_UPS, Mode::Read)];
    for (cores, (before, after, best)) in CORES.into_iter().flat_map(|cores| changes.map(|it| (cores, it))) {
        let mut delays: Vec<_> = (0..SEEDS)
            .map(|seed| {
                let mut lock = Lock::new(Rule::Measured, cores, seed);
                lock.run(&before, PHASE / 4.0);
                let switches = lock.run(&after, PHASE / 4.0).switches;
                switches.iter().find(|switch| switch.1 == best).map_or(f64::MAX, |switch| switch.0)
            })
            .collect();
        delays.sort_by(f64::total_cmp);
        // Readers are reached by way of transactions, when they were hopeless before.
        let limit = if best == Mode::Read { 3.0 } else { 2.0 } * MILLISECOND;
        assert!(delays[delays.len() / 2] <= limit, "{} on {cores}: {delays:?}", after.name);
    }
}

#[test]
fn a_steady_phase_does_not_flap() {
    for (cores, phase) in CORES.into_iter().flat_map(|cores| PROGRAM.map(|phase| (cores, phase))) {
        let switches = Lock::new(Rule::Measured, cores, 1).run(&phase, 1000.0 * MILLISECOND).switches;
        assert!(switches.len() <= 5, "{} on {cores}: {switches:?}", phase.name);
    }
}

#[test]
fn trials_die_out_on_a_lock_whose_sections_are_irrevocable() {
    let mut lock = Lock::new(Rule::Measured, 8, 1);
    assert!(lock.run(&OUTPUT, 20_000.0 * MILLISECOND).trials > 0);
    let trials = lock.run(&OUTPUT, 20_000.0 * MILLISECOND).trials;
    assert!(trials <= 10, "{trials} trials");
}
