//! The harness's command line, behind `make bench`, `make bench-docs` and `make bench-verify`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs, path};

use alcc_benchmarks::build::Builder;
use alcc_benchmarks::column::{Build, Column};
use alcc_benchmarks::measure::{Plan, measure};
use alcc_benchmarks::results::Results;
use alcc_benchmarks::{machine, publish, tables, verify, workload};
use anyhow::{Context, Result, ensure};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

const RUN_LIMIT_SECONDS: u32 = 2;
const VERIFY_LIMIT_SECONDS: u32 = 900;

fn command_line() -> Command {
    let option = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    let number = |name, value, help| option(name, value, help).value_parser(value_parser!(u32).range(1..));
    let path = |name, help| option(name, "PATH", help).value_parser(value_parser!(PathBuf));
    let flag = |name, help| Arg::new(name).long(name).help(help).action(ArgAction::SetTrue);
    let column = |name: &str| Column::ALL.into_iter().find(|it| it.name() == name).ok_or("no such column");
    Command::new("bench").about("Measures alcc beside a pthread mutex, a spin lock and libitm").args([
        Arg::new("filter").num_args(0..).help("small, stamp, waits, or the start of a workload's name"),
        number("rounds", "N", "Rounds for each row, if the budget allows").default_value("9"),
        number("milliseconds", "N", "How long a small workload runs").default_value("40"),
        number("budget", "SECONDS", "Start no more rounds after this, builds included").default_value("450"),
        number("limit", "SECONDS", "Stop a run after this [default: 2; with --verify, 900]"),
        number("threads", "N,...", "[default: 1, the cores, four times the cores]").value_delimiter(','),
        option("columns", "NAME,...", "[default: all]").value_delimiter(',').value_parser(column),
        path("alcc", "The compiler to measure").default_value("target/release/alcc"),
        path("output", "The folder for programs, results.json and plots").default_value("target/bench"),
        flag("build-only", "Build the programs, and stop"),
        flag("docs", "Write the last results into docs/ and the README, and stop"),
        option("verify", "SIZE", "Run each port once in every mode at this size, and stop"),
    ])
}

fn main() -> ExitCode {
    run(&command_line().get_matches()).map_or_else(
        |error| {
            eprintln!("bench: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(options: &ArgMatches) -> Result<()> {
    let start = Instant::now();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("the harness is outside a checkout")?;
    let path = |name| path::absolute(options.get_one::<PathBuf>(name).expect("it has a default"));
    let number = |name| *options.get_one::<u32>(name).expect("it has a default");
    let output = path("output")?;
    let json = output.join("results.json");
    if options.get_flag("docs") {
        let results =
            serde_json::from_str(&publish::read(&json)?).with_context(|| json.display().to_string())?;
        return publish::docs(&results, root);
    }

    let filters: Vec<String> = many(options, "filter").unwrap_or_default();
    let cores = machine::cores();
    let threads = many::<u32>(options, "threads").map(|it| it.into_iter().map(|n| n as usize).collect());
    let limit = options.get_one::<u32>("limit").copied();
    let builder = Builder {
        alcc: path("alcc")?,
        peers: root.join("benchmarks/peers"),
        scratch: output.join("programs"),
    };
    fs::create_dir_all(&builder.scratch)
        .with_context(|| format!("cannot create {}", builder.scratch.display()))?;

    if let Some(size) = options.get_one::<String>("verify") {
        let ports = workload::select(workload::stamp(root, size)?, &filters)?;
        let programs = builder.build(&ports, &[Column::Adaptive]);
        let verify =
            |threads| verify::verify(&ports, &programs, threads, limit.unwrap_or(VERIFY_LIMIT_SECONDS));
        let failed: usize = threads.unwrap_or(vec![cores]).into_iter().map(verify).sum();
        ensure!(failed == 0, "{failed} runs failed");
        return Ok(());
    }

    let mut workloads = workload::small(root)?;
    workloads.extend(workload::stamp(root, "bench")?);
    let workloads = workload::select(workloads, &filters)?;
    let mut plan = Plan {
        columns: many(options, "columns").unwrap_or(Column::ALL.into()),
        threads: threads.unwrap_or(vec![1, cores, 4 * cores]),
        rounds: number("rounds") as usize,
        milliseconds: number("milliseconds").into(),
        limit_seconds: limit.unwrap_or(RUN_LIMIT_SECONDS),
        deadline: start + Duration::from_secs(number("budget").into()),
    };
    plan.threads.dedup();
    let programs = builder.build(&workloads, &plan.columns);
    if options.get_flag("build-only") {
        programs.failures().for_each(|(name, build, failure)| println!("{name} as {build:?} {failure}"));
        ensure!(
            programs.failures().all(|(_, build, _)| matches!(build, Build::Peer(_))),
            "alcc failed a build"
        );
        return Ok(());
    }

    let rows = measure(&workloads, &programs, &plan);
    let results = Results {
        command: command(),
        machine: machine::describe(),
        cores,
        milliseconds: plan.milliseconds,
        rows,
    };
    publish::write(&json, &serde_json::to_string(&results)?)?;
    publish::plots(&results, &output)?;
    for block in tables::blocks(&results).iter().filter(|block| !block.markdown.is_empty()) {
        println!("{}\n\n{}", block.title, block.markdown);
    }
    println!("results.json and the plots are in {}", output.display());
    ensure!(!results.has_faults(), "alcc failed a build or a run");
    Ok(())
}

fn many<T: Clone + Send + Sync + 'static>(options: &ArgMatches, name: &str) -> Option<Vec<T>> {
    options.get_many(name).map(|values| values.cloned().collect())
}

/// How to repeat this run.
fn command() -> String {
    let arguments: Vec<_> = env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    if arguments.is_empty() {
        "make bench".into()
    } else {
        format!("make bench BENCH='{}'", arguments.join(" "))
    }
}
