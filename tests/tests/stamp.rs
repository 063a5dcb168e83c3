//! The STAMP ports, run as `stamp-ports/parameters.txt` says.

use alcc_tests::{Configuration, Job, Scratch, Toolchain, alcc_path, root};
use std::fs;
use std::path::PathBuf;

fn ports() -> PathBuf {
    root().join("stamp-ports")
}

/// A port that its Makefile has built in a scratch folder, beside its small inputs.
struct Port {
    name: &'static str,
    scratch: Scratch,
}

impl Port {
    fn build(name: &'static str) -> Self {
        let port = Self { name, scratch: Scratch::new() };
        let needs_inputs = port.workloads().iter().any(|arguments| arguments.contains("{inputs}"));
        (Job::new("make").current_dir(ports()).env_remove("MAKEFLAGS"))
            .arg(format!("ALCC={}", alcc_path().display()))
            .arg(format!("BUILD={}", port.scratch.path().display()))
            .arg(port.scratch.join(name))
            .args(needs_inputs.then_some("small-inputs"))
            .succeed();
        port
    }

    /// The arguments of each small workload, with their placeholders.
    fn workloads(&self) -> Vec<String> {
        let table = fs::read_to_string(ports().join("parameters.txt")).expect("the table is readable");
        let rows = table.lines().filter(|line| !line.starts_with('#'));
        let workloads: Vec<_> = rows
            .filter_map(|row| match &row.split_whitespace().collect::<Vec<_>>()[..] {
                [_, port, "small", arguments @ ..] if *port == self.name => Some(arguments.join(" ")),
                _ => None,
            })
            .collect();
        assert!(!workloads.is_empty(), "{} has no small parameters", self.name);
        workloads
    }

    fn job(&self, workload: &str, threads: usize) -> Job {
        let arguments = workload.replace("{threads}", &threads.to_string()).replace("{inputs}", "inputs");
        self.scratch.program(self.name).args(arguments.split(' '))
    }

    fn verifies(&self, workload: &str, threads: usize, configuration: Configuration) {
        let (outcome, statistics) = self.job(workload, threads).measure(configuration);
        let seconds = outcome.stdout.lines().find_map(|line| line.strip_prefix("time: ")?.parse().ok());
        assert!(seconds.is_some_and(|seconds: f64| seconds > 0.0), "no time: {outcome}");
        assert!(outcome.stdout.ends_with("verified\n") && outcome.stderr.is_empty(), "{outcome}");
        match configuration.mode {
            "stm" => statistics.assert_transactional(),
            "mutex" => assert!(statistics.total("mutex") > 0 && statistics.total("commits") == 0),
            _ => {}
        }
    }

    fn refuses_bad_flags(&self) {
        let workload = &self.workloads()[0];
        let thread_flag = workload.split(' ').find_map(|word| word.strip_suffix("{threads}"));
        let thread_flag = thread_flag.expect("a flag takes the thread count");
        for value in ["", "0", "-1", "2x", "1.5", "99999999999999999999"] {
            let outcome = self.job(workload, 1).arg(format!("{thread_flag}{value}")).fail();
            assert!(outcome.stderr.starts_with(&format!("error: {thread_flag} (")), "{outcome}");
        }
        for unknown in ["-Q", "-", "", "stray"] {
            let outcome = self.job(workload, 1).arg(unknown).fail();
            assert!(outcome.stderr.contains(&format!("unknown flag '{unknown}'")), "{outcome}");
        }
        assert!(self.job(workload, 1).arg("-h").succeed().stdout.contains(thread_flag));
    }
}

fn test_small(name: &'static str) {
    let port = Port::build(name);
    for workload in port.workloads() {
        for configuration in Configuration::ALL {
            for threads in [1, 2, 8] {
                port.verifies(&workload, threads, configuration);
            }
        }
    }
    port.refuses_bad_flags();
}

macro_rules! test_ports {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            test_small(stringify!($name));
        }
    )*};
}

test_ports!(bayes, genome, intruder, kmeans, labyrinth, ssca2, vacation, yada);

#[test]
fn containers_agree_with_plain_arrays() {
    let scratch = Scratch::new();
    (Toolchain::from_environment().alcc(&scratch).arg("-I").arg(ports().join("lib")))
        .arg(ports().join("tests/containers.c"))
        .args(["-o", "containers"])
        .succeed();
    scratch.program("containers").measure(Configuration::STM).1.assert_transactional();
    scratch.program("containers").configured(Configuration::STRESS).succeed();
}

/// A port's verdict is worth something only if a fault changes it.
#[test]
fn planted_faults_are_found() {
    let faults = [
        ("genome", "if (joined) {", "if (joined && start != pieces) {", "-g256 -s16 -n16384"),
        ("intruder", "out += packet->length;", "*out = ' '; out += packet->length;", "-l4 -n2038"),
        ("ssca2", "row[slot] = neighbour;", "row[slot / 2] = neighbour;", "-s8"),
        ("vacation", "list_insert(&customer->bookings, key, booking);", "", "-r64 -t256"),
    ];
    for (name, right, wrong, arguments) in faults {
        let scratch = Scratch::new();
        let mut planted = 0;
        for entry in fs::read_dir(ports().join(name)).expect("the port has a folder") {
            let entry = entry.expect("a readable entry");
            let source = fs::read_to_string(entry.path()).expect("the source is readable");
            planted += source.matches(right).count();
            scratch.write(entry.file_name(), source.replace(right, wrong));
        }
        assert_eq!(planted, 1, "{name} should say {right:?} once");
        scratch.alcc().arg("-I").arg(ports().join("lib")).args([&format!("{name}.c"), "-o", name]).succeed();
        let outcome = scratch.program(name).args(arguments.split(' ')).fail();
        assert!(outcome.stderr.starts_with("error: wrong result: "), "{outcome}");
    }
}
