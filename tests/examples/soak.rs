//! Runs generated programs and the test programs, turn about and in every configuration, until the
//! time is up or one of them fails.

use alcc_tests::concurrent::Generated;
use alcc_tests::{Configuration, Program, Toolchain};
use clap::Parser;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

/// Runs of a generated program in each configuration. Building it takes as long.
const REPEATS: usize = 3;

#[derive(Parser)]
struct Arguments {
    #[arg(value_name = "MINUTES", value_parser = minutes)]
    duration: Duration,
    /// Folders of further programs, in the form of tests/programs
    #[arg(value_parser = folder)]
    folders: Vec<PathBuf>,
    /// The seed of the first generated program [default: the time]
    #[arg(long)]
    seed: Option<u32>,
}

fn minutes(text: &str) -> Result<Duration, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse::<f64>()? * 60.0)?)
}

/// Absolute, since programs are built in folders of their own.
fn folder(text: &str) -> std::io::Result<PathBuf> {
    std::fs::read_dir(text).and_then(|_| std::path::absolute(text))
}

fn main() {
    let Arguments { duration, folders, seed } = Arguments::parse();
    let now = || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let first_seed = seed.map_or_else(now, u64::from);
    let toolchain = Toolchain::from_environment();
    let mut programs = Program::all();
    programs.extend(folders.iter().flat_map(|folder| Program::all_in(folder)));
    programs.retain(|program| program.suits(&toolchain));
    // Short runs, too, get round to every program.
    fastrand::Rng::with_seed(first_seed).shuffle(&mut programs);

    let start = Instant::now();
    let (mut turns, mut commits, mut aborts) = (0, 0, 0);
    for (seed, program) in (first_seed..).zip(programs.iter().cycle()) {
        if start.elapsed() >= duration {
            break;
        }
        println!("{:5} s  seed {seed}, {}", start.elapsed().as_secs(), program.name);
        let generated = Generated::build(seed, &toolchain);
        for configuration in Configuration::ALL.repeat(REPEATS) {
            let statistics = generated.check(configuration);
            commits += statistics.total("commits");
            aborts += statistics.total("aborts");
        }
        program.test(&toolchain, &Configuration::ALL, 1);
        turns += 1;
    }
    println!("passed: {turns} generated programs, with {commits} commits and {aborts} aborts");
    println!("passed: {turns} turns of {} test programs", programs.len());
}
