//! Parses a statistics file, and says what is wrong with anything else.

use std::fmt;

use serde_json::Value;

use super::statistics::Statistics;

const NEWEST_VERSION: u64 = 1;

#[derive(Debug)]
pub enum Fault {
    Empty,
    Truncated { line: usize },
    NotJson(serde_json::Error),
    Foreign,
    Newer { version: u64 },
    Damaged(serde_json::Error),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "the file is empty; run the program with AL_STATS=FILE to write one"),
            Self::Truncated { line } => write!(f, "the file is truncated: it breaks off in line {line}"),
            Self::NotJson(error) => write!(f, "not an alcc statistics file: it is not JSON ({error})"),
            Self::Foreign => write!(f, "not an alcc statistics file: it lacks a \"version\" or \"totals\""),
            Self::Newer { version } => write!(
                f,
                "the file has version {version}, which is newer than this alcc reads ({NEWEST_VERSION}); upgrade alcc"
            ),
            Self::Damaged(error) => write!(f, "the statistics are damaged: {error}"),
        }
    }
}

pub fn parse(bytes: &[u8]) -> Result<Statistics, Fault> {
    // An editor may have added a byte-order mark.
    let text = String::from_utf8_lossy(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
    if text.trim().is_empty() {
        return Err(Fault::Empty);
    }
    // The version comes first: a newer format may give any field another shape.
    let outline: Value = serde_json::from_str(&text).map_err(|error| {
        if error.is_eof() { Fault::Truncated { line: error.line() } } else { Fault::NotJson(error) }
    })?;
    match outline["version"].as_u64() {
        Some(version) if version > NEWEST_VERSION => Err(Fault::Newer { version }),
        // Parsed from the text again, so that an error has a line and a column.
        Some(1..) if outline["totals"].is_object() => serde_json::from_str(&text).map_err(Fault::Damaged),
        _ => Err(Fault::Foreign),
    }
}
