//! The warnings are those of plain `cc`: none added, none lost, none doubled.

use crate::Desk;
use alcc_tests::Outcome;

over_each_compiler![
    warnings_are_those_of_the_same_code_without_pragmas,
    a_pragmas_message_comes_once_and_moves_no_line,
    sound_code_gets_none,
    a_warning_made_an_error_leaves_no_output,
    an_ordinary_error_is_the_compilers_own,
    an_error_in_a_lock_points_into_its_pragma,
];

/// The lines that start with a place, in any order: GCC's preprocessor has a run of its own.
fn messages(outcome: &Outcome) -> Vec<String> {
    let kinds = [": warning: ", ": error: ", ": fatal error: ", ": note: "];
    let mut lines: Vec<_> = outcome
        .stderr
        .lines()
        .filter(|line| kinds.iter().any(|kind| line.contains(kind)))
        .map(comparable)
        .collect();
    lines.sort();
    lines
}

/// Once it has seen a line marker, GCC points at a format string and not into it.
fn comparable(message: &str) -> String {
    let is_kept = |(index, _): &(usize, &str)| *index != 2 || !message.ends_with("[-Wformat=]");
    message.split(':').enumerate().filter(is_kept).map(|(_, part)| part).collect::<Vec<_>>().join(":")
}

/// A desk with the same files, in which the lines of alcc's pragmas are blank.
fn without_pragmas(desk: &Desk) -> Desk {
    let plain = Desk::new(desk.compiler);
    for name in desk.files() {
        let text = desk.read(&name);
        let lines = text.lines().map(|line| if line.starts_with("#pragma atomic") { "" } else { line });
        plain.write(&name, lines.flat_map(|line| [line, "\n"]).collect::<String>());
    }
    plain
}

fn warnings_are_those_of_the_same_code_without_pragmas(desk: &Desk) {
    desk.copy("warnings");
    let plain = without_pragmas(desk);
    for flags in [
        "-c",
        "-c -w",
        "-c -O2 -Wall -Wextra -Wshadow",
        "-c -Wall -Wno-unused -Wconversion -pedantic -MD",
        "-fsyntax-only -Wall -Wextra",
        "-shared -fPIC -Wall",
        "-c -Wall -fopenmp",
    ] {
        let arguments = format!("{flags} noisy.c");
        let (ours, theirs) = (desk.alcc(&arguments).succeed(), plain.cc_with_header(&arguments).succeed());
        assert!(flags.contains("-w") || messages(&theirs).len() >= 3, "{theirs}");
        assert_eq!(messages(&ours), messages(&theirs), "{flags}");
    }
}

fn a_pragmas_message_comes_once_and_moves_no_line(desk: &Desk) {
    desk.edit("ledger.c", "#pragma", "#pragma message \"hello\"\nint wide = 1 << 99;\n#pragma");
    let ours = desk.alcc("-c -Wall ledger.c").succeed();
    let theirs = without_pragmas(desk).cc_with_header("-c -Wall ledger.c").succeed();
    assert_eq!((messages(&ours).len(), messages(&ours)), (2, messages(&theirs)));
}

fn sound_code_gets_none(desk: &Desk) {
    desk.copy("warnings");
    let strict =
        "-Wall -Wextra -Wshadow -Wdeclaration-after-statement -Wmissing-prototypes -Wundef -pedantic";
    for flags in ["-O0", "-O2 -Wunused-macros", "-O2 -Wconversion -Wcast-qual -Wunreachable-code"] {
        desk.build(&format!("{strict} {flags} quiet.c"));
        desk.assert_works("a.out");
    }
}

fn a_warning_made_an_error_leaves_no_output(desk: &Desk) {
    desk.edit("ledger.c", "    ledger->total", "    int idle;\n    ledger->total");
    desk.build("-c ledger.c");
    let outcome = desk.alcc("-c -Werror=unused-variable ledger.c").fail();
    assert_eq!(messages(&outcome).len(), 1, "{outcome}");
    assert!(outcome.stderr.contains("ledger.c:6:9: error: unused variable"), "{outcome}");
    assert!(!desk.files().contains("ledger.o"));
}

fn an_ordinary_error_is_the_compilers_own(desk: &Desk) {
    let sound = desk.read("ledger.c");
    for (old, new) in [
        ("fee(amount);", "fee(amount)"),
        ("fee(amount)", "fee(undeclared)"),
        ("->total", "->no_such_member"),
        ("fee(amount);", "fee(amount;"),
        ("fee(amount);", "fee(amount); goto nowhere;"),
        ("fee(amount);", "fee(amount); {"),
        ("fee(amount);", "\"open;"),
        ("#include", "#include \"missing.h\"\n#include"),
        ("#include", "#error stop\n#include"),
    ] {
        desk.write("ledger.c", sound.replace(old, new));
        let ours = desk.alcc("-c ledger.c").fail();
        let theirs = without_pragmas(desk).cc_with_header("-c ledger.c").fail();
        assert_eq!((ours.status, messages(&ours)), (theirs.status, messages(&theirs)), "{new}");
        assert!(!desk.files().contains("ledger.o"));
    }
}

fn an_error_in_a_lock_points_into_its_pragma(desk: &Desk) {
    desk.edit("ledger.c", "GUARD(ledger)", "legder->lock");
    let outcome = desk.alcc("-c ledger.c").fail();
    assert!(outcome.stderr.contains("ledger.c:3:16: error:"), "{outcome}");
}
