//! The report as one self-contained web page. Whatever comes from the file passes through `Html`.

use std::fmt::{self, Display, Formatter, Write};

use super::advice::advise;
use super::statistics::{Figures, Lock, Statistics, ranked};
use super::terminal::{origin, overview};
use super::timeline::stretches;
use super::words::{Text, count, duration, estimate, percent, share};

/// The modes and the causes that page.css has a colour for, with their meanings.
type Key = [(&'static str, &'static str)];
const MODES: &Key = &[("mutex", "one thread at a time"), ("stm", "transactions"), ("read", "readers")];
const CAUSES: &Key = &[
    ("read", "met a newer write"),
    ("validation", "an earlier read went stale"),
    ("write_lock", "met another writer"),
    ("nested_lock", "an inner lock was taken"),
    ("capacity", "the logs were full"),
    ("too_long", "looped too long"),
    ("memory", "out of memory"),
    ("irrevocable", "needed the mutex"),
    ("reader_wrote", "a reader had to write"),
    ("injected", "AL_MODE=stress"),
];

/// Displays as text, in an element or in a quoted attribute.
struct Html<T>(T);

impl<T: Display> Display for Html<T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(c),
        })
    }
}

pub struct Page<'a> {
    pub title: &'a Text,
    pub statistics: &'a Statistics,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let run = self.statistics;
        let locks: Vec<_> = run.ranked_locks().into_iter().map(|(_, lock)| lock).collect();
        let title = Html(self.title);
        let process = run.pid.map(|pid| format!(" <small>process {pid}</small>")).unwrap_or_default();
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Locks in {title}</title>
<style>{}</style>
<h1>Locks in {title}{process}</h1>
<p>{}</p>"#,
            include_str!("page.css"),
            Html(overview(run))
        )?;
        if !locks.is_empty() {
            advice(f, &locks, run)?;
            modes_over_time(f, &locks, run)?;
            aborts_by_cause(f, &locks)?;
        }
        tables(f, &locks, run)?;
        writeln!(f, "<script>{}</script>\n</html>", include_str!("page.js"))
    }
}

fn advice(f: &mut Formatter, locks: &[&Lock], run: &Statistics) -> fmt::Result {
    writeln!(f, "<h2>Advice, in order of time lost</h2>")?;
    for lock in locks {
        let advice = advise(lock, run);
        let class = if advice.needs_change { "change" } else { "fine" };
        let (title, origin, lost) =
            (Html(lock.title()), Html(origin(lock)), duration(lock.figures.lost_ns()));
        writeln!(
            f,
            r#"<article class="{class}"><b>{lost} lost</b><h3>{title} <small>{origin}</small></h3>"#
        )?;
        advice.sentences.iter().try_for_each(|sentence| writeln!(f, "<p>{}</p>", Html(sentence)))?;
        writeln!(f, "</article>")?;
    }
    Ok(())
}

/// A part of a bar.
struct Segment<'a> {
    kind: Option<&'a Text>,
    share: f64,
    tooltip: String,
}

fn modes_over_time(f: &mut Formatter, locks: &[&Lock], run: &Statistics) -> fmt::Result {
    let switches = locks.iter().flat_map(|lock| &lock.history);
    let end_ns = switches.map(|switch| switch.at_ns).fold(run.elapsed_ns.max(1.0), f64::max);
    let bars = locks.iter().map(|&lock| {
        let segments = stretches(lock, end_ns).into_iter().map(|stretch| Segment {
            kind: stretch.mode,
            share: share(stretch.end_ns - stretch.start_ns, end_ns),
            tooltip: format!(
                "{} from {} to {}{}",
                stretch.mode.map_or("not recorded".into(), Text::to_string),
                duration(stretch.start_ns),
                duration(stretch.end_ns),
                stretch.reason.map(|reason| format!(" ({reason})")).unwrap_or_default()
            ),
        });
        (lock, segments.collect())
    });
    let axis = [0.0, 0.25, 0.5, 0.75, 1.0].map(|part| duration(part * end_ns));
    chart(f, "modes", "Mode over time", MODES, &bars.collect::<Vec<_>>(), &axis)
}

fn aborts_by_cause(f: &mut Formatter, locks: &[&Lock]) -> fmt::Result {
    let bars = locks.iter().filter(|lock| !lock.figures.causes().is_empty()).map(|&lock| {
        let segments = lock.figures.causes().into_iter().map(|(cause, aborts)| Segment {
            kind: Some(cause),
            share: share(aborts, lock.figures.attempts()),
            tooltip: format!("{cause}: {}", count(aborts)),
        });
        (lock, segments.collect())
    });
    let axis = [0.0, 0.25, 0.5, 0.75, 1.0].map(percent);
    chart(f, "causes", "Aborts by cause, as a share of attempts", CAUSES, &bars.collect::<Vec<_>>(), &axis)
}

