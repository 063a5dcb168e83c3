//! Throughput against threads: a small panel for each workload.

use super::canvas::{Anchor, Canvas, GRID, HEADING, PLAIN, Point, QUIET, TITLE};
use super::{ADAPTIVE, LIBITM, MUTEX, PTHREAD, READ, SERIAL, SPIN, STM, Series};
use crate::results::{Results, Row};
use crate::workload::Suite;

const SERIES: [Series; 8] = [ADAPTIVE, MUTEX, STM, READ, PTHREAD, SPIN, LIBITM, SERIAL];
const PANELS_ACROSS: usize = 4;
const PANEL: Point = (230.0, 190.0);
/// The axes' size, inside a panel.
const AXES: Point = (170.0, 130.0);
const HEADER: f64 = 64.0;

pub fn draw(results: &Results, suite: Suite, title: &str) -> Option<String> {
    let rows: Vec<_> = results.suite(suite).collect();
    let workloads: Vec<_> = rows.chunk_by(|one, other| one.workload == other.workload).collect();
    if workloads.is_empty() {
        return None;
    }
    let height = HEADER + PANEL.1 * workloads.len().div_ceil(PANELS_ACROSS) as f64;
    let mut canvas = Canvas::new(PANEL.0 * PANELS_ACROSS as f64, height);
    canvas.text((16.0, 20.0), Anchor::Start, TITLE, &format!("{title} ({} cores)", results.cores));
    if rows.iter().any(|row| SERIES.iter().any(|series| row.failures.contains_key(&series.column))) {
        canvas.text(
            (PANEL.0 * PANELS_ACROSS as f64 - 16.0, 20.0),
            Anchor::End,
            PLAIN,
            "× failed or timed out",
        );
    }
    for (index, series) in SERIES.into_iter().enumerate() {
        let x = 16.0 + 112.0 * index as f64;
        canvas.curve(&[(x, 46.0), (x + 18.0, 46.0)], series);
        canvas.text((x + 23.0, 46.0), Anchor::Start, PLAIN, series.label);
    }
    for (index, rows) in workloads.into_iter().enumerate() {
        let (across, down) = ((index % PANELS_ACROSS) as f64, (index / PANELS_ACROSS) as f64);
        panel(&mut canvas, (across * PANEL.0 + 44.0, HEADER + down * PANEL.1 + 28.0), rows);
    }
    Some(canvas.finish())
}

fn panel(canvas: &mut Canvas, (left, top): Point, rows: &[&Row]) {
    let (right, bottom) = (left + AXES.0, top + AXES.1);
    let speed = |row: &Row, series: Series| Some(row.suite.speed(row.median(series.column)?));
    let fastest =
        rows.iter().flat_map(|row| SERIES.map(|it| speed(row, it))).flatten().reduce(f64::max).unwrap_or(1.0);
    let step = round_step(fastest / 5.0);
    let steps = (fastest / step).ceil();
    let x = |index: usize| left + AXES.0 * (index as f64 + 0.2) / (rows.len() as f64 - 0.6);
    let y = |speed: f64| bottom - AXES.1 * speed / (steps * step);

    canvas.text((left, top - 14.0), Anchor::Start, HEADING, &rows[0].workload);
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    for mark in (0..=steps as usize).map(|index| index as f64 * step) {
        canvas.rule((left, y(mark)), (right, y(mark)), GRID);
        canvas.text((left - 5.0, y(mark)), Anchor::End, QUIET, &format!("{mark:.decimals$}"));
    }
    for (index, row) in rows.iter().enumerate() {
        canvas.text((x(index), bottom + 11.0), Anchor::Middle, QUIET, &row.threads.to_string());
    }
    for series in SERIES {
        let points: Vec<_> =
            rows.iter().enumerate().filter_map(|(at, row)| Some((x(at), y(speed(row, series)?)))).collect();
        if let ([(_, level)], true) = (&points[..], series.column == SERIAL.column) {
            canvas.curve(&[(left, *level), (right, *level)], series);
            continue;
        }
        canvas.curve(&points, series);
        points.iter().for_each(|&point| canvas.dot(point, series.width + 1.0, series.colour));
        for (index, _) in rows.iter().enumerate().filter(|(_, row)| row.failures.contains_key(&series.column))
        {
            let style = format!(r#"font-size="16" fill="{}""#, series.colour);
            canvas.text((x(index), bottom), Anchor::Middle, &style, "×");
        }
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is no less than `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}
