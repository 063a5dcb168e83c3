//! Each model is a test; with the feature `faults`, each fault is. A failure inside the runtime
//! cannot unwind through its C half, so each exploration has a process of its own.

use alcc_models::{FAULTS, MODELS, Model};
use libtest_mimic::{Arguments, Failed, Trial};
use std::process::{Command, ExitCode};
use std::{env, panic};

/// How a model reports a fault in the runtime, as against one in the machine.
const SYMPTOMS: [&str; 7] = [
    "assertion",
    "Causality violation",
    "use after free",
    "deadlock; threads",
    "retried for ever",
    "exceeded maximum number of branches",
    "alcc: ",
];
/// The search for a fault goes one step deeper at a time, up to this.
const DEEPEST_FAULT: usize = 2;

fn model(name: &str) -> &'static Model {
    MODELS.iter().find(|model| model.name == name).unwrap_or_else(|| panic!("there is no model {name}"))
}

fn explore_here(model: &'static Model, fault: Option<&str>) {
    panic::set_hook(Box::new(|failure| {
        eprintln!("{failure}");
        // SAFETY: it has no precondition. Unlike `exit`, it runs no destructor inside loom.
        unsafe { libc::_exit(1) }
    }));
    let extra = env::var("ALCC_MODEL_DEPTH").map_or(0, |text| text.parse().expect("a number"));
    let depths = if fault.is_some() { 0..=DEEPEST_FAULT } else { model.depth + extra..=model.depth + extra };
    print!("{}", depths.map(|depth| model.explore(depth, fault)).sum::<u64>());
}

/// Gives the number of executions, or what went wrong in one.
fn explore_apart(model: &str, fault: Option<&str>) -> Result<String, String> {
    let program = env::current_exe().expect("this program's path");
    let output = Command::new(program).args(["--explore", model]).args(fault).output().expect("a process");
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into())
    } else {
        Err(format!("{}{}", String::from_utf8_lossy(&output.stderr), output.status))
    }
}

fn expect_found(model: &str, fault: &str) -> Result<(), Failed> {
    match explore_apart(model, Some(fault)) {
        Ok(executions) => Err(format!("{model} misses the fault in {executions} executions").into()),
        Err(report) if SYMPTOMS.iter().any(|symptom| report.contains(symptom)) => Ok(()),
        Err(report) => Err(format!("{model} fails for another reason: {report}").into()),
    }
}

fn main() -> ExitCode {
    if let [_, flag, name, fault @ ..] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--explore"
    {
        explore_here(model(name), fault.first().map(String::as_str));
        return ExitCode::SUCCESS;
    }
    let trials = if cfg!(feature = "faults") {
        FAULTS.iter().map(|&(fault, model)| Trial::test(fault, move || expect_found(model?, fault))).collect()
    } else {
        MODELS
            .iter()
            .map(|model| Trial::test(model.name, || Ok(explore_apart(model.name, None).map(drop)?)))
            .collect()
    };
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
