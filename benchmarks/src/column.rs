//! The ways in which one source is built and run: the columns of the tables.

use serde::{Deserialize, Serialize};

use crate::workload::Suite;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Column {
    Serial,
    Pthread,
    Spin,
    Libitm,
    Mutex,
    Stm,
    Encounter,
    Read,
    Adaptive,
    Paper,
    Stats,
    Elided,
}

/// Columns that differ only in their environment share a build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Build {
    /// By the plain compiler, with `-DPEER_name`.
    Peer(&'static str),
    Alcc,
    /// The pthread peer's source, by `alcc -fal-elide-pthread`.
    Elided,
}

use Column::*;

impl Column {
    pub const ALL: [Self; 12] =
        [Serial, Pthread, Spin, Libitm, Mutex, Stm, Encounter, Read, Adaptive, Paper, Stats, Elided];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn build(self) -> Build {
        match self {
            Serial => Build::Peer("serial"),
            Pthread => Build::Peer("pthread"),
            Spin => Build::Peer("spin"),
            Libitm => Build::Peer("libitm"),
            Mutex | Stm | Encounter | Read | Adaptive | Paper | Stats => Build::Alcc,
            Elided => Build::Elided,
        }
    }

    /// A relative path is in the scratch folder, where programs run.
    pub fn environment(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Serial | Pthread | Spin | Libitm | Adaptive | Elided => &[],
            Mutex => &[("AL_MODE", "mutex")],
            Stm => &[("AL_MODE", "stm")],
            Encounter => &[("AL_MODE", "stm"), ("AL_STM", "encounter")],
            Read => &[("AL_MODE", "read")],
            Paper => &[("AL_POLICY", "paper")],
            Stats => &[("AL_STATS", "statistics.json")],
        }
    }

    pub fn is_peer(self) -> bool {
        matches!(self.build(), Build::Peer(_))
    }

    pub fn applies(self, suite: Suite, threads: usize) -> bool {
        match suite {
            Suite::Waits => threads > 1 && matches!(self, Pthread | Spin | Mutex | Adaptive),
            Suite::Small | Suite::Stamp => self != Serial || threads == 1,
        }
    }

    /// Whether the headline figures rest on it. Where runs are long, the others get fewer rounds.
    pub fn is_principal(self) -> bool {
        matches!(self, Serial | Pthread | Spin | Libitm | Mutex | Stm | Adaptive)
    }
}
