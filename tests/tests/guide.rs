//! Follows docs/guide.md as a reader would: runs its commands, makes its edits, and sees what it shows.

use alcc_tests::{Scratch, Statistics, alcc_path, markdown, root};
use std::{env, fs};

fn apply(scratch: &Scratch, diff: &str) {
    let side = |dropped: char| -> String {
        diff.lines()
            .filter(|line| !line.starts_with(dropped))
            .map(|line| format!("{}\n", &line[1..]))
            .collect()
    };
    let (source, old, new) = (scratch.read("audit.c"), side('+'), side('-'));
    assert_eq!(source.matches(&old).count(), 1, "{old}");
    scratch.write("audit.c", source.replace(&old, &new));
}

/// Figures vary, so of a report only the places are compared.
fn assert_shows(printed: &str, excerpt: &str) {
    let remarks = excerpt.lines().filter(|line| line.contains(": remark: "));
    let places = excerpt.split([' ', '\n', '(', ')', ',']).filter(|word| word.starts_with("audit.c:"));
    for phrase in remarks.chain(places) {
        assert!(printed.contains(phrase), "no {phrase:?} in:\n{printed}");
    }
}

#[test]
#[ignore = "needs ThreadSanitizer"]
fn the_guide_works_when_followed() {
    let scratch = Scratch::new();
    for entry in fs::read_dir(root().join("examples/audit")).unwrap().map(Result::unwrap) {
        scratch.write(entry.file_name(), fs::read(entry.path()).unwrap());
    }
    let path = format!("{}:{}", alcc_path().parent().unwrap().display(), env::var("PATH").unwrap());
    let mut printed = String::new();
    for (language, block) in markdown::blocks(include_str!("../../docs/guide.md")) {
        match language {
            "sh" => {
                // On a busy machine the policy might rightly try no transaction.
                let shell = scratch.tool("sh").env("PATH", &path).env("AL_MODE", "stm").uncapped();
                let outcome = shell.args(["-ec", block]).succeed();
                printed = outcome.stdout + &outcome.stderr;
            }
            "diff" => apply(&scratch, block),
            "text" => assert_shows(&printed, block),
            other => panic!("a block of {other} cannot be followed"),
        }
    }
    Statistics::read(scratch.join("stats.json")).assert_transactional();
}
