//! Csmith's random programs, each with the whole of `func_1` as one section.

use crate::{Configuration, Job, Scratch, Toolchain, fixture};
use std::os::unix::process::ExitStatusExt;

/// One seed in this many gives a program of Csmith's usual size, which costs ten times as much.
const FULL_SIZE_EVERY: u64 = 40;
const SMALL: [&str; 6] = ["--max-funcs", "4", "--max-block-depth", "3", "--max-array-len-per-dim", "4"];
const DEFINITION: &str = "func_1(void)\n";

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Built with plain `cc` it does not end, so there is nothing to compare.
    Endless,
    /// Every checksum agreed, and under `AL_MODE=stm` the section was a transaction.
    Committed,
    /// Every checksum agreed, but the section ran under the mutex, with these statistics.
    FellBack(String),
}

/// Panics unless the program's checksum is plain `cc`'s in each mode that runs a clone.
pub fn check(seed: u64, toolchain: &Toolchain) -> Verdict {
    let scratch = Scratch::new();
    let source = generate(seed, &scratch);
    let Some(expected) = reference(&source, toolchain, &scratch) else { return Verdict::Endless };

    let name = format!("seed{seed}");
    scratch.write(format!("{name}.c"), with_section(&source));
    let alcc = scratch.alcc().env("ALCC_CC", &toolchain.compiler).arg(format!("-O{}", toolchain.level));
    compile(alcc, &name);

    let run = |configuration| {
        let (outcome, statistics) = scratch.program(&name).timeout(30).measure(configuration);
        assert_eq!(outcome.stdout, expected, "seed {seed}, {configuration}");
        statistics
    };
    for configuration in [Configuration::STM_ENCOUNTER, Configuration::READ, Configuration::STRESS] {
        run(configuration);
    }
    let statistics = run(Configuration::STM);
    match (statistics.total("commits"), statistics.total("mutex")) {
        (1, 0) => Verdict::Committed,
        (0, 1) => Verdict::FellBack(statistics.json["sections"].to_string()),
        _ => panic!("seed {seed} did not run one section: {statistics}"),
    }
}

fn generate(seed: u64, scratch: &Scratch) -> String {
    let size: &[&str] = if seed.is_multiple_of(FULL_SIZE_EVERY) { &[] } else { &SMALL };
    let csmith = scratch.tool("csmith").args(["--no-volatiles", "--no-volatile-pointers", "--concise"]);
    csmith.args(size).args(["--seed", &seed.to_string()]).succeed().stdout
}

fn reference(source: &str, toolchain: &Toolchain, scratch: &Scratch) -> Option<String> {
    scratch.write("plain.c", source);
    compile(scratch.tool(&toolchain.compiler).arg("-include").arg(fixture("csmith/time_limit.h")), "plain");
    let outcome = scratch.program("plain").run();
    if outcome.status.signal() == Some(libc::SIGPROF) {
        return None;
    }
    assert!(outcome.status.success() && outcome.stdout.starts_with("checksum = "), "{outcome}");
    Some(outcome.stdout)
}

fn with_section(source: &str) -> String {
    let name = source.find(DEFINITION).expect("Csmith defines func_1");
    let (before, definition) = source.split_at(source[..name].rfind('\n').expect("a line comes before"));
    format!("#include <adaptive_lock.h>\nstatic al_t lock;\n{before}\n#pragma atomic(lock){definition}")
}

fn compile(compiler: Job, name: &str) {
    let compiler =
        compiler.args(["-w", "-I/usr/include/csmith", "-include"]).arg(fixture("csmith/runtime.h"));
    compiler.args([&format!("{name}.c"), "-o", name]).succeed();
}
