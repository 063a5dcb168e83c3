//! Commands that cannot be obeyed, interrupts, and faults in alcc itself.

use crate::Desk;
use alcc_tests::Configuration;
use std::fs;
use std::os::unix::process::ExitStatusExt;

over_each_compiler![
    a_bad_command_is_refused_by_name,
    every_faulty_file_is_reported_and_the_sound_ones_are_built,
    rejected_clones_cost_a_warning_and_not_the_build,
    an_assemblers_error_is_not_blamed_on_alcc,
];

fn a_bad_command_is_refused_by_name(desk: &Desk) {
    desk.write("loop", "@loop");
    let before = (desk.files(), desk.read("main.c"));
    for (arguments, phrase) in [
        ("-fal-colne main.c", "unknown option '-fal-colne'"),
        ("main.c -o", "missing argument to '-o'"),
        ("-c main.c fee.c -o both.o", "several files"),
        ("main.c -o ./main.c", "is the same as the output"),
        ("-fal-emit-c main.c -o main.c", "is the same as the output"),
        ("-fal-emit-c", "needs a C file"),
        ("-fal-emit-c main.c -o missing/main.i", "cannot write 'missing/main.i'"),
        ("-fal-emit-c main.c -o /dev/full", "cannot write '/dev/full'"),
        ("-c main.c -o missing/main.o", "missing/main.o"),
        ("@loop", "'@loop' includes itself"),
        ("--html page.html", "--report"),
    ] {
        let outcome = desk.alcc(arguments).fail();
        assert!(outcome.stderr.contains(phrase) && !outcome.stderr.contains("fault in alcc"), "{outcome}");
    }
    for (compiler, phrase) in [("no-such-cc", "cannot run 'no-such-cc'"), ("alcc", "is alcc itself")] {
        let outcome = desk.alcc("main.c").env("ALCC_CC", compiler).fail();
        assert_eq!(outcome.stderr.matches(phrase).count(), 1, "{outcome}");
    }
    assert_eq!((desk.files(), desk.read("main.c")), before);
}

fn every_faulty_file_is_reported_and_the_sound_ones_are_built(desk: &Desk) {
    desk.edit("ledger.c", "#pragma atomic", "#pragma Atomic");
    desk.write("plain.c", "int broken = undeclared;\n");
    for stop in ["", "-c"] {
        let outcome = desk.alcc(&format!("{stop} ledger.c plain.c fee.c")).fail();
        assert!(outcome.stderr.contains("ledger.c:3:") && outcome.stderr.contains("plain.c:1:"), "{outcome}");
    }
    let made = ["a.out", "ledger.o", "plain.o", "fee.o"].map(|name| desk.files().contains(name));
    assert_eq!(made, [false, false, false, true]);
}

/// Gives a compiler that runs this shell command before it compiles a translation.
fn before_compiling(desk: &Desk, command: &str) -> String {
    let script = format!("case \"$*\" in *-Wno-psabi*) {command};; esac\nexec {} \"$@\"\n", desk.compiler);
    format!("sh {}", desk.write("mock-cc", script).display())
}

fn rejected_clones_cost_a_warning_and_not_the_build(desk: &Desk) {
    let compiler =
        before_compiling(desk, "mkdir once 2>/dev/null && echo 'x.c:1: error: bad clone' >&2 && exit 1");
    let outcome = desk.alcc("-Werror -c ledger.c").env("ALCC_CC", compiler).run();
    assert!(outcome.status.success(), "{outcome}");
    assert_eq!(
        outcome.stderr,
        "alcc: warning: ledger.c: built without clones, so its sections run under the mutex; \
         this is a fault in alcc (x.c:1: error: bad clone)\n"
    );
    desk.build("main.c ledger.o fee.c");
    let (_, statistics) = desk.program("a.out").measure(Configuration::STM);
    assert!(statistics.total("mutex") >= 2000 && statistics.total("commits") > 0, "{statistics}");
}

fn an_assemblers_error_is_not_blamed_on_alcc(desk: &Desk) {
    desk.edit("fee.c", "    return", "    __asm__(\"no_such_instruction\");\n    return");
    let outcome = desk.alcc("-c fee.c").fail();
    assert_eq!(outcome.stderr.to_lowercase().matches("error:").count(), 1, "{outcome}");
    assert!(!outcome.stderr.contains("fault in alcc"), "{outcome}");
}

#[test]
fn a_signal_ends_the_compiler_and_leaves_no_file() {
    for (name, signal) in [("INT", libc::SIGINT), ("TERM", libc::SIGTERM), ("HUP", libc::SIGHUP)] {
        let desk = Desk::new("cc");
        let compiler = before_compiling(&desk, &format!("echo $$ >pid; kill -{name} $PPID; exec sleep 100"));
        // The tests may have been started with these signals ignored.
        let alcc = desk.command("env --default-signal alcc main.c ledger.c fee.c");
        let outcome = alcc.env("ALCC_CC", compiler).timeout(60).run();
        assert_eq!(outcome.status.signal(), Some(signal), "{outcome}");
        assert!(!fs::exists(format!("/proc/{}", desk.read("pid").trim())).unwrap(), "the compiler lives on");
        assert!(!desk.files().contains("a.out"));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let desk = Desk::new("cc");
    let compiler = before_compiling(&desk, "kill -HUP $PPID");
    desk.command("nohup alcc main.c ledger.c fee.c").env("ALCC_CC", compiler).succeed();
    desk.assert_works("a.out");
}
