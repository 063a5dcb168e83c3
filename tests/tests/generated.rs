//! Random concurrent programs, and the checker of their logs. `make soak` tries many more seeds.

use alcc_tests::concurrent::{Generated, explain, generate};
use alcc_tests::{Configuration, Toolchain};

/// Lines may also be separated by semicolons.
fn verdict(log: &str) -> Result<(), String> {
    explain(&log.replace(';', "\n").parse()?)
}

#[track_caller]
fn assert_inexplicable(log: &str) {
    let reason = verdict(log).expect_err("mutexes cannot give this log");
    assert!(reason.starts_with("no order") || reason.starts_with("the writes lead"), "{reason}");
}

fn check_seeds(seeds: std::ops::Range<u64>, toolchain: &Toolchain) {
    let mut commits = 0;
    for seed in seeds {
        let program = Generated::build(seed, toolchain);
        for configuration in Configuration::ALL {
            let statistics = program.check(configuration);
            if configuration == Configuration::STM {
                commits += statistics.total("commits");
            }
        }
    }
    assert!(commits > 1000, "only {commits} transactions committed");
}

#[test]
fn mutexes_explain_every_log() {
    check_seeds(0..5, &Toolchain::from_environment());
}

#[test]
#[ignore = "needs AddressSanitizer"]
fn mutexes_explain_every_log_when_sanitized() {
    let sanitizers = Some("address,undefined".into());
    check_seeds(5..6, &Toolchain { level: "1".into(), sanitizers, ..Toolchain::from_environment() });
}

#[test]
fn a_program_that_trades_one_parcel_twice_is_explained() {
    check_seeds(1_797_849_404..1_797_849_405, &Toolchain::from_environment());
}

#[test]
fn a_seed_names_one_program() {
    assert_eq!(generate(1), generate(1));
    assert_ne!(generate(1), generate(2));
}

#[test]
fn the_checker_rejects_a_real_log_that_lacks_any_one_write() {
    let toolchain = Toolchain::from_environment();
    let (log, _) = Generated::build(0, &toolchain).run(Configuration::STM);
    verdict(&log).unwrap();
    let writes: Vec<_> = log.lines().filter(|line| line.starts_with("write")).collect();
    for write in [writes[0], writes[writes.len() / 2], writes[writes.len() - 1]] {
        assert_inexplicable(&log.replace(&format!("{write}\n"), ""));
    }
}

#[test]
fn the_checker_accepts_sections_that_talk_through_a_third_lock() {
    let log =
        "thread; acquire 0; acquire 2; write 0 0 1; release 2; acquire 2; read 0 2; release 2; release 0
               thread; acquire 1; acquire 2; write 0 1 2; release 2; release 1
               final 2";
    verdict(log).unwrap();
    assert_inexplicable(&log.replace("acquire 1", "acquire 0").replace("release 1", "release 0"));
}

#[test]
fn the_checker_backs_out_of_an_acquisition_that_was_too_early() {
    // The last thread can take lock 0 at once, but the others must have had it first.
    let log =
        "thread; acquire 0; acquire 2; write 0 0 1; release 2; acquire 2; read 0 2; release 2; release 0
               thread; acquire 2; write 0 1 2; release 2
               thread; acquire 0; acquire 2; write 0 2 3; release 2; release 0
               final 3";
    verdict(log).unwrap();
}

#[test]
fn the_checker_rejects_each_kind_of_anomaly() {
    let (lost_update, write_skew, torn_read, dirty_read, stale_read, lost_last_write) = (
        "write 0 0 1 | write 0 0 2 | final 2",
        "read 1 0; write 0 0 1 | read 0 0; write 1 0 2 | final 1; final 2",
        "write 0 0 1; write 1 0 2 | read 0 1; read 1 0 | final 1; final 2",
        "write 0 0 1 | read 0 7 | final 1",
        "write 0 0 1 | read 0 1; release 0; acquire 0; read 0 0 | final 1",
        "write 0 0 1 | write 0 1 2 | final 1",
    );
    for anomaly in [lost_update, write_skew, torn_read, dirty_read, stale_read, lost_last_write] {
        let [first, second, finals] = anomaly.split('|').collect::<Vec<_>>()[..] else { unreachable!() };
        assert_inexplicable(&format!(
            "thread; acquire 0; {first}; release 0; thread; acquire 0; {second}; release 0; {finals}"
        ));
    }
}
