//! `csmith PROGRAMS [FIRST_SEED]` checks that many of Csmith's programs, not counting endless ones.

use alcc_tests::Toolchain;
use alcc_tests::csmith::{Verdict, check};
use std::env;
use std::process::ExitCode;

const LEAST_PERCENT_COMMITTED: u64 = 98;

fn arguments() -> Option<(u64, u64)> {
    let numbers: Vec<u64> = env::args().skip(1).map(|text| text.parse().ok()).collect::<Option<_>>()?;
    match numbers[..] {
        [programs] if programs > 0 => Some((programs, 1)),
        [programs, first_seed] if programs > 0 => Some((programs, first_seed)),
        _ => None,
    }
}

fn main() -> ExitCode {
    let Some((programs, first_seed)) = arguments() else {
        eprintln!("usage: csmith PROGRAMS [FIRST_SEED]");
        return ExitCode::from(2);
    };
    let toolchain = Toolchain::from_environment();
    let (mut seed, mut checked, mut committed) = (first_seed, 0, 0);
    while checked < programs {
        let verdict = check(seed, &toolchain);
        checked += u64::from(verdict != Verdict::Endless);
        match verdict {
            Verdict::Endless => {}
            Verdict::FellBack(sections) => println!("seed {seed} ran under the mutex: {sections}"),
            Verdict::Committed => committed += 1,
        }
        if seed.is_multiple_of(100) {
            println!("{checked} of {programs}");
        }
        seed += 1;
    }
    println!("seeds {first_seed} to {}: {checked} programs agree with cc, {committed} committed", seed - 1);
    if committed * 100 >= checked * LEAST_PERCENT_COMMITTED { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
