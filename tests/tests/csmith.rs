//! A few of Csmith's programs. `make csmith` checks 2,000.

use alcc_tests::Toolchain;
use alcc_tests::csmith::{Verdict, check};
use std::ops::Range;

fn all_commit(seeds: Range<u64>, compiler: &str, level: &str) {
    let toolchain = Toolchain { compiler: compiler.into(), level: level.into(), sanitizers: None };
    let mut committed = 0;
    for seed in seeds.clone() {
        match check(seed, &toolchain) {
            Verdict::Committed => committed += 1,
            Verdict::Endless => {}
            Verdict::FellBack(sections) => panic!("seed {seed} ran under the mutex: {sections}"),
        }
    }
    assert!(committed > seeds.count() / 2, "only {committed} programs ended");
}

#[test]
#[ignore = "needs csmith and libcsmith-dev"]
fn over_gcc() {
    all_commit(21..41, "gcc", "0");
    all_commit(1..7, "gcc", "2");
}

#[test]
#[ignore = "needs csmith, libcsmith-dev and clang"]
fn over_clang() {
    all_commit(7..14, "clang", "0");
    all_commit(14..21, "clang", "2");
}
