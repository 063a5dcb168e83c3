//! What a built program does when its surroundings let it down.

use alcc_tests::{Configuration, Outcome, Scratch, Statistics, build_fixture, fixture};
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

#[track_caller]
fn assert_one_warning(outcome: &Outcome, about: &str) {
    let lines: Vec<_> = outcome.stderr.lines().collect();
    assert!(matches!(lines[..], [line] if line.starts_with("alcc: ") && line.contains(about)), "{outcome}");
}

#[test]
fn sections_run_under_the_mutex_whenever_memory_runs_out() {
    let scratch = build_fixture("runtime/no_memory.c");
    for configuration in [Configuration::STM, Configuration::STRESS_ENCOUNTER, Configuration::READ] {
        for statistics in [false, true] {
            let refusals = |granted: u32| {
                let job =
                    scratch.program("program").configured(configuration).env("GRANTED", granted.to_string());
                let job = if statistics { job.env("AL_STATS", "statistics.json") } else { job };
                job.timeout(30).succeed().stdout
            };
            let enough = (0..200).find(|&granted| refusals(granted) == "0");
            assert!(enough.is_some_and(|granted| granted > 0), "{configuration}: {enough:?}");
        }
    }
}

#[test]
fn realloc_works_with_an_allocator_that_cannot_tell_sizes() {
    let scratch = Scratch::new();
    scratch.tool("cc").args(["-fno-builtin", "-c"]).arg(fixture("runtime/own_allocator.c")).succeed();
    let alcc = alcc_tests::Toolchain::from_environment().alcc(&scratch);
    alcc.arg(fixture("runtime/grow.c")).args(["own_allocator.o", "-o", "program"]).succeed();
    let (_, statistics) = scratch.program("program").measure(Configuration::STM);
    assert_eq!(statistics.total("irrevocable"), 1);
}

#[test]
fn statistics_that_cannot_be_written_get_a_warning_and_leave_the_exit_status_alone() {
    let scratch = build_fixture("runtime/counter.c");
    scratch.write("folder/file", "");
    for path in ["missing/statistics.json", "folder", "folder/file/statistics.json", &"x".repeat(5000)] {
        for (arguments, status) in [(&[][..], 0), (&["fail"][..], 7)] {
            let outcome = scratch.program("program").args(arguments).env("AL_STATS", path).run();
            assert_eq!(outcome.status.code(), Some(status), "{outcome}");
            assert_one_warning(&outcome, if path.len() < 100 { path } else { "AL_STATS" });
        }
    }
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2, "something was left behind");
}

#[test]
fn the_statistics_path_is_relative_to_the_first_folder_and_may_name_the_process() {
    let scratch = build_fixture("runtime/counter.c");
    let outcome = scratch.program("program").env("AL_STATS", "run-%p.json").succeed();
    let statistics = Statistics::read(scratch.join(format!("run-{}.json", outcome.stdout)));
    assert_eq!(statistics.total("mutex") + statistics.total("commits"), 100);
}

#[test]
fn a_value_that_is_not_understood_gets_a_warning_and_the_default() {
    let scratch = build_fixture("runtime/counter.c");
    for variable in ["AL_MODE", "AL_POLICY", "AL_STM"] {
        for value in [&b"STM"[..], b"stm ", b"two\nlines", b"\xff%s%n", &[b'x'; 9000]] {
            let job = scratch.program("program").env(variable, OsStr::from_bytes(value));
            assert_one_warning(&job.env("AL_STATS", "statistics.json").succeed(), variable);
            // One thread alone has no use for transactions.
            assert_eq!(Statistics::read(scratch.join("statistics.json")).total("mutex"), 100);
        }
    }
}
