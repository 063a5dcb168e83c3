//! Reads the file that `AL_STATS` names.

use serde_json::Value;
use std::path::Path;
use std::{fmt, fs};

pub struct Statistics {
    pub json: Value,
}

impl Statistics {
    #[track_caller]
    pub fn read(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let bytes = fs::read(path).unwrap_or_else(|error| panic!("no statistics in {path:?}: {error}"));
        let json = serde_json::from_slice(&bytes).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        Self { json }
    }

    /// A counter of the whole program, such as `commits`.
    #[track_caller]
    pub fn total(&self, counter: &str) -> u64 {
        self.json["totals"][counter].as_u64().unwrap_or_else(|| panic!("no total {counter:?} in {self}"))
    }

    /// Most sections committed, and none was irrevocable.
    #[track_caller]
    pub fn assert_transactional(&self) {
        let held = self.total("irrevocable") == 0 && self.total("commits") > self.total("mutex");
        assert!(held, "sections fell back to the mutex: {self}\n{:.4000}", self.json["sections"].to_string());
    }
}

/// The totals.
impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.json["totals"].fmt(out)
    }
}
