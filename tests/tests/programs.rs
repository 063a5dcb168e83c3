//! Each program in `programs/` is a test. Its README says how to write and select them.

use alcc_tests::{Configuration, Program, Toolchain};
use libtest_mimic::{Arguments, Trial};
use std::env;
use std::process::ExitCode;
use std::sync::Arc;

/// The other toolchains: a prefix for the tests' names, the compiler, its level, and its sanitizers.
const VARIANTS: [(&str, &str, &str, Option<&str>); 4] = [
    ("gcc_O0", "gcc", "0", None),
    ("clang_O0", "clang", "0", None),
    ("clang_O2", "clang", "2", None),
    ("sanitized", "gcc", "1", Some("address,undefined")),
];

/// Between them these run every clone, which is all that another toolchain can change.
const VARIANT_CONFIGURATIONS: [Configuration; 3] =
    [Configuration::STM, Configuration::READ, Configuration::STRESS_ENCOUNTER];

fn trial(
    name: String,
    program: &Arc<Program>,
    toolchain: Toolchain,
    runs: &'static [Configuration],
) -> Trial {
    let repeats = env::var("ALCC_TEST_REPEAT").map_or(1, |text| text.parse().expect("a number of repeats"));
    let program = Arc::clone(program);
    Trial::test(name, move || {
        program.test(&toolchain, runs, repeats);
        Ok(())
    })
}

fn main() -> ExitCode {
    let programs: Vec<_> = Program::all().into_iter().map(Arc::new).collect();
    let chosen = Toolchain::from_environment();
    let mut trials = Vec::new();
    for program in programs.iter().filter(|program| program.suits(&chosen)) {
        trials.push(trial(program.name.clone(), program, chosen.clone(), &Configuration::ALL));
    }
    for (prefix, compiler, level, sanitizers) in VARIANTS {
        let toolchain = Toolchain {
            compiler: compiler.into(),
            level: level.into(),
            sanitizers: sanitizers.map(Into::into),
        };
        for program in programs.iter().filter(|program| program.suits(&toolchain)) {
            let name = format!("{prefix}::{}", program.name);
            trials.push(
                trial(name, program, toolchain.clone(), &VARIANT_CONFIGURATIONS).with_ignored_flag(true),
            );
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
