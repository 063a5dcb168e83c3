//! Every measurement of one run of the harness. This is what results.json holds.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::column::Column;
use crate::workload::Suite;

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub command: String,
    pub machine: String,
    pub cores: usize,
    pub milliseconds: u64,
    pub rows: Vec<Row>,
}

/// One workload at one number of threads.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub workload: String,
    pub suite: Suite,
    pub threads: usize,
    /// The figures of one round were taken back to back.
    pub rounds: Vec<BTreeMap<Column, f64>>,
    /// A column that fails once is not run again, and its earlier figures do not count.
    pub failures: BTreeMap<Column, Failure>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Failure {
    Build(String),
    /// It crashed, or found its own result wrong.
    Run(String),
    Timeout(u32),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Build(why) => write!(f, "did not build: {why}"),
            Self::Run(why) => write!(f, "failed: {why}"),
            Self::Timeout(seconds) => write!(f, "was stopped after {seconds} s"),
        }
    }
}

impl Results {
    pub fn suite(&self, suite: Suite) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(move |row| row.suite == suite)
    }

    /// Whether alcc itself went wrong. Being slow is a result, not a fault.
    pub fn has_faults(&self) -> bool {
        let mut failures = self.rows.iter().flat_map(|row| &row.failures);
        failures.any(|(column, failure)| !column.is_peer() && !matches!(failure, Failure::Timeout(_)))
    }
}

impl Row {
    pub fn figures(&self, column: Column) -> impl Iterator<Item = f64> {
        let counts = !self.failures.contains_key(&column);
        self.rounds.iter().filter(move |_| counts).filter_map(move |round| round.get(&column).copied())
    }

    pub fn median(&self, column: Column) -> Option<f64> {
        median(self.figures(column).collect())
    }

    /// How many times as fast `ours` is as the fastest of those `rivals` that work. Each ratio is the
    /// median of the rounds' own ratios, since the machine's speed drifts from one round to the next.
    pub fn ratio(&self, ours: Column, rivals: &[Column]) -> Option<f64> {
        let speed = |round: &BTreeMap<Column, f64>, column| {
            round
                .get(&column)
                .filter(|_| !self.failures.contains_key(&column))
                .map(|&it| self.suite.speed(it))
        };
        let against = |&rival| {
            median(self.rounds.iter().filter_map(|it| Some(speed(it, ours)? / speed(it, rival)?)).collect())
        };
        rivals.iter().filter_map(against).reduce(f64::min)
    }
}

/// Between two middle values it takes their geometric mean, so that a ratio and its inverse agree.
fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let upper = values.get(values.len() / 2)?;
    Some((upper * values[(values.len() - 1) / 2]).sqrt())
}
