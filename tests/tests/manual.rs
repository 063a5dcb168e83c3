//! The manual is true: its examples run, its links lead somewhere, and it names all that there is.

use alcc_tests::markdown::blocks;
use alcc_tests::{Configuration, STRICT, Scratch, alcc, root};
use std::fs;
use std::path::PathBuf;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths =
        docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([root().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn page(name: &str) -> String {
    fs::read_to_string(root().join("docs").join(name)).unwrap()
}

/// One with `main` runs in every configuration. Any other is compiled, with the usual headers.
fn try_example(name: &str, code: &str) {
    let scratch = Scratch::new();
    scratch.write(name, code);
    let elision = code.contains("_lock(&").then_some("-fal-elide-pthread");
    let alcc = scratch.alcc().args(STRICT).args(elision).args(["-O2", name]);
    if code.contains("main(") {
        alcc.succeed();
        for configuration in Configuration::ALL {
            scratch.program("a.out").configured(configuration).succeed();
        }
    } else {
        let headers = ["adaptive_lock.h", "pthread.h", "stdio.h", "stdlib.h", "string.h"];
        alcc.args(headers.iter().flat_map(|header| ["-include", header]))
            .args(["-Wno-unused", "-c"])
            .succeed();
    }
}

#[test]
fn every_c_example_works() {
    let mut tried = 0;
    for (path, page) in pages() {
        for (index, (_, code)) in blocks(&page).filter(|block| block.0 == "c").enumerate() {
            try_example(&format!("{}-{}.c", path.file_stem().unwrap().display(), index + 1), code);
            tried += 1;
        }
    }
    assert!(tried >= 4);
    let man_page = page("alcc.1");
    let example = man_page.split(".EX\n").nth(1).and_then(|rest| rest.split(".EE").next()).unwrap();
    try_example("man.c", &example.replace("\\-", "-"));
}

#[test]
fn every_link_leads_to_a_file() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        let prose = page.split("```").step_by(2).collect::<String>();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let is_broken =
            |target: &&str| !target.contains("://") && !path.parent().unwrap().join(target).exists();
        broken.extend(targets.filter(is_broken).map(|target| format!("{}: {target}", path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_reference_and_the_man_page_name_every_option_variable_and_function() {
    let help = alcc().arg("--help").succeed().stdout;
    let words = |text: &str| -> Vec<String> {
        let is_separator = |letter: char| !letter.is_ascii_alphanumeric() && !"_-".contains(letter);
        let is_ours =
            |word: &&str| ["-fal-", "--", "al_", "AL_", "ALCC_"].iter().any(|it| word.starts_with(it));
        text.split(is_separator).filter(is_ours).map(String::from).collect()
    };
    let functions = words(alcc_runtime_c::HEADER).into_iter().filter(|word| word.starts_with("al_"));
    let names: Vec<_> = words(&help).into_iter().chain(functions.filter(|it| !it.ends_with("_t"))).collect();
    assert!(names.len() > 20, "{names:?}");
    for name in ["reference.md", "alcc.1"] {
        let known = words(&page(name).replace("\\-", "-"));
        assert_eq!(names.iter().find(|name| !known.contains(name)), None, "{name}");
    }
}
