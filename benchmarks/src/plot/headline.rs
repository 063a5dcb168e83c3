//! The README's plot: every workload at the core count, relative to a pthread mutex.

use super::canvas::{Anchor, Canvas, GRID, HEADING, PLAIN, QUIET, TITLE};
use super::{ADAPTIVE, LIBITM, PTHREAD, SPIN, Series};
use crate::results::{Results, Row};
use crate::workload::Suite;

const PANEL_WIDTH: f64 = 440.0;
const NAMES_WIDTH: f64 = 112.0;
const AXIS_WIDTH: f64 = 270.0;
const LINE: f64 = 17.0;
const TOP: f64 = 84.0;

fn ratio(row: &Row, series: Series) -> Option<f64> {
    row.ratio(series.column, &[PTHREAD.column])
}

pub fn draw(results: &Results) -> Option<String> {
    let panels = [(Suite::Small, "Small workloads"), (Suite::Stamp, "STAMP")].map(|(suite, title)| {
        let mut rows: Vec<_> = results.suite(suite).filter(|row| row.threads == results.cores).collect();
        let gain = |row| ratio(row, ADAPTIVE).unwrap_or(0.0);
        rows.sort_by(|one, other| gain(other).total_cmp(&gain(one)));
        (title, rows)
    });
    let lines = panels.iter().map(|(_, rows)| rows.len()).max().filter(|&lines| lines > 0)?;
    let height = LINE * lines as f64;
    let mut canvas = Canvas::new(2.0 * PANEL_WIDTH, TOP + height + 30.0);
    let title = format!("Speed relative to a pthread mutex, with {0} threads on {0} cores", results.cores);
    canvas.text((16.0, 20.0), Anchor::Start, TITLE, &title);
    canvas.rectangle((16.0, 39.0), (36.0, 50.0), ADAPTIVE.colour);
    canvas.text((42.0, 44.0), Anchor::Start, PLAIN, ADAPTIVE.label);
    for (x, series) in [(96.0, SPIN), (182.0, LIBITM)] {
        canvas.dot((x, 44.0), 4.0, series.colour);
        canvas.text((x + 10.0, 44.0), Anchor::Start, PLAIN, series.label);
    }
    for (index, (title, rows)) in panels.iter().filter(|(_, rows)| !rows.is_empty()).enumerate() {
        panel(&mut canvas, PANEL_WIDTH * index as f64 + NAMES_WIDTH, height, title, rows);
    }
    Some(canvas.finish())
}

/// The axis is logarithmic, so that a loss looks as large as the same gain.
fn panel(canvas: &mut Canvas, left: f64, height: f64, title: &str, rows: &[&Row]) {
    let ratios = rows.iter().flat_map(|row| [ADAPTIVE, SPIN, LIBITM].map(|series| ratio(row, series)));
    let doublings = ratios.flatten().map(f64::log2);
    let low = doublings.clone().fold(-1.0, f64::min).floor();
    let high = doublings.fold(1.0, f64::max).ceil();
    let x = |ratio: f64| left + AXIS_WIDTH * (ratio.log2() - low) / (high - low);

    canvas.text((left, TOP - 12.0), Anchor::Start, HEADING, title);
    for power in low as i32..=high as i32 {
        let mark = 2f64.powi(power);
        canvas.rule((x(mark), TOP), (x(mark), TOP + height), if power == 0 { PTHREAD.colour } else { GRID });
        let label = if power < 0 { format!("1/{}", mark.recip()) } else { format!("{mark}×") };
        canvas.text((x(mark), TOP + height + 11.0), Anchor::Middle, QUIET, &label);
    }
    for (index, row) in rows.iter().enumerate() {
        let y = TOP + height * (index as f64 + 0.5) / rows.len() as f64;
        canvas.text((left - 8.0, y), Anchor::End, PLAIN, &row.workload);
        let ours = ratio(row, ADAPTIVE);
        if let Some(ours) = ours {
            canvas.rectangle((x(1.0), y - 5.5), (x(ours), y + 5.5), ADAPTIVE.colour);
        }
        let label = ours.map_or("failed".into(), |ours| format!("{ours:.2}×"));
        canvas.text((left + AXIS_WIDTH + 44.0, y), Anchor::End, PLAIN, &label);
        for series in [SPIN, LIBITM] {
            if let Some(theirs) = ratio(row, series) {
                canvas.dot((x(theirs), y), 4.0, series.colour);
            }
        }
    }
}
