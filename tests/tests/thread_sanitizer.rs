//! ThreadSanitizer knows adaptive locks as it knows mutexes.

use alcc_tests::{Configuration, Program, Scratch, Toolchain, fixture};
use std::fs;

fn toolchain(compiler: &str) -> Toolchain {
    Toolchain { compiler: compiler.into(), level: "1".into(), sanitizers: Some("thread".into()) }
}

/// The report must be of this kind, and name each line that the source marks.
fn assert_reported(name: &str, kind: &str) {
    for compiler in ["gcc", "clang"] {
        let (scratch, toolchain, source) = (Scratch::new(), toolchain(compiler), fixture("races").join(name));
        toolchain.alcc(&scratch).arg(&source).args(["-g", "-o", "program"]).succeed();
        let outcome = toolchain.program(&scratch, "program").configured(Configuration::STM).fail();
        assert!(outcome.stderr.contains(&format!("ThreadSanitizer: {kind}")), "{outcome}");
        let text = fs::read_to_string(source).unwrap();
        for (line, _) in (1..).zip(text.lines()).filter(|(_, text)| text.contains("/* reported */")) {
            assert!(outcome.stderr.contains(&format!("{name}:{line}")), "no line {line}: {outcome}");
        }
    }
}

#[test]
#[ignore = "needs clang and ThreadSanitizer"]
fn data_under_two_locks_is_a_race() {
    assert_reported("two_locks.c", "data race");
}

#[test]
#[ignore = "needs clang and ThreadSanitizer"]
fn two_orders_are_an_inversion() {
    assert_reported("inversion.c", "lock-order-inversion");
}

#[test]
#[ignore = "needs ThreadSanitizer"]
fn correct_programs_get_no_report() {
    let toolchain = toolchain("gcc");
    for name in [
        "core_bank",
        "meaning_action_order",
        "meaning_condition_wakeups",
        "meaning_freed_locks",
        "meaning_locks_made_inside",
        "meaning_nested_modes",
        "meaning_publication",
        "meaning_thread_exit",
    ] {
        let scratch = Program::named(name).build(&toolchain);
        let (outcome, statistics) = toolchain.program(&scratch, "program").measure(Configuration::STRESS);
        assert!(outcome.stderr.is_empty(), "{name}: {outcome}");
        assert_eq!(statistics.total("commits"), 0, "{name}: sections must run raw");
    }
}
