//! Programs in the dialects that not every compiler has, or that `programs/check.h` is not written in.

use alcc_tests::{Configuration, Program, Scratch, Toolchain, fixture};

fn over_gcc(name: &str) {
    for level in ["0", "2"] {
        let toolchain = Toolchain { compiler: "gcc".into(), level: level.into(), sanitizers: None };
        Program::load(&fixture(name)).test(&toolchain, &Configuration::ALL, 1);
    }
}

#[test]
#[ignore = "needs gcc"]
fn nested_functions() {
    over_gcc("language/nested_functions.c");
}

#[test]
#[ignore = "needs gcc"]
fn openmp() {
    over_gcc("language/openmp.c");
}

#[test]
fn strict_c89() {
    let scratch = Scratch::new();
    let alcc = Toolchain::from_environment().alcc(&scratch).args(["-std=c89", "-w", "-o", "program"]);
    alcc.arg(fixture("language/c89.c")).succeed();
    scratch.program("program").measure(Configuration::STM).1.assert_transactional();
}
