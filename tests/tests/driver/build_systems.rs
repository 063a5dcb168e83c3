//! With `CC=alcc`, a project configures, builds, rests, and rebuilds when a header changes.

use crate::Desk;
use alcc_tests::Configuration;
use std::fs::File;
use std::time::SystemTime;

over_each_compiler![
    #[ignore = "needs make"]
    make,
    #[ignore = "needs cmake"]
    cmake,
    #[ignore = "needs meson"]
    meson,
    #[ignore = "needs autoconf, automake and libtool"]
    autotools,
];

fn make(desk: &Desk) {
    assert_builds(desk, &[], "make", "program");
}

fn cmake(desk: &Desk) {
    assert_builds(desk, &["cmake -B build"], "cmake --build build", "build/program");
}

fn meson(desk: &Desk) {
    assert_builds(desk, &["meson setup build"], "ninja -C build", "build/program");
}

fn autotools(desk: &Desk) {
    assert_builds(desk, &["autoreconf --install", "./configure"], "make", "program");
}

fn assert_builds(desk: &Desk, configuring: &[&str], building: &str, program: &str) {
    // Through `env`, a relative path is relative to the desk.
    let run = |line: &str| desk.command(&format!("env CC=alcc {line}")).timeout(300).succeed();
    let modified = || desk.join(program).metadata().unwrap().modified().unwrap();
    for line in configuring {
        run(line);
    }
    let outcome = run(building);
    assert!(!format!("{}{}", outcome.stdout, outcome.stderr).contains("warning"), "{outcome}");
    desk.assert_works(program);

    let built = modified();
    run(building);
    assert_eq!(modified(), built, "it was rebuilt for no reason");

    desk.edit("ledger.h", "(ledger)->lock", "(ledger)->spare");
    // A file's time moves in coarse steps.
    File::open(desk.join("ledger.h")).unwrap().set_modified(SystemTime::now()).unwrap();
    run(building);
    let (_, statistics) = desk.program(program).measure(Configuration::STM);
    let sections = statistics.json["sections"].as_array().unwrap();
    assert_eq!(sections.len(), 2);
    assert!(sections.iter().all(|it| it["lock"].as_str().unwrap().contains("spare")), "{sections:?}");
}
