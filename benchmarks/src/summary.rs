//! The comparisons that sum the tables up, each as a geometric mean and a worst row.

use crate::column::Column::{self, *};
use crate::results::Row;
use crate::workload::Suite;

pub struct Comparison {
    pub title: &'static str,
    pub ours: Column,
    /// The fastest of these is chosen for each row.
    pub rivals: &'static [Column],
    pub covers: fn(&Row) -> bool,
}

const fn compare(
    title: &'static str,
    ours: Column,
    rivals: &'static [Column],
    covers: fn(&Row) -> bool,
) -> Comparison {
    Comparison { title, ours, rivals, covers }
}

fn small(row: &Row) -> bool {
    row.suite == Suite::Small
}

fn parallel_stamp(row: &Row) -> bool {
    row.suite == Suite::Stamp && row.threads > 1
}

fn timed(row: &Row) -> bool {
    row.suite != Suite::Waits
}

const PEERS: &[Column] = &[Pthread, Spin, Libitm];

pub const SMALL: &[Comparison] = &[
    compare("adaptive against pthread", Adaptive, &[Pthread], small),
    compare("adaptive against spin", Adaptive, &[Spin], small),
    compare("adaptive against libitm", Adaptive, &[Libitm], small),
    compare("adaptive against the best of those three", Adaptive, PEERS, small),
    compare("regret: adaptive against the better of mutex and stm", Adaptive, &[Mutex, Stm], small),
    compare("regret, with read as a third choice", Adaptive, &[Mutex, Stm, Read], small),
    compare("stm against libitm, above one thread", Stm, &[Libitm], |row| small(row) && row.threads > 1),
    compare("elided against pthread", Elided, &[Pthread], small),
];

pub const STAMP: &[Comparison] = &[
    compare("adaptive against pthread", Adaptive, &[Pthread], parallel_stamp),
    compare("adaptive against spin", Adaptive, &[Spin], parallel_stamp),
    compare("adaptive against libitm", Adaptive, &[Libitm], parallel_stamp),
    compare(
        "adaptive against the better of pthread and libitm",
        Adaptive,
        &[Pthread, Libitm],
        parallel_stamp,
    ),
    compare("regret: adaptive against the better of mutex and stm", Adaptive, &[Mutex, Stm], parallel_stamp),
    compare("elided against pthread", Elided, &[Pthread], parallel_stamp),
    compare("adaptive against pthread, on one thread", Adaptive, &[Pthread], |row| {
        row.suite == Suite::Stamp && row.threads == 1
    }),
];

pub const VARIANTS: &[Comparison] = &[
    compare("the measured policy against `AL_POLICY=paper`", Adaptive, &[Paper], timed),
    compare("`AL_STM=encounter` against `commit`", Encounter, &[Stm], timed),
];

/// Reported as times, not speeds.
pub const COSTS: &[Comparison] = &[
    compare("a transaction on one thread against serial, ports and trees", Stm, &[Serial], |row| {
        row.threads == 1 && (row.suite == Suite::Stamp || row.workload.starts_with("tree"))
    }),
    compare("`AL_STATS` set against unset", Stats, &[Adaptive], timed),
];

/// The workloads that the paper on adaptive locks measured.
fn published_small(row: &Row) -> bool {
    ["tree_writes", "splay_writes", "hash", "buckets"].contains(&row.workload.as_str())
}

pub const PUBLISHED: &[Comparison] = &[
    compare("trees and hash tables, over mutexes", Adaptive, &[Mutex], published_small),
    compare("trees and hash tables, over transactions", Adaptive, &[Stm], published_small),
    compare("STAMP, over mutexes", Adaptive, &[Mutex], |row| row.suite == Suite::Stamp),
    compare("STAMP, over transactions", Adaptive, &[Stm], |row| row.suite == Suite::Stamp),
];

pub struct Summary<'a> {
    /// Over the rows in which both sides ran.
    pub mean: f64,
    pub worst: (f64, &'a Row),
    pub compared: usize,
    /// The rows that are left out because our side failed, and because every rival did.
    pub ours_failed: usize,
    pub rivals_failed: usize,
}

impl Comparison {
    pub fn ratio(&self, row: &Row) -> Option<f64> {
        (self.covers)(row).then(|| row.ratio(self.ours, self.rivals))?
    }

    pub fn summarise<'a>(&self, rows: &'a [Row]) -> Option<Summary<'a>> {
        let ratios: Vec<_> = rows.iter().filter_map(|row| Some((self.ratio(row)?, row))).collect();
        let left_out = || rows.iter().filter(|row| (self.covers)(row) && self.ratio(row).is_none());
        let ours_failed = left_out().filter(|row| row.failures.contains_key(&self.ours)).count();
        Some(Summary {
            worst: *ratios.iter().min_by(|one, other| one.0.total_cmp(&other.0))?,
            mean: (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp(),
            compared: ratios.len(),
            ours_failed,
            rivals_failed: left_out().count() - ours_failed,
        })
    }
}
