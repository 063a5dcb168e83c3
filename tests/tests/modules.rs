//! However a program is linked, it has one runtime, which shows little of itself.

use alcc_tests::{Configuration, Program, Scratch, Toolchain, fixture};
use std::collections::BTreeSet;
use std::fs;

/// Builds libraries that hide their symbols in each of the usual ways, and then copies of the first.
fn build_plugins(scratch: &Scratch, count: usize) -> Vec<String> {
    scratch.write("exports", "{ global: plugin; local: *; };");
    let ways = ["-fvisibility=default", "-fvisibility=hidden", "-Wl,--version-script=exports,--gc-sections"];
    let names: Vec<_> = (0..count).map(|index| format!("./plugin{index}.so")).collect();
    for (way, name) in ways.iter().zip(&names) {
        let alcc = Toolchain::from_environment().alcc(scratch);
        alcc.args(["-shared", "-fPIC", way, "-o", name]).arg(fixture("modules/plugin.c")).succeed();
    }
    for name in names.iter().skip(ways.len()) {
        fs::copy(scratch.join(&names[0]), scratch.join(name)).unwrap();
    }
    names
}

fn run_host(scratch: &Scratch, plugins: &[String]) {
    for configuration in Configuration::ALL {
        let (_, statistics) = scratch.program("host").args(plugins).measure(configuration);
        // One file counts the sections of all modules.
        assert!(statistics.total("commits") + statistics.total("mutex") > 35_000, "{statistics}");
        if configuration.mode == "stm" {
            statistics.assert_transactional();
        }
    }
}

#[test]
fn libraries_share_the_programs_runtime() {
    let scratch = Scratch::new();
    let alcc = Toolchain::from_environment().alcc(&scratch);
    alcc.arg(fixture("modules/host.c")).args(["-DSECTIONS", "-o", "host", "-ldl"]).succeed();
    run_host(&scratch, &build_plugins(&scratch, 3));
}

#[test]
fn forty_libraries_share_a_runtime_in_a_program_without_one() {
    let scratch = Scratch::new();
    scratch.write("adaptive_lock.h", "typedef struct { long words[2]; } al_t;");
    let cc = scratch.tool("cc").args(["-pthread", "-I.", "-I"]).arg(Program::folder());
    cc.arg(fixture("modules/host.c")).args(["-o", "host", "-ldl"]).succeed();
    run_host(&scratch, &build_plugins(&scratch, 40));
}

#[test]
fn a_runtime_with_another_abi_is_refused() {
    let scratch = Scratch::new();
    let alcc = Toolchain::from_environment().alcc(&scratch);
    alcc.arg(fixture("modules/host.c")).args(["-DSECTIONS", "-o", "host", "-ldl"]).succeed();
    // The version is the note's type, which comes between its sizes and its name.
    let mut host = fs::read(scratch.join("host")).unwrap();
    let name = host.windows(8).position(|bytes| bytes == b"alcc\0\0\0\0").unwrap();
    host[name - 4] += 1;
    fs::write(scratch.join("host"), host).unwrap();
    let outcome = scratch.program("host").args(build_plugins(&scratch, 1)).run();
    assert!(outcome.fatal_message().is_some_and(|message| message.contains("incompatible")), "{outcome}");
}

#[test]
#[ignore = "needs the static libc"]
fn static_programs_keep_the_promise() {
    for (name, linking) in [
        ("language_libc", "-static"),
        ("meaning_first_and_last", "-static"),
        ("meaning_fork", "-static-pie"),
        ("meaning_thread_exit", "-static"),
    ] {
        let runs = [Configuration::STM, Configuration::STRESS];
        Program::named(name).with_flag(linking).test(&Toolchain::from_environment(), &runs, 1);
    }
}

fn symbols(scratch: &Scratch, file: &str) -> BTreeSet<String> {
    let listing = scratch.tool("nm").args(["--defined-only", "--extern-only"]).arg(file).succeed();
    listing.stdout.lines().filter_map(|line| line.split_whitespace().nth(2)).map(str::to_owned).collect()
}

#[test]
fn the_runtime_defines_only_its_own_names() {
    let scratch = Scratch::new();
    scratch.write("rust.a", alcc_runtime::ARCHIVE);
    scratch.write("c.a", alcc_runtime_c::ARCHIVE);
    let mut names = symbols(&scratch, "rust.a");
    names.extend(symbols(&scratch, "c.a"));
    assert!(names.contains("al_lock") && names.contains("__al_tx_qsort"), "{names:?}");
    names.retain(|name| !name.starts_with("al_") && !name.starts_with("__al_"));
    assert!(names.is_empty(), "these could replace or clash with a program's own: {names:?}");
}

#[test]
fn the_runtime_reads_the_environment_only_as_a_set_uid_program_may() {
    let scratch = Scratch::new();
    scratch.write("rust.a", alcc_runtime::ARCHIVE);
    scratch.write("c.a", alcc_runtime_c::ARCHIVE);
    let imports = scratch.tool("nm").args(["--undefined-only", "rust.a", "c.a"]).succeed().stdout;
    let readers =
        imports.split_whitespace().filter(|name| name.ends_with("getenv") || name.ends_with("environ"));
    assert_eq!(readers.collect::<BTreeSet<_>>(), BTreeSet::from(["secure_getenv"]));
}

#[test]
fn the_whole_runtime_adds_at_most_150_kb() {
    let scratch = Scratch::new();
    scratch.write("rust.a", alcc_runtime::ARCHIVE);
    scratch.write("c.a", alcc_runtime_c::ARCHIVE);
    scratch.write("main.c", "int main(void) { return 0; }");
    let size = |runtime: &[&str]| {
        scratch.tool("cc").args(["-s", "-pthread", "main.c", "-o", "program"]).args(runtime).succeed();
        fs::metadata(scratch.join("program")).unwrap().len()
    };
    let added = size(&["-Wl,--whole-archive", "rust.a", "c.a", "-Wl,--no-whole-archive"]) - size(&[]);
    assert!(added <= 150_000, "{added} bytes");
}
