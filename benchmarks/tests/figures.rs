//! From measurements to summaries, tables and pages.

use std::fs;
use std::path::Path;

use alcc_benchmarks::column::Column::*;
use alcc_benchmarks::results::{Results, Row};
use alcc_benchmarks::{publish, summary, tables};
use serde_json::{Value, json};

fn row(suite: &str, workload: &str, rounds: Value, failures: Value) -> Row {
    let row =
        json!({"workload": workload, "suite": suite, "threads": 2, "rounds": rounds, "failures": failures});
    serde_json::from_value(row).unwrap()
}

fn results() -> Results {
    let rows = vec![
        row("small", "wins", json!([{"adaptive": 8, "pthread": 1, "libitm": 2}]), json!({})),
        row(
            "small",
            "loses",
            json!([{"adaptive": 1, "pthread": 2, "libitm": 9}]),
            json!({"libitm": {"timeout": 2}}),
        ),
        row("small", "breaks", json!([{"pthread": 1}]), json!({"adaptive": {"run": "the data is corrupt"}})),
        row("stamp", "port", json!([{"adaptive": 0.1, "pthread": 0.3}]), json!({})),
    ];
    Results { command: "make bench".into(), machine: "a machine".into(), cores: 2, milliseconds: 40, rows }
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-9, "{value} is not {expected}");
}

#[test]
fn a_ratio_is_the_median_of_the_rounds_own_ratios() {
    let rounds = json!([
        {"adaptive": 2, "pthread": 1, "spin": 4},
        {"adaptive": 20, "pthread": 10, "spin": 40},
        {"adaptive": 3, "pthread": 30},
    ]);
    let throughputs = row("small", "", rounds.clone(), json!({}));
    assert_near(throughputs.ratio(Adaptive, &[Pthread]).unwrap(), 2.0);
    assert_near(throughputs.ratio(Adaptive, &[Pthread, Spin]).unwrap(), 0.5);
    assert_near(row("stamp", "", rounds, json!({})).ratio(Adaptive, &[Pthread]).unwrap(), 0.5);
}

#[test]
fn a_summary_counts_the_rows_that_it_leaves_out() {
    let results = results();
    let against = |rival| {
        summary::SMALL.iter().find(|it| it.rivals == [rival]).unwrap().summarise(&results.rows).unwrap()
    };
    let pthread = against(Pthread);
    assert_near(pthread.mean, 2.0);
    assert_near(pthread.worst.0, 0.5);
    assert_eq!((pthread.worst.1.workload.as_str(), pthread.compared, pthread.ours_failed), ("loses", 2, 1));
    let libitm = against(Libitm);
    assert_near(libitm.mean, 4.0);
    assert_eq!((libitm.compared, libitm.ours_failed, libitm.rivals_failed), (1, 1, 1));
}

#[test]
fn failures_show_in_the_tables() {
    let text: String = tables::blocks(&results()).into_iter().map(|block| block.markdown).collect();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in [
        "| loses | 2 | 2.00 | timed out | 1.00 | 0.50 |",
        "| breaks | 2 | 1.00 | | failed | |",
        "| port | 2 | 300 | 100 | 3.00 |",
        "breaks as adaptive, threads 2: failed: the data is corrupt",
        "2; adaptive failed or timed out in 1 more",
    ] {
        assert!(text.contains(line), "no {line:?} in {text}");
    }
}

#[test]
fn publishing_replaces_the_regions_of_the_real_page_and_nothing_else() {
    let root = tempfile::tempdir().unwrap();
    let (page, readme) = (root.path().join("docs/performance.md"), root.path().join("README.md"));
    fs::create_dir(root.path().join("docs")).unwrap();
    fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/performance.md"), &page).unwrap();
    fs::write(&readme, "before\n<!-- bench:headline -->\nstale\n<!-- /bench -->\nafter\n").unwrap();

    publish::docs(&results(), root.path()).unwrap();
    let published = fs::read_to_string(&page).unwrap();
    assert!(
        published.contains("on a machine") && published.contains("| wins") && published.contains("## Method")
    );
    let headline = fs::read_to_string(&readme).unwrap();
    assert!(headline.starts_with("before\n") && headline.ends_with("after\n") && !headline.contains("stale"));
    assert!(headline.contains("2.00× (worst 0.50×; 1 left out)"), "{headline}");
    for (plot, label) in [("headline", ">8.00×<"), ("small", ">breaks<"), ("stamp", ">port<")] {
        let svg = fs::read_to_string(root.path().join(format!("docs/plots/{plot}.svg"))).unwrap();
        assert!(svg.contains(label) && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }

    publish::docs(&results(), root.path()).unwrap();
    assert_eq!(fs::read_to_string(&page).unwrap(), published);

    let damaged = published.replacen("<!-- /bench -->", "", 1);
    fs::write(&page, &damaged).unwrap();
    assert!(publish::docs(&results(), root.path()).is_err());
    assert_eq!(fs::read_to_string(&page).unwrap(), damaged);
}