fn chart(
    f: &mut Formatter,
    id: &str,
    title: &str,
    key: &Key,
    bars: &[(&Lock, Vec<Segment>)],
    axis: &[String],
) -> fmt::Result {
    if bars.is_empty() {
        return Ok(());
    }
    let class = |segment: &Segment| {
        let known = key.iter().find(|(name, _)| segment.kind.is_some_and(|kind| kind.raw() == *name));
        known.map_or("unknown", |(name, _)| name)
    };
    writeln!(f, r#"<h2>{title}</h2><div class="chart" id="{id}">"#)?;
    for (lock, segments) in bars {
        write!(f, r#"<span title="{}">{}</span><div class="bar">"#, Html(origin(lock)), Html(lock.title()))?;
        for segment in segments {
            let (class, width, tooltip) = (class(segment), segment.share * 100.0, Html(&segment.tooltip));
            write!(f, r#"<i class="{class}" style="width:{width:.3}%" title="{tooltip}"></i>"#)?;
        }
        writeln!(f, "</div>")?;
    }
    write!(f, r#"<div class="axis">"#)?;
    axis.iter().try_for_each(|mark| write!(f, "<span>{mark}</span>"))?;
    write!(f, r#"</div><ul class="key">"#)?;
    for (name, meaning) in key.iter().chain(&[("unknown", "not recorded")]) {
        if bars.iter().flat_map(|(_, segments)| segments).any(|segment| class(segment) == *name) {
            write!(f, r#"<li><i class="{name}"></i>{name} <small>{meaning}</small></li>"#)?;
        }
    }
    writeln!(f, "</ul></div>")
}

enum Cell {
    Words(String),
    /// The value to sort by, and how it reads.
    Number(f64, String),
}

const FIGURES: [&str; 14] = [
    "Lost",
    "Waiting",
    "Longest wait",
    "Mutex",
    "Commits",
    "Readers",
    "Aborts",
    "Irrevocable",
    "Time: mutex",
    "Time: stm",
    "Time: read",
    "c",
    "a",
    "o",
];

/// The cells under `FIGURES`.
fn figure_cells(it: &Figures) -> impl Iterator<Item = Cell> + use<> {
    let time = |ns| Cell::Number(ns, duration(ns));
    let losses = [it.lost_ns(), it.wait_ns, it.longest_wait_ns].map(time);
    let counts =
        [it.mutex, it.commits, it.reads, it.aborts, it.irrevocable].map(|n| Cell::Number(n, count(n)));
    let times = [it.time_ns.mutex, it.time_ns.stm, it.time_ns.read].map(time);
    let estimates = [it.c, it.a, it.o].map(|value| Cell::Number(value.unwrap_or(-1.0), estimate(value)));
    losses.into_iter().chain(counts).chain(times).chain(estimates)
}

fn tables(f: &mut Formatter, locks: &[&Lock], run: &Statistics) -> fmt::Result {
    let row = |words: [String; 2], figures| {
        words.map(Cell::Words).into_iter().chain(figure_cells(figures)).collect()
    };
    let rows = locks.iter().map(|lock| row([lock.title(), origin(lock)], &lock.figures));
    table(f, "Locks", &[&["Lock", "Origin"][..], &FIGURES].concat(), rows.collect())?;

    let sections = run.ranked_sections().into_iter();
    let rows =
        sections.map(|it| row([format!("{} {}", it.place, it.function), it.lock.to_string()], &it.figures));
    table(f, "Sections", &[&["Section", "Lock"][..], &FIGURES].concat(), rows.collect())?;

    let mut rows = Vec::new();
    for lock in locks {
        for culprit in
            ranked(&lock.figures.irrevocable_calls).into_iter().chain(ranked(&lock.figures.conflicts))
        {
            let what =
                if culprit.what.is_empty() { "conflict (sampled)".into() } else { culprit.what.to_string() };
            let words = [culprit.place.to_string(), lock.title(), what].map(Cell::Words);
            rows.push(words.into_iter().chain([Cell::Number(culprit.count, count(culprit.count))]).collect());
        }
    }
    table(f, "Lines", &["Line", "Lock", "What ended the attempt", "Count"], rows)
}

fn table(f: &mut Formatter, title: &str, headings: &[&str], rows: Vec<Vec<Cell>>) -> fmt::Result {
    let Some(first_row) = rows.first() else { return Ok(()) };
    write!(f, r#"<h2>{title}</h2><div class="scroll"><table id="{}"><thead><tr>"#, title.to_lowercase())?;
    for (heading, cell) in headings.iter().zip(first_row) {
        let class = if matches!(cell, Cell::Number(..)) { r#" class="number""# } else { "" };
        write!(f, "<th{class}><button>{heading}</button></th>")?;
    }
    writeln!(f, "</tr></thead><tbody>")?;
    for row in &rows {
        write!(f, "<tr>")?;
        for cell in row {
            match cell {
                Cell::Words(words) => write!(f, "<td>{}</td>", Html(words))?,
                Cell::Number(value, words) => {
                    write!(f, r#"<td class="number" data-value="{value}">{}</td>"#, Html(words))?
                }
            }
        }
        writeln!(f, "</tr>")?;
    }
    writeln!(f, "</tbody></table></div>")
}
