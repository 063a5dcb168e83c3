//! Lua, zlib and SQLite get clones, and work inside sections. `--nocapture` shows how many clones.

use alcc_tests::{Configuration, Package, Scratch, Statistics, Toolchain, fixture};

/// Builds the package with clones and links `program` from it and the fixture.
fn build(package: &Package, user: &str) -> Scratch {
    let scratch = Scratch::new();
    let alcc = scratch.alcc().args(["-c", "-O0", "-w", "-fal-clone", "-fal-remarks"]).timeout(600);
    let remarks = alcc.args(package.flags).args(package.sources()).succeed().stderr;
    let objects: Vec<_> = package
        .sources()
        .iter()
        .map(|source| source.with_extension("o").file_name().unwrap().to_owned())
        .collect();

    // At -O0 every function is in the symbol table. Counting them there does not rely on the remarks.
    let symbols = scratch.tool("nm").arg("--defined-only").args(&objects).succeed().stdout;
    let functions = symbols.lines().filter_map(|line| line.split_once(" T ").or(line.split_once(" t ")));
    let functions = functions.filter(|(_, name)| !name.starts_with("__al_")).count();
    let uncloned: Vec<_> = remarks.lines().filter(|line| line.contains("no clone of `")).collect();
    println!("{user}: {} of {functions} functions have clones", functions - uncloned.len());
    assert!(functions > 100 && uncloned.len() * 100 <= functions, "of {functions} functions: {uncloned:#?}");

    let toolchain = Toolchain { level: "0".into(), sanitizers: None, ..Toolchain::from_environment() };
    let alcc =
        toolchain.alcc(&scratch).arg("-I").arg(&package.folder).arg(fixture(&format!("packages/{user}")));
    alcc.args(objects).args(["-lm", "-o", "program"]).succeed();
    scratch
}

/// Runs the program in every configuration, and gives its statistics under `AL_MODE=stm`.
fn run(scratch: &Scratch) -> Statistics {
    for configuration in Configuration::ALL {
        scratch.program("program").configured(configuration).succeed();
    }
    scratch.program("program").measure(Configuration::STM).1
}

#[test]
#[ignore = "needs the crate libz-sys"]
fn a_zlib_round_trip_commits() {
    let statistics = run(&build(&Package::zlib(), "zlib.c"));
    statistics.assert_transactional();
}

#[test]
#[ignore = "needs the crate lua-src"]
fn lua_runs_in_sections() {
    let statistics = run(&build(&Package::lua(), "lua.c"));
    assert!(statistics.total("commits") > 100 && statistics.total("irrevocable") > 0, "{statistics}");
}

#[test]
#[ignore = "needs the crate libsqlite3-sys"]
fn sqlite_runs_in_sections() {
    let statistics = run(&build(&Package::sqlite(), "sqlite.c"));
    assert!(statistics.total("commits") > 100, "{statistics}");
}
