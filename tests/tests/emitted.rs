//! Snapshots of what alcc makes of each file in tests/emitted: the C, and the remarks.

use alcc_tests::{Scratch, root};
use std::fs;

/// The prelude, the headers and the line markers are left out.
fn own_text(text: &str, name: &str) -> String {
    let mut is_own = false;
    let mut kept = String::new();
    for line in text.lines() {
        if line.starts_with("# ") {
            is_own = line.contains(&format!("\"{name}\""));
        } else if is_own && !line.trim().is_empty() {
            kept.extend([line.trim_end(), "\n"]);
        }
    }
    kept
}

#[test]
fn emitted_c_and_remarks() {
    insta::glob!(root().join("tests/emitted"), "*.c", |path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let scratch = Scratch::new();
        scratch.write(name, fs::read(path).unwrap());
        let outcome =
            scratch.alcc().args(["-fal-emit-c", "-fal-remarks", "-w", name, "-o", "out.i"]).succeed();
        scratch.alcc().args(["-c", name]).succeed();
        // Compilers space preprocessed text differently.
        let text = own_text(&scratch.read("out.i"), name).replace("( ", "(").replace(" )", ")");
        insta::with_settings!({ snapshot_path => root().join("tests/emitted"), prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!("c", text);
            insta::assert_snapshot!("remarks", outcome.stderr);
        });
    });
}
