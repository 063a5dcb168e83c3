//! How much memory the runtime takes.

use alcc_tests::{Configuration, build_fixture};

fn assert_at_most(kilobytes: i64, subject: &str, configurations: &[Configuration]) {
    let scratch = build_fixture("runtime/footprint.c");
    for &configuration in configurations {
        let outcome = scratch.program("program").arg(subject).configured(configuration).succeed();
        let taken: i64 = outcome.stdout.parse().unwrap();
        assert!(taken <= kilobytes, "{configuration}: {taken} KB");
    }
}

#[test]
fn a_million_uncontended_locks_cost_nothing_beyond_themselves() {
    use Configuration as C;
    assert_at_most(64, "locks", &[C::ADAPTIVE, C::ADAPTIVE_PAPER, C::MUTEX, C::STM, C::READ]);
}

#[test]
fn a_thread_that_has_run_small_transactions_holds_at_most_64_kb() {
    assert_at_most(
        64,
        "thread",
        &[Configuration::STM, Configuration::STM_ENCOUNTER, Configuration::ADAPTIVE],
    );
}

#[test]
fn logs_are_bounded() {
    // A full log of this section would take 128 MB.
    assert_at_most(16 << 10, "section", &[Configuration::STM, Configuration::STM_ENCOUNTER]);
}
