//! Building and running real programs. Nothing here judges a speed.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use alcc_benchmarks::build::Builder;
use alcc_benchmarks::column::Column::{self, *};
use alcc_benchmarks::measure::{Plan, measure};
use alcc_benchmarks::results::Failure;
use alcc_benchmarks::workload::{self, Suite, Workload};
use alcc_tests::{Configuration, Job, alcc_path, root};

fn builder(scratch: &Path) -> Builder {
    Builder { alcc: alcc_path().into(), peers: root().join("benchmarks/peers"), scratch: scratch.into() }
}

fn plan(columns: &[Column], limit_seconds: u32) -> Plan {
    let deadline = Instant::now() + Duration::from_secs(600);
    Plan { columns: columns.into(), threads: vec![3], rounds: 1, milliseconds: 5, limit_seconds, deadline }
}

/// A workload that is just this `main`.
fn program(folder: &Path, name: &str, body: &str) -> Workload {
    let library = folder.join(name);
    let sources = vec![library.join("main.c")];
    fs::create_dir_all(&library).unwrap();
    fs::write(&sources[0], format!("#include <stdio.h>\n#include <unistd.h>\nint main(void) {{ {body} }}"))
        .unwrap();
    Workload {
        name: name.into(),
        suite: Suite::Stamp,
        program: name.into(),
        sources,
        library,
        arguments: vec![],
    }
}

/// Those that differ only in their sizes and mixes are left out.
fn distinct_workloads() -> Vec<Workload> {
    let mut workloads = workload::small(root()).unwrap();
    workloads
        .retain(|it| !it.name.contains("_20k_") && !it.name.ends_with("_r90") && it.name != "tree_reads");
    workloads
}

#[test]
#[ignore = "needs gcc and libitm"]
fn the_workloads_keep_their_invariants_and_really_run_as_transactions() {
    let scratch = tempfile::tempdir().unwrap();
    let workloads = distinct_workloads();
    let mut plan = plan(&Column::ALL, 60);
    plan.deadline = Instant::now();
    let programs = builder(scratch.path()).build(&workloads, &plan.columns);
    for row in measure(&workloads, &programs, &plan) {
        assert!(row.failures.is_empty(), "{}: {:?}", row.workload, row.failures);
        assert!(row.ratio(Adaptive, &[Pthread]).is_some());
    }
    for workload in &workloads {
        for column in [Adaptive, Elided] {
            let job = Job::new(programs.get(workload, column).unwrap()).args(workload.arguments(1, 50));
            let (_, statistics) = job.measure(Configuration::STM);
            let (commits, irrevocable) = (statistics.total("commits"), statistics.total("irrevocable"));
            assert!(
                commits > 0 && irrevocable == 0,
                "{} as {column:?}: {commits}, {irrevocable}",
                workload.name
            );
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn each_kind_of_failure_is_recorded() {
    let folder = tempfile::tempdir().unwrap();
    let workloads = [
        program(folder.path(), "unbuildable", "return undeclared;"),
        program(folder.path(), "wrong", r#"puts("time: 1"); fputs("bad sum\n", stderr); return 1;"#),
        program(folder.path(), "silent", "return 0;"),
        program(folder.path(), "endless", "pause();"),
    ];
    let programs = builder(folder.path()).build(&workloads, &[Pthread]);
    let rows = measure(&workloads, &programs, &plan(&[Pthread], 2));
    let failures: Vec<_> = rows.iter().map(|row| &row.failures[&Pthread]).collect();
    assert!(matches!(failures[0], Failure::Build(why) if why.contains("undeclared")), "{failures:?}");
    assert!(matches!(failures[1], Failure::Run(why) if why.contains("bad sum")), "{failures:?}");
    assert!(matches!(failures[2], Failure::Run(why) if why.contains("time:")), "{failures:?}");
    assert_eq!(failures[3], &Failure::Timeout(2));
}

#[test]
#[ignore = "needs gcc"]
fn a_program_is_rebuilt_only_when_its_source_changes() {
    let folder = tempfile::tempdir().unwrap();
    let build_and_run = |seconds: u32| {
        let workloads = [program(folder.path(), "port", &format!(r#"puts("time: {seconds}");"#))];
        let programs = builder(folder.path()).build(&workloads, &[Pthread]);
        let built: PathBuf = programs.get(&workloads[0], Pthread).unwrap().into();
        let rows = measure(&workloads, &programs, &plan(&[Pthread], 60));
        assert_eq!(rows[0].median(Pthread), Some(seconds.into()));
        fs::metadata(built).unwrap().modified().unwrap()
    };
    assert_eq!(build_and_run(4), build_and_run(4));
    build_and_run(9);
}

#[test]
fn filters_pick_suites_and_names() {
    let names = |filter: &str| {
        let workloads = workload::select(workload::small(root()).unwrap(), &[filter.into()]);
        workloads.map(|it| it.into_iter().map(|workload| workload.name).collect::<Vec<_>>())
    };
    assert_eq!(names("splay").unwrap(), ["splay", "splay_writes"]);
    assert_eq!(names("waits").unwrap(), ["longest_wait"]);
    assert!(names("splai").unwrap_err().to_string().contains("no workload matches"));
}
