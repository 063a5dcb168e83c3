//! A transaction reaches the clone of the very function that the linker or the loader chose, or none.

use alcc_tests::{Configuration, Job, Scratch, Toolchain, fixture};

const ORIGINAL: &str = "1 1 2 -1 ";
const REPLACED: &str = "100 100 200 -1 ";

/// Runs alcc, with each `.c` file taken from the fixtures.
fn alcc(scratch: &Scratch, arguments: &str) {
    let located = |word: &str| if word.ends_with(".c") { fixture("calls").join(word) } else { word.into() };
    Toolchain::from_environment().alcc(scratch).args(arguments.split(' ').map(located)).succeed();
}

fn main_program(scratch: &Scratch) -> Job {
    scratch.program("main").env("LD_LIBRARY_PATH", scratch.path())
}

/// The program has four sections, of which `commits` must be transactions.
#[track_caller]
fn check(program: impl Fn() -> Job, expected: &str, commits: u64) {
    assert_eq!(program().configured(Configuration::READ).succeed().stdout, expected);
    let (outcome, statistics) = program().measure(Configuration::STM);
    assert_eq!(outcome.stdout, expected);
    let counts = (statistics.total("commits"), statistics.total("irrevocable"));
    assert_eq!(counts, (commits, 4 - commits), "{}", statistics.json["sections"]);
}

#[test]
fn a_file_without_clones_is_called_under_the_mutex() {
    let scratch = Scratch::new();
    alcc(&scratch, "main.c library.c -o main");
    check(|| main_program(&scratch), ORIGINAL, 0);
}

#[test]
fn clones_are_found_in_an_archive() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -c library.c");
    scratch.tool("ar").args(["rcs", "libtotal.a", "library.o"]).succeed();
    alcc(&scratch, "main.c -L. -ltotal -o main");
    check(|| main_program(&scratch), ORIGINAL, 4);
}

#[test]
fn clones_are_found_in_a_shared_library() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -shared -fPIC library.c -o libtotal.so");
    for position in ["-fPIE -pie", "-fPIC -fno-plt"] {
        alcc(&scratch, &format!("main.c {position} -L. -ltotal -o main"));
        check(|| main_program(&scratch), ORIGINAL, 4);
    }
}

#[test]
fn a_preloaded_function_replaces_the_clone_too() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -shared -fPIC -fsemantic-interposition library.c -o libtotal.so");
    alcc(&scratch, "main.c -L. -ltotal -o main");
    for (flag, commits) in [("", 1), ("-fal-clone ", 4)] {
        alcc(&scratch, &format!("{flag}-shared -fPIC -DNAME=add replacement.c -o preloaded.so"));
        check(|| main_program(&scratch).env("LD_PRELOAD", "./preloaded.so"), REPLACED, commits);
    }
}

#[test]
fn a_wrapped_function_is_not_bypassed() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -c library.c");
    alcc(&scratch, "main.c library.o -DNAME=__wrap_add replacement.c -Wl,--wrap=add -o main");
    // The linker does not wrap a call within one file.
    check(|| main_program(&scratch), "100 100 2 -1 ", 2);
}

#[test]
fn a_strong_definition_replaces_a_weak_one_and_its_clone() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -c -DLINKAGE=__attribute__((weak)) library.c");
    alcc(&scratch, "main.c library.o -o main");
    check(|| main_program(&scratch), ORIGINAL, 4);
    for (flag, commits) in [("", 1), ("-fal-clone ", 4)] {
        alcc(&scratch, &format!("{flag}-c -DNAME=add replacement.c"));
        alcc(&scratch, "main.c library.o replacement.o -o main");
        check(|| main_program(&scratch), REPLACED, commits);
    }
}

#[test]
fn the_linker_drops_unused_clones_and_keeps_the_rest() {
    let scratch = Scratch::new();
    alcc(&scratch, "-fal-clone -ffunction-sections -fdata-sections -c library.c");
    let symbols = |file| scratch.tool("nm").arg(file).succeed().stdout;
    assert!(symbols("library.o").matches("never_called").count() > 1);
    alcc(&scratch, "main.c library.o -Wl,--gc-sections -o main");
    check(|| main_program(&scratch), ORIGINAL, 4);
    assert!(!symbols("main").contains("never_called"));
}
