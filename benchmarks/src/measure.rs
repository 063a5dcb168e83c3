//! Decides what runs when.
//!
//! On a virtual machine the cost of moving a cache line between cores can double from one second to the
//! next. So the columns of a row run back to back, briefly and in a fresh order, and that is repeated.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::build::Programs;
use crate::column::Column;
use crate::progress::Progress;
use crate::results::Row;
use crate::run::Run;
use crate::summary::{self, Comparison};
use crate::workload::{Suite, Workload};

/// Each suite's weight in dividing the time. What one leaves over goes to those after it.
const SHARES: [(Suite, f64); 3] = [(Suite::Waits, 1.0), (Suite::Stamp, 14.0), (Suite::Small, 14.0)];
/// The weight kept for the worst rows.
const RECHECK_SHARE: f64 = 4.0;
/// A row that looks worst gets up to this many times the rounds before it is believed.
const RECHECK_FACTOR: usize = 3;
/// A longest wait needs a longer run to show.
const WAITS_FACTOR: u64 = 4;

pub struct Plan {
    pub columns: Vec<Column>,
    pub threads: Vec<usize>,
    pub rounds: usize,
    pub milliseconds: u64,
    /// For one run, beyond its `milliseconds`.
    pub limit_seconds: u32,
    /// No round starts after this, except a row's first.
    pub deadline: Instant,
}

pub fn measure(workloads: &[Workload], programs: &Programs, plan: &Plan) -> Vec<Row> {
    let mut rows = Vec::new();
    for Workload { name, suite, .. } in workloads {
        for &threads in &plan.threads {
            if plan.columns.iter().any(|column| column.applies(*suite, threads)) {
                let (rounds, failures) = Default::default();
                rows.push(Row { workload: name.clone(), suite: *suite, threads, rounds, failures });
            }
        }
    }
    let mut session = Session { workloads, programs, plan, progress: Progress::default() };
    let shares = SHARES.iter().filter(|(suite, _)| workloads.iter().any(|it| it.suite == *suite));
    let mut weight_left = RECHECK_SHARE + shares.clone().map(|(_, weight)| weight).sum::<f64>();
    for &(suite, weight) in shares {
        let until = Instant::now() + session.time_left().mul_f64(weight / weight_left);
        weight_left -= weight;
        session.sweep(rows.iter_mut().filter(|row| row.suite == suite).collect(), until);
    }
    session.recheck_worst(&mut rows);
    rows
}

struct Session<'a> {
    workloads: &'a [Workload],
    programs: &'a Programs,
    plan: &'a Plan,
    progress: Progress,
}

impl Session<'_> {
    fn time_left(&self) -> Duration {
        self.plan.deadline.saturating_duration_since(Instant::now())
    }

    /// Gives every row one round before any gets another, so that running out of time costs no row.
    fn sweep(&mut self, mut rows: Vec<&mut Row>, until: Instant) {
        for round in 0..self.plan.rounds {
            fastrand::shuffle(&mut rows);
            for row in &mut rows {
                if round > 0 && Instant::now() >= until {
                    return;
                }
                let is_full = row.suite != Suite::Stamp || round.is_multiple_of(4);
                self.round(row, |column| is_full || column.is_principal());
            }
        }
    }

    /// The worst of many noisy rows is mostly noise. More rounds move it towards its true value.
    fn recheck_worst(&mut self, rows: &mut [Row]) {
        let comparisons = || [summary::SMALL, summary::STAMP, summary::COSTS].into_iter().flatten();
        let mut settled = false;
        while !settled {
            settled = true;
            for comparison in comparisons() {
                if let Some(row) =
                    self.unsettled_worst(comparison, rows).filter(|_| !self.time_left().is_zero())
                {
                    self.round(row, |column| {
                        column == comparison.ours || comparison.rivals.contains(&column)
                    });
                    settled = false;
                }
            }
        }
    }

    fn unsettled_worst<'r>(&self, comparison: &Comparison, rows: &'r mut [Row]) -> Option<&'r mut Row> {
        let ratios = rows.iter_mut().filter_map(|row| Some((comparison.ratio(row)?, row)));
        let (_, row) = ratios.min_by(|one, other| one.0.total_cmp(&other.0))?;
        let is_paired = |round: &&BTreeMap<Column, f64>| {
            round.contains_key(&comparison.ours) && comparison.rivals.iter().any(|it| round.contains_key(it))
        };
        (row.rounds.iter().filter(is_paired).count() < self.plan.rounds * RECHECK_FACTOR).then_some(row)
    }

    fn round(&mut self, row: &mut Row, is_wanted: impl Fn(Column) -> bool) {
        let (number, left) = (row.rounds.len() + 1, self.time_left().as_secs());
        self.progress
            .show(format_args!("at most {left} s left: {} × {}, round {number}", row.workload, row.threads));

        let workload =
            self.workloads.iter().find(|it| it.name == row.workload).expect("rows come from workloads");
        let milliseconds = self.plan.milliseconds * if row.suite == Suite::Waits { WAITS_FACTOR } else { 1 };
        let arguments = &workload.arguments(row.threads, milliseconds);
        let limit_seconds = self.plan.limit_seconds + (milliseconds / 1000) as u32;
        let mut columns = self.plan.columns.clone();
        columns.retain(|&it| {
            is_wanted(it) && it.applies(row.suite, row.threads) && !row.failures.contains_key(&it)
        });
        fastrand::shuffle(&mut columns);

        let mut figures = BTreeMap::new();
        for column in columns {
            let (environment, suite) = (column.environment(), row.suite);
            let run = |program| Run { program, arguments, environment, suite, limit_seconds }.figure();
            match self.programs.get(workload, column).and_then(run) {
                Ok(figure) => _ = figures.insert(column, figure),
                Err(failure) => _ = row.failures.insert(column, failure),
            }
        }
        row.rounds.push(figures);
    }
}
