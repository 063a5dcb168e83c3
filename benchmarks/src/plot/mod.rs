//! The results as SVG.

mod canvas;
mod headline;
mod scaling;

use crate::column::Column;
use crate::results::Results;
use crate::workload::Suite;

/// Each plot that has something to show, with its file name.
pub fn all(results: &Results) -> Vec<(&'static str, String)> {
    let plots = [
        ("headline.svg", headline::draw(results)),
        ("small.svg", scaling::draw(results, Suite::Small, "Operations per microsecond, against threads")),
        ("stamp.svg", scaling::draw(results, Suite::Stamp, "STAMP: runs per second, against threads")),
    ];
    plots.into_iter().filter_map(|(name, svg)| Some((name, svg?))).collect()
}

/// How a column looks in every plot. The colours are Okabe and Ito's, distinct to the colour-blind.
#[derive(Clone, Copy)]
struct Series {
    column: Column,
    label: &'static str,
    colour: &'static str,
    width: f64,
    dashed: bool,
}

const fn series(column: Column, label: &'static str, colour: &'static str) -> Series {
    Series { column, label, colour, width: 1.4, dashed: false }
}

const SERIAL: Series = Series { dashed: true, ..series(Column::Serial, "no locking", "#999999") };
const PTHREAD: Series = series(Column::Pthread, "pthread", "#222222");
const SPIN: Series = series(Column::Spin, "spin lock", "#e69f00");
const LIBITM: Series = series(Column::Libitm, "libitm", "#cc79a7");
const MUTEX: Series = Series { dashed: true, ..series(Column::Mutex, "alcc mutex", "#d55e00") };
const STM: Series = Series { dashed: true, ..series(Column::Stm, "alcc stm", "#56b4e9") };
const READ: Series = Series { dashed: true, ..series(Column::Read, "alcc read", "#009e73") };
const ADAPTIVE: Series = Series { width: 3.0, ..series(Column::Adaptive, "alcc", "#0072b2") };
