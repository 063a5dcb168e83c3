//! From "it is no faster" to the line at fault: real programs, their real statistics, and the report.

use std::collections::BTreeSet;
use std::fs;

use alcc_tests::{Configuration, STRICT, Scratch, Statistics, root};
use serde_json::Value;

/// Builds tests/report/planted.c with `flags`, runs it, and gives the folder of its `stats.json`.
fn run(flags: &[&str], configuration: Configuration) -> Scratch {
    let scratch = Scratch::new();
    for name in ["crowd.h", "planted.c", "prices.c"] {
        scratch.write(name, fs::read(root().join("tests/report").join(name)).unwrap());
    }
    scratch.alcc().args(STRICT).args(flags).args(["-O2", "planted.c", "prices.c", "-o", "planted"]).succeed();
    let program = scratch.program("planted").configured(configuration).env("AL_STATS", "stats.json");
    if configuration == Configuration::ADAPTIVE { program.env("UNTIL_RETRIED", "1") } else { program }
        .succeed();
    scratch
}

fn report(flags: &[&str], configuration: Configuration) -> String {
    run(flags, configuration).alcc().args(["--report", "stats.json"]).succeed().stdout
}

fn planted_line(problem: &str) -> String {
    let source = include_str!("../report/planted.c");
    let index = source.lines().position(|line| line.ends_with(&format!("// planted: {problem}")));
    format!("planted.c:{} ", index.unwrap() + 1)
}

#[track_caller]
fn assert_first_advice(report: &str, lock: &str, phrases: &[&str]) {
    let advice = report.lines().skip_while(|line| !line.contains(&format!(". {lock} ("))).nth(1);
    for phrase in phrases {
        assert!(
            advice.is_some_and(|advice| advice.contains(phrase)),
            "no {phrase:?} for {lock} in:\n{report}"
        );
    }
}

fn assert_names_the_problems(report: &str) {
    assert_first_advice(report, "journal", &[&planted_line("printf"), "call to printf", "al_on_commit"]);
    assert_first_advice(report, "catalogue", &[&planted_line("no clone"), "call to price_of", "-fal-clone"]);
    assert_first_advice(report, "cache", &[&planted_line("shared counter"), "conflict"]);
}

#[test]
fn planted_problems_are_named_with_their_lines() {
    let report = report(&[], Configuration::STM);
    assert_names_the_problems(&report);
    assert_first_advice(&report, "accounts", &["Nothing to change"]);
}

#[test]
fn they_are_named_when_the_policy_chooses_the_modes() {
    assert_names_the_problems(&report(&[], Configuration::ADAPTIVE));
}

#[test]
fn following_the_advice_cures_the_missing_clone() {
    assert_first_advice(&report(&["-fal-clone"], Configuration::STM), "catalogue", &["Nothing to change"]);
}

fn collect_fields(value: &Value, fields: &mut BTreeSet<String>) {
    for (name, inner) in value.as_object().into_iter().flatten() {
        fields.insert(name.clone());
        collect_fields(inner, fields);
    }
    value.as_array().into_iter().flatten().for_each(|inner| collect_fields(inner, fields));
}

#[test]
fn the_runtime_writes_the_fields_of_the_sample_and_the_manual_has_them_all() {
    let [written, sampled] = [
        Statistics::read(run(&[], Configuration::STRESS).join("stats.json")),
        Statistics::read(root().join("tests/report/version-1.json")),
    ]
    .map(|statistics| {
        let mut fields = BTreeSet::new();
        collect_fields(&statistics.json, &mut fields);
        fields
    });
    assert_eq!(sampled.difference(&written).next(), None, "version 1 has lost a field");
    let manual = include_str!("../../docs/statistics.md");
    assert_eq!(written.iter().find(|field| !manual.contains(&format!("`{field}`"))), None);
}
