//! The results as Markdown, padded so that it reads in a terminal too.

use std::collections::BTreeMap;

use crate::column::Column;
use crate::results::{Failure, Results, Row};
use crate::summary::{self, Comparison};
use crate::workload::Suite;

/// A part of the output, and of docs/performance.md.
pub struct Block {
    /// Marks its region in the page.
    pub name: &'static str,
    pub title: &'static str,
    /// Empty if there is nothing to show.
    pub markdown: String,
}

pub fn blocks(results: &Results) -> Vec<Block> {
    let block = |name, title, markdown| Block { name, title, markdown };
    let speeds = |comparisons| summaries(results, comparisons, |ratio| format!("{ratio:.2}"));
    let times = |ratio: f64| format!("{:.2}", ratio.recip());
    let gains = |ratio: f64| format!("{:+.0}%", (ratio - 1.0) * 100.0);
    vec![
        block("setup", "Setup", setup(results)),
        block("small", "Small workloads, in operations per microsecond", rows(results, Suite::Small)),
        block("stamp", "STAMP, in milliseconds", rows(results, Suite::Stamp)),
        block("waits", "Longest wait in milliseconds: median (and maximum) of the runs", waits(results)),
        block("failures", "Failures", failures(results)),
        block("small-summary", "Small workloads, relative speed", speeds(summary::SMALL)),
        block("stamp-summary", "STAMP above one thread, relative speed", speeds(summary::STAMP)),
        block("variants", "Variants, relative speed", speeds(summary::VARIANTS)),
        block("costs", "Costs, relative time", summaries(results, summary::COSTS, times)),
        block("published", "As the paper reports it", summaries(results, summary::PUBLISHED, gains)),
    ]
}

/// The few ratios that the README quotes.
pub fn headline(results: &Results) -> String {
    let line = |title: &str, comparisons: &[Comparison]| {
        let cell = |rival| {
            let comparison =
                comparisons.iter().find(|it| it.ours == Column::Adaptive && it.rivals == [rival])?;
            let summary = comparison.summarise(&results.rows)?;
            let left_out = summary.ours_failed + summary.rivals_failed;
            let caveat = if left_out > 0 { format!("; {left_out} left out") } else { String::new() };
            Some(format!("{:.2}× (worst {:.2}×{caveat})", summary.mean, summary.worst.0))
        };
        let cells = [Column::Pthread, Column::Spin, Column::Libitm].map(|it| cell(it).unwrap_or("–".into()));
        [title.to_string()].into_iter().chain(cells).collect()
    };
    let headings = ["alcc's speed against", "pthread", "spin lock", "GCC's libitm"].map(String::from);
    table(headings.into(), vec![line("Small workloads", summary::SMALL), line("STAMP", summary::STAMP)])
}

fn setup(results: &Results) -> String {
    let rounds = |suite, what: &str| {
        let counts = results.suite(suite).map(|row| row.rounds.len());
        Some(format!(" Each row of {what} had at least {} round(s).", counts.min()?))
    };
    let small =
        rounds(Suite::Small, &format!("a small workload, run for {} ms at a time,", results.milliseconds));
    let (small, stamp) = (small.unwrap_or_default(), rounds(Suite::Stamp, "STAMP").unwrap_or_default());
    format!("Measured by `{}` on {}.{small}{stamp}\n", results.command, results.machine)
}

fn rows(results: &Results, suite: Suite) -> String {
    let unit = if suite == Suite::Stamp { 1e3 } else { 1.0 };
    let ratio = |row: &Row| row.ratio(Column::Adaptive, &[Column::Pthread]).map(|it| format!("{it:.2}"));
    let (mut headings, mut lines) =
        grid(results, suite, |row, column| Some(significant(row.median(column)? * unit)));
    headings.push("adaptive's speed ÷ pthread's".into());
    for (line, row) in lines.iter_mut().zip(results.suite(suite)) {
        line.push(ratio(row).unwrap_or_default());
    }
    table(headings, lines)
}

