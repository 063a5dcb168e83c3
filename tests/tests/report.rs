//! `alcc --report` on files that the tests write: the advice, the order, bad files and hostile names.

use std::fs;

use alcc_tests::{Outcome, Scratch, root};
use serde_json::{Value, json};

const SECOND: u64 = 1_000_000_000;

fn file_with(locks: Value) -> Value {
    json!({"version": 1, "cores": 2, "elapsed_ns": SECOND, "mode": "adaptive", "totals": {"mutex": 1}, "locks": locks})
}

fn report(file: &Value) -> String {
    let scratch = Scratch::new();
    scratch.write("stats.json", file.to_string());
    scratch.alcc().args(["--report", "stats.json", "--html", "page.html"]).succeed().stdout
}

/// The sentences between the first lock's headline and its figures.
fn advice_in(file: &Value) -> Vec<String> {
    let report = report(file);
    let lines = report.lines().skip_while(|line| !line.starts_with("1. ")).skip(1);
    lines.take_while(|line| !line.is_empty()).map(|line| line.trim().into()).collect()
}

#[track_caller]
fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}

#[track_caller]
fn assert_advises(lock: Value, phrases: &[&str]) {
    let advice = advice_in(&file_with(json!([lock])));
    assert_eq!(advice.len(), 1, "{advice:#?}");
    assert_has(&advice[0], phrases);
}

#[test]
fn each_irrevocable_operation_gets_its_own_cure() {
    for (what, cure) in [
        ("call to printf", "al_on_commit"),
        ("call to __fprintf_chk", "al_on_commit"),
        ("call to write_record", "-fal-clone"),
        ("call to pthread_cond_wait", "a lock of its own"),
        ("volatile access", "exactly once"),
        ("computed goto", "-fal-remarks"),
    ] {
        // Few restarts among many sections, since the policy gave up early.
        let call = json!({"what": what, "file": "a.c", "line": 7, "count": 8});
        let lock = json!({"mutex": 1_000_000, "aborts": 8, "irrevocable": 8, "irrevocable_calls": [call]});
        assert_advises(lock, &["a.c:7", "100%", what, cure]);
    }
}

#[test]
fn a_section_without_a_clone_is_named_although_it_never_restarted() {
    let call = json!({"what": "computed goto", "file": "a.c", "line": 7, "count": 0});
    assert_advises(json!({"mutex": 100, "irrevocable_calls": [call]}), &["a.c:7", "computed goto"]);
}

#[test]
fn a_rare_error_path_is_listed_but_not_blamed() {
    let call = json!({"what": "call to perror", "file": "a.c", "line": 7, "count": 2});
    let lock =
        json!({"mutex": 2, "commits": 1000, "aborts": 2, "irrevocable": 2, "irrevocable_calls": [call]});
    assert_has(&report(&file_with(json!([lock]))), &["a.c:7: call to perror, 2 times"]);
    assert_advises(lock, &["Nothing to change"]);
}

#[test]
fn readers_that_had_to_write_do_not_hide_what_ends_the_transactions() {
    let lock = json!({"mutex": 900, "aborts": 100, "aborts_by_cause": {"reader_wrote": 95, "capacity": 5}});
    assert_advises(lock, &["100% of the attempts touch too much memory"]);
}

#[test]
fn aborts_are_explained_by_their_cause() {
    let lock = |cause: &str| {
        let lines = json!([{"file": "b.c", "line": 2, "count": 1}, {"file": "a.c", "line": 9, "count": 99}]);
        json!({"commits": 600, "aborts": 400, "aborts_by_cause": {cause: 400}, "conflicts": lines})
    };
    for cause in ["read", "validation", "write_lock"] {
        assert_advises(lock(cause), &["40% of the attempts conflict", "mostly at a.c:9 (99%)."]);
    }
    for cause in ["capacity", "too_long", "memory"] {
        assert_advises(lock(cause), &["40%", "Split the section"]);
    }
    assert_advises(lock("nested_lock"), &["40%", "inner lock"]);
    assert_advises(lock("reader_wrote"), &["Nothing to change"]);
}

