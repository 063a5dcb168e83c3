//! Times zstd, liblzma and SQLite with `-fal-elide-pthread` against their plain builds.

use alcc_tests::{Job, Threaded, alcc};
use clap::Parser;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, io};

#[derive(Parser)]
struct Options {
    /// The folder for the programs
    folder: PathBuf,
    /// zstd, liblzma or sqlite [default: all]
    #[arg(value_parser = ["zstd", "liblzma", "sqlite"])]
    libraries: Vec<String>,
    /// Pairs of runs for each library
    #[arg(long, default_value_t = 61)]
    rounds: usize,
    /// The optimisation level
    #[arg(long, default_value = "2")]
    level: String,
    /// Time the programs that are already in the folder
    #[arg(long)]
    reuse: bool,
}

type Library = (&'static str, fn() -> Threaded, &'static str);

/// Each size makes a run of about a fifth of a second.
const LIBRARIES: [Library; 3] = [
    ("zstd", Threaded::zstd, "16384"),
    ("liblzma", Threaded::liblzma, "2048"),
    ("sqlite", Threaded::sqlite, "4000"),
];

fn main() -> io::Result<()> {
    let options = Options::parse();
    fs::create_dir_all(&options.folder)?;
    for (name, fetch, size) in LIBRARIES {
        if !options.libraries.is_empty() && !options.libraries.iter().any(|wanted| wanted == name) {
            continue;
        }
        let [plain, elided] = ["plain", "elided"].map(|build| options.folder.join(format!("{name}-{build}")));
        if !options.reuse {
            let (library, level) = (fetch(), format!("-O{}", options.level));
            library.build(Job::new("cc").arg(&level), &plain);
            library.build(alcc().args([&level, "-fal-elide-pthread"]), &elided);
        }
        let mut ratios: Vec<_> =
            (0..options.rounds).map(|round| ratio(&plain, &elided, size, round % 2 == 0)).collect();
        ratios.sort_by(f64::total_cmp);
        if !ratios.is_empty() {
            let [low, median, high] = [1, 2, 3].map(|quarter| ratios[quarter * ratios.len() / 4]);
            println!("{name:8} {median:.3} of the plain build's speed (quartiles {low:.3} and {high:.3})");
        }
    }
    Ok(())
}

fn ratio(plain: &Path, elided: &Path, size: &str, plain_first: bool) -> f64 {
    let time = |program| {
        let start = Instant::now();
        let output = Job::new(program).arg(size).succeed().stdout;
        (start.elapsed().as_secs_f64(), output)
    };
    let (plain, elided) = if plain_first {
        (time(plain), time(elided))
    } else {
        let elided = time(elided);
        (time(plain), elided)
    };
    assert_eq!(plain.1, elided.1, "the two builds disagree");
    plain.0 / elided.0
}
