//! Each program in `programs/` is a test. Its README says how to write and select them.

use alcc_tests::{Configuration, Program, Toolchain};
use libtest_mimic::{Arguments, Trial};
use std::env;
use std::process::ExitCode;
use std::sync::Arc;

/// Another toolchain, and the programs that it could change the outcome of.
struct Variant {
    name: &'static str,
    compiler: &'static str,
    level: &'static str,
    sanitizers: Option<&'static str>,
    /// Starts of programs' names.
    programs: &'static [&'static str],
}

const VARIANTS: [Variant; 4] = [
    Variant {
        name: "gcc_O0",
        compiler: "gcc",
        level: "0",
        sanitizers: None,
        programs: &["core_", "language_"],
    },
    Variant { name: "clang_O0", compiler: "clang", level: "0", sanitizers: None, programs: &["core_"] },
    Variant {
        name: "clang_O2",
        compiler: "clang",
        level: "2",
        sanitizers: None,
        programs: &["core_", "elision_", "language_", "libc_"],
    },
    Variant {
        name: "sanitized",
        compiler: "gcc",
        level: "1",
        sanitizers: Some("address,undefined"),
        programs: &[""],
    },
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
    for Variant { name, compiler, level, sanitizers, programs: starts } in VARIANTS {
        let toolchain = Toolchain {
            compiler: compiler.into(),
            level: level.into(),
            sanitizers: sanitizers.map(Into::into),
        };
        let is_chosen = |program: &Program| starts.iter().any(|start| program.name.starts_with(start));
        for program in programs.iter().filter(|program| is_chosen(program) && program.suits(&toolchain)) {
            let name = format!("{name}::{}", program.name);
            trials.push(
                trial(name, program, toolchain.clone(), &VARIANT_CONFIGURATIONS).with_ignored_flag(true),
            );
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