#[test]
fn the_worst_obstacle_comes_first() {
    let advice = advice_in(&file_with(json!([{
        "commits": 20, "aborts": 80, "irrevocable": 20, "aborts_by_cause": {"read": 60, "irrevocable": 20},
    }])));
    assert_eq!(advice.len(), 2, "{advice:#?}");
    assert_has(&advice[0], &["60%", "conflict"]);
    assert_has(&advice[1], &["20%", "-fal-remarks"]);
}

#[test]
fn staying_under_the_mutex_is_explained() {
    assert_advises(json!({}), &["nothing to judge"]);
    assert_advises(json!({"mutex": 100, "wait_ns": 1000}), &["hardly wait"]);
    assert_advises(
        json!({"mutex": 900, "commits": 50, "o": 3.2, "wait_ns": SECOND}),
        &["mutex was faster", "3.2 times"],
    );

    let mut lock = json!({"mutex": 100, "mode": "mutex", "wait_ns": SECOND});
    assert_advises(lock.clone(), &["waited 1.0 s", "no transaction was attempted"]);
    for (field, value, phrase) in [("mode", json!("mutex"), "Unset AL_MODE"), ("cores", json!(1), "one core")]
    {
        let mut file = file_with(json!([lock]));
        file[field] = value;
        assert_has(&advice_in(&file)[0], &[phrase]);
    }
    lock["history"] = json!([{"from": "stm", "to": "mutex", "reason": "pinned"}]);
    assert_advises(lock, &["al_set_mode pins it to mutex"]);
}

#[test]
fn locks_come_in_order_of_time_lost() {
    let report = report(&file_with(json!([
        {"name": "busy", "mutex": 9_000_000, "wait_ns": 1000},
        {"name": "waits", "file": "a.c", "line": 3, "instances": 1024, "elided": true, "wait_ns": SECOND},
        {"name": "aborts", "commits": 1, "aborts": 3, "time_ns": {"stm": 4 * SECOND}},
    ])));
    let headlines: Vec<_> = report.lines().filter(|line| line.ends_with(" lost")).collect();
    assert_eq!(
        headlines,
        [
            "1. aborts: 3.0 s lost",
            "2. waits (a.c:3, 1,024 locks, elided): 1.0 s lost",
            "3. busy: 1.0 µs lost"
        ]
    );
}

/// The sample is never regenerated: files that users have kept must go on loading.
#[test]
fn the_sample_of_version_1_loads() {
    let sample = root().join("tests/report/version-1.json");
    let report = Scratch::new().alcc().arg("--report").arg(sample).succeed().stdout;
    assert_has(
        &report,
        &["journal (planted.c:21)", "planted.c:13 forces the mutex", "mostly at planted.c:40"],
    );
}

#[test]
fn a_byte_order_mark_is_skipped() {
    let scratch = Scratch::new();
    scratch.write("stats.json", format!("\u{feff}{}", file_with(json!([]))));
    assert_has(&scratch.alcc().args(["--report", "stats.json"]).succeed().stdout, &["1 section in"]);
}

#[test]
fn fields_may_be_missing_or_unknown() {
    assert_has(&report(&json!({"version": 1, "totals": {}})), &["0 sections"]);
    let file = json!({
        "version": 1, "totals": {"mutex": 3, "later": []}, "later": {},
        "locks": [{"name": null, "later": 1, "aborts": 1, "aborts_by_cause": {"later": 1}, "history": [{}]}],
        "sections": [{"file": "a.c", "line": 4, "mutex": 3, "locks": [7]}],
    });
    assert_has(&report(&file), &["3 sections", "(unnamed)", "later 1", "a.c:4: 3 finished"]);
}

