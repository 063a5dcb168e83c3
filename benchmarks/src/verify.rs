//! Runs each port once in every mode, for its verdict and not for its speed.

use crate::build::Programs;
use crate::column::Column;
use crate::run::Run;
use crate::workload::Workload;

const MODES: [&[(&str, &str)]; 7] = [
    &[("AL_MODE", "mutex")],
    &[("AL_MODE", "stm")],
    &[("AL_MODE", "stm"), ("AL_STM", "encounter")],
    &[("AL_MODE", "read")],
    &[("AL_MODE", "adaptive")],
    &[("AL_MODE", "adaptive"), ("AL_POLICY", "paper")],
    &[("AL_MODE", "stress")],
];

/// Prints a line for each run, and returns the number that failed.
pub fn verify(workloads: &[Workload], programs: &Programs, threads: usize, limit_seconds: u32) -> usize {
    let mut failed = 0;
    for workload in workloads {
        let arguments = &workload.arguments(threads, 0);
        for environment in MODES {
            let run = |program| {
                Run { program, arguments, environment, suite: workload.suite, limit_seconds }.figure()
            };
            let outcome = programs.get(workload, Column::Adaptive).and_then(run);
            failed += usize::from(outcome.is_err());
            let verdict = outcome
                .map_or_else(|failure| failure.to_string(), |seconds| format!("right, in {seconds:.2} s"));
            let mode: Vec<_> = environment.iter().map(|(_, value)| *value).collect();
            println!("{:<16}{threads:>3} threads  {:<16}{verdict}", workload.name, mode.join(" "));
        }
    }
    failed
}
