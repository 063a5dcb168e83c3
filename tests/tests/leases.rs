//! Which locks get leased. `programs/meaning_leases.c` checks that a lease changes nothing but speed.

use alcc_tests::build_fixture;

#[test]
fn a_few_hot_locks_are_leased_and_many_are_not() {
    let scratch = build_fixture("runtime/lease.c");
    for (locks, leased) in [("1", "1"), ("4", "4"), ("1000", "0")] {
        assert_eq!(scratch.program("program").arg(locks).succeed().stdout, leased, "of {locks}");
    }
}