#[test]
fn extreme_figures_are_no_trouble() {
    for value in [json!(u64::MAX), json!(-1), json!(1e308)] {
        let report = report(&file_with(json!([{
            "mutex": value, "commits": value, "aborts": value, "wait_ns": value, "time_ns": {"stm": value, "read": value},
            "aborts_by_cause": {"read": value}, "history": [{"at_ns": value}, {"at_ns": 0}],
        }])));
        assert!(!report.contains("NaN"), "{report}");
    }
}

fn refusal(contents: &[u8]) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("stats.json", contents);
    let outcome = scratch.alcc().args(["--report", "stats.json", "--html", "page.html"]).fail();
    assert!(outcome.stdout.is_empty() && !scratch.join("page.html").exists());
    outcome
}

#[test]
fn a_bad_file_gets_a_message_with_the_cause() {
    let cases: [(&[u8], &str); 9] = [
        (b"", "empty"),
        (b" \n", "empty"),
        (b"\x7fELF\x02\x01\xff\0", "not an alcc statistics file"),
        (b"[1]", "not an alcc statistics file"),
        (br#"{"version": "1.0.0", "totals": {}}"#, "not an alcc statistics file"),
        (br#"{"version": 1}"#, "not an alcc statistics file"),
        (br#"{"version": 2, "totals": 7}"#, "version 2, which is newer"),
        (b"{\"version\": 1, \"totals\": {},\n\"locks\": 3}", "expected a sequence at line 2"),
        (&[b'['; 100_000], "not an alcc statistics file"),
    ];
    for (contents, cause) in cases {
        assert_has(&refusal(contents).stderr, &["stats.json", cause]);
    }
}

#[test]
fn a_file_cut_anywhere_is_called_truncated() {
    let sample = fs::read(root().join("tests/report/version-1.json")).unwrap();
    for length in (1..sample.trim_ascii_end().len()).step_by(sample.len() / 40) {
        assert_has(&refusal(&sample[..length]).stderr, &["truncated"]);
    }
}

#[test]
fn a_bad_path_gets_a_message_and_harms_nothing() {
    let scratch = Scratch::new();
    let contents = file_with(json!([])).to_string();
    scratch.write("stats.json", &contents);
    let refusal = |arguments: &[&str]| scratch.alcc().arg("--report").args(arguments).fail().stderr;
    assert_has(&refusal(&["absent.json"]), &["absent.json", "No such file"]);
    assert_has(
        &refusal(&["stats.json", "--html", "absent/page.html"]),
        &["absent/page.html", "cannot write"],
    );
    assert_has(&refusal(&["stats.json", "--html", "./stats.json"]), &["overwrite"]);
    assert_eq!(scratch.read("stats.json"), contents);
}

#[test]
fn names_cannot_steer_the_terminal() {
    let name = "a\u{1b}[2J\nb\u{9b}\u{202e}é";
    let call = json!({"what": name, "file": name, "count": 1});
    let mut file = file_with(json!([{
        "name": name, "file": name, "aborts": 1, "aborts_by_cause": {name: 1}, "irrevocable_calls": [call],
        "conflicts": [call], "history": [{"from": name, "to": name, "reason": name}],
    }]));
    file["mode"] = name.into();
    file["sections"] = json!([{"file": name, "function": name, "lock": name, "locks": [0]}]);
    let report = report(&file);
    assert_has(&report, &[r"1. a\u{1b}[2J\nb\u{9b}\u{202e}é"]);
    assert!(!report.contains(['\u{1b}', '\u{9b}', '\u{202e}']) && !report.contains("\nb"), "{report:?}");
}

#[test]
fn bytes_that_are_not_utf8_are_replaced() {
    let scratch = Scratch::new();
    scratch.write("stats.json", b"{\"version\": 1, \"totals\": {}, \"locks\": [{\"name\": \"caf\xe9\"}]}");
    assert_has(&scratch.alcc().args(["--report", "stats.json"]).succeed().stdout, &["1. caf\u{fffd}"]);
}
