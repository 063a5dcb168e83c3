//! `soak MINUTES [FIRST_SEED]` runs generated programs and the test programs, turn about, until the
//! time is up or one of them fails.

use alcc_tests::concurrent::Generated;
use alcc_tests::{Configuration, Program, Toolchain};
use std::env;
use std::process::ExitCode;
use std::time::{Duration, Instant, SystemTime};

fn arguments() -> Option<(Duration, u64)> {
    let mut arguments = env::args().skip(1);
    let duration = Duration::try_from_secs_f64(arguments.next()?.parse::<f64>().ok()? * 60.0).ok()?;
    let first_seed = match arguments.next() {
        Some(given) => given.parse().ok()?,
        None => SystemTime::UNIX_EPOCH.elapsed().ok()?.as_secs(),
    };
    arguments.next().is_none().then_some((duration, first_seed))
}

fn main() -> ExitCode {
    let Some((duration, first_seed)) = arguments() else {
        eprintln!("usage: soak MINUTES [FIRST_SEED]");
        return ExitCode::from(2);
    };
    let toolchain = Toolchain::from_environment();
    let mut programs = Program::all();
    programs.retain(|program| program.suits(&toolchain));

    let start = Instant::now();
    let (mut turns, mut commits, mut aborts) = (0, 0, 0);
    for (seed, program) in (first_seed..).zip(programs.iter().cycle()) {
        if start.elapsed() >= duration {
            break;
        }
        println!("{:5} s  seed {seed}, {}", start.elapsed().as_secs(), program.name);
        let generated = Generated::build(seed, &toolchain);
        for configuration in Configuration::ALL.repeat(3) {
            let statistics = generated.check(configuration);
            commits += statistics.total("commits");
            aborts += statistics.total("aborts");
        }
        program.test(&toolchain, &Configuration::ALL, 1);
        turns += 1;
    }
    println!("passed: {turns} seeds, with {commits} commits and {aborts} aborts, and as many test programs");
    ExitCode::SUCCESS
}
