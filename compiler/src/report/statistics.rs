//! The statistics file, as docs/statistics.md describes it. Any field may be missing.
//!
//! Counts are floats, since they are only compared and rounded, and then no file can overflow a sum.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;

use super::words::{Text, share};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Statistics {
    pub pid: Option<u64>,
    pub cores: Option<u64>,
    pub elapsed_ns: f64,
    pub mode: Text,
    pub policy: Text,
    pub totals: Figures,
    pub locks: Vec<Lock>,
    pub sections: Vec<Section>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Lock {
    pub name: Option<Text>,
    #[serde(flatten)]
    pub origin: Place,
    pub instances: f64,
    pub elided: bool,
    pub mode: Text,
    #[serde(flatten)]
    pub figures: Figures,
    pub history: Vec<Switch>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Section {
    #[serde(flatten)]
    pub place: Place,
    pub function: Text,
    pub lock: Text,
    pub locks: Vec<usize>,
    #[serde(flatten)]
    pub figures: Figures,
}

/// What locks and sections both record.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Figures {
    pub mutex: f64,
    /// Includes `reads`.
    pub commits: f64,
    pub reads: f64,
    pub aborts: f64,
    pub irrevocable: f64,
    pub switches: f64,
    pub c: Option<f64>,
    pub a: Option<f64>,
    pub o: Option<f64>,
    pub time_ns: Times,
    pub wait_ns: f64,
    pub longest_wait_ns: f64,
    pub aborts_by_cause: BTreeMap<Text, f64>,
    pub conflicts: Vec<Culprit>,
    pub irrevocable_calls: Vec<Culprit>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Times {
    pub mutex: f64,
    pub stm: f64,
    pub read: f64,
}

/// A line that conflicted, or that did something irrevocable.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Culprit {
    pub what: Text,
    #[serde(flatten)]
    pub place: Place,
    pub count: f64,
}

#[derive(Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Place {
    pub file: Text,
    pub line: u64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Switch {
    pub at_ns: f64,
    pub from: Text,
    pub to: Text,
    pub reason: Text,
}

impl Statistics {
    /// The locks with their indices, the most time lost first.
    pub fn ranked_locks(&self) -> Vec<(usize, &Lock)> {
        let mut locks: Vec<_> = self.locks.iter().enumerate().collect();
        locks.sort_by(|(_, one), (_, other)| one.figures.worst_first(&other.figures));
        locks
    }

    /// The most time lost first.
    pub fn ranked_sections(&self) -> Vec<&Section> {
        let mut sections: Vec<_> = self.sections.iter().collect();
        sections.sort_by(|one, other| one.figures.worst_first(&other.figures));
        sections
    }
}

impl Lock {
    pub fn title(&self) -> String {
        self.name.as_ref().filter(|name| !name.is_empty()).map_or("(unnamed)".into(), Text::to_string)
    }
}

impl Figures {
    pub fn finished(&self) -> f64 {
        self.mutex + self.commits
    }

    /// Attempts that began without the mutex.
    pub fn attempts(&self) -> f64 {
        self.commits + self.aborts
    }

    /// Waiting, and the aborted attempts' share of the time in transactions.
    pub fn lost_ns(&self) -> f64 {
        self.wait_ns + (self.time_ns.stm + self.time_ns.read) * share(self.aborts, self.attempts())
    }

    pub fn aborts_from(&self, causes: &[&str]) -> f64 {
        self.aborts_by_cause.iter().filter(|(cause, _)| causes.contains(&cause.raw())).map(|(_, n)| n).sum()
    }

    /// The causes that occurred, the commonest first.
    pub fn causes(&self) -> Vec<(&Text, f64)> {
        let mut causes: Vec<_> = self.aborts_by_cause.iter().map(|(cause, &count)| (cause, count)).collect();
        causes.retain(|&(_, count)| count > 0.0);
        causes.sort_by(|one, other| other.1.total_cmp(&one.1));
        causes
    }

    fn worst_first(&self, other: &Self) -> std::cmp::Ordering {
        other.lost_ns().total_cmp(&self.lost_ns()).then(other.finished().total_cmp(&self.finished()))
    }
}

/// The commonest first.
pub fn ranked(culprits: &[Culprit]) -> Vec<&Culprit> {
    let mut culprits: Vec<_> = culprits.iter().collect();
    culprits.sort_by(|one, other| other.count.total_cmp(&one.count));
    culprits
}

impl Place {
    pub fn is_known(&self) -> bool {
        !self.file.is_empty()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_known() { write!(f, "{}:{}", self.file, self.line) } else { write!(f, "an unknown line") }
    }
}