fn waits(results: &Results) -> String {
    let (headings, lines) = grid(results, Suite::Waits, |row, column| {
        let longest = row.figures(column).reduce(f64::max)?;
        Some(format!("{} ({})", significant(row.median(column)?), significant(longest)))
    });
    table(headings, lines)
}

/// The headings, and a line for each row, with the columns that were tried.
fn grid(
    results: &Results,
    suite: Suite,
    cell: impl Fn(&Row, Column) -> Option<String>,
) -> (Vec<String>, Vec<Vec<String>>) {
    let cell = |row: &Row, column| match row.failures.get(&column) {
        Some(Failure::Timeout(_)) => Some("timed out".into()),
        Some(_) => Some("failed".into()),
        None => cell(row, column),
    };
    let mut columns = Column::ALL.to_vec();
    columns.retain(|&column| results.suite(suite).any(|row| cell(row, column).is_some()));
    let line = |row: &Row| {
        let cells = columns.iter().map(|&column| cell(row, column).unwrap_or_default());
        [row.workload.clone(), row.threads.to_string()].into_iter().chain(cells).collect()
    };
    let headings =
        ["Workload".into(), "Threads".into()].into_iter().chain(columns.iter().map(|it| it.name()));
    (headings.collect(), results.suite(suite).map(line).collect())
}

fn failures(results: &Results) -> String {
    let mut threads = BTreeMap::<_, Vec<_>>::new();
    for row in &results.rows {
        for (column, failure) in &row.failures {
            threads
                .entry((&row.workload, column, failure.to_string()))
                .or_default()
                .push(row.threads.to_string());
        }
    }
    let line = |((workload, column, failure), threads): ((&String, &Column, String), Vec<String>)| {
        let failure = failure.replace('<', "&lt;");
        format!("- {workload} as {}, threads {}: {failure}\n", column.name(), threads.join(", "))
    };
    if threads.is_empty() {
        "No run failed or timed out.\n".into()
    } else {
        threads.into_iter().map(line).collect()
    }
}

fn summaries(results: &Results, comparisons: &[Comparison], show: impl Fn(f64) -> String) -> String {
    let line = |comparison: &Comparison| {
        let Some(summary) = comparison.summarise(&results.rows) else {
            let has_failed = |row: &Row| {
                comparison.rivals.iter().chain([&comparison.ours]).any(|it| row.failures.contains_key(it))
            };
            let failed = results.rows.iter().any(|row| (comparison.covers)(row) && has_failed(row));
            return failed.then(|| [comparison.title, "failed", "", "", "0"].map(String::from).into());
        };
        let mut rows = summary.compared.to_string();
        for (failed, side) in
            [(summary.ours_failed, comparison.ours.name()), (summary.rivals_failed, "its rival".into())]
        {
            if failed > 0 {
                rows += &format!("; {side} failed or timed out in {failed} more");
            }
        }
        let (worst, row) = summary.worst;
        let place = format!("{} × {}", row.workload, row.threads);
        Some(vec![comparison.title.into(), show(summary.mean), show(worst), place, rows])
    };
    let headings = ["", "Geometric mean", "Worst", "Worst row", "Rows"].map(String::from);
    table(headings.into(), comparisons.iter().filter_map(line).collect())
}

/// Three significant digits, or all those before the point.
fn significant(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

/// The first column is set left, and the others right.
fn table(headings: Vec<String>, lines: Vec<Vec<String>>) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let width = |index: usize| {
        lines.iter().chain([&headings]).map(|line| line[index].chars().count()).fold(3, usize::max)
    };
    let widths: Vec<_> = (0..headings.len()).map(width).collect();
    let rule = |(index, &width): (usize, &usize)| "-".repeat(width - 1) + if index == 0 { "-" } else { ":" };
    let rules = widths.iter().enumerate().map(rule).collect();
    let print = |line: &Vec<String>| {
        let pad = |(index, (cell, &width)): (usize, (&String, &usize))| {
            if index == 0 { format!("| {cell:<width$} ") } else { format!("| {cell:>width$} ") }
        };
        line.iter().zip(&widths).enumerate().map(pad).collect::<String>() + "|\n"
    };
    [&headings, &rules].into_iter().chain(&lines).map(print).collect()
}
