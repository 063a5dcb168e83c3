//! zstd, liblzma and SQLite build unmodified with `-fal-elide-pthread`, and work in every mode.

use alcc_tests::{Configuration, Scratch, Threaded};

/// Gives the regions that were elided, those that were not, and the commits under `AL_MODE=stm`.
fn prove(library: &Threaded, flags: &[&str], size: &str) -> (usize, usize, u64) {
    let scratch = Scratch::new();
    let alcc = scratch.alcc().args(["-O0", "-fal-elide-pthread", "-fal-remarks"]).args(flags);
    let remarks = library.build(alcc, &scratch.join("program"));
    let run = || scratch.program("program").arg(size);
    let (expected, statistics) = run().measure(Configuration::STM);
    for configuration in Configuration::ALL {
        assert_eq!(run().configured(configuration).succeed().stdout, expected.stdout, "{configuration}");
    }
    let count = |verdict| remarks.lines().filter(|line| line.contains(verdict)).count();
    println!("{}: {statistics}", library.name);
    (count("` is elided"), count(" is not elided: "), statistics.total("commits"))
}

#[test]
#[ignore = "needs the crate zstd-sys"]
fn zstd_compresses_on_several_threads() {
    // Without its forced inlining it builds in a fraction of the time.
    let (elided, kept, commits) = prove(&Threaded::zstd(), &["-DZSTD_NO_INLINE"], "4096");
    assert_eq!((elided, kept), (34, 2));
    assert!(commits > 100);
}

#[test]
#[ignore = "needs the crate lzma-sys"]
fn liblzma_encodes_on_several_threads() {
    let (elided, kept, commits) = prove(&Threaded::liblzma(), &[], "512");
    assert_eq!((elided, kept), (17, 0));
    assert!(commits > 100);
}

/// It takes every mutex through a table of function pointers, so it has no region to elide.
#[test]
#[ignore = "needs the crate libsqlite3-sys"]
fn sqlite_serves_several_threads() {
    assert_eq!(prove(&Threaded::sqlite(), &[], "1000"), (0, 1, 0));
}
