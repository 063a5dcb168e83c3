//! Names and numbers as people read them.

use std::fmt::{self, Write};
use std::path::Path;

use serde::Deserialize;

/// Text from outside. It displays on one line, and cannot steer a terminal or reorder its neighbours.
#[derive(Default, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Text(String);

impl Text {
    /// For comparing, never for printing.
    pub fn raw(&self) -> &str {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<&Path> for Text {
    fn from(path: &Path) -> Self {
        Self(path.to_string_lossy().into())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let breaks_or_reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || breaks_or_reorders {
                write!(f, "{}", c.escape_default())
            } else {
                f.write_char(c)
            }
        })
    }
}

/// `part / whole`, kept between 0 and 1.
pub fn share(part: f64, whole: f64) -> f64 {
    if part > 0.0 && whole > 0.0 { (part / whole).min(1.0) } else { 0.0 }
}

/// Never rounds a few to none, or most to all.
pub fn percent(share: f64) -> String {
    match share * 100.0 {
        value if value > 0.0 && value < 1.0 => "<1%".into(),
        value if value > 99.0 && value < 100.0 => ">99%".into(),
        value => format!("{value:.0}%"),
    }
}

pub fn count(value: f64) -> String {
    let digits = (value as u64).to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// A count with its noun, which takes an s unless there is one.
pub fn counted(value: f64, noun: &str) -> String {
    format!("{} {noun}{}", count(value), if value == 1.0 { "" } else { "s" })
}

pub fn duration(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    match units.into_iter().find(|&(size, _)| nanoseconds >= size) {
        Some((size, unit)) if nanoseconds < 100.0 * size => format!("{:.1} {unit}", nanoseconds / size),
        Some((size, unit)) => format!("{:.0} {unit}", nanoseconds / size),
        None => format!("{} ns", nanoseconds as u64),
    }
}

/// One of c, a and o, which may not have been measured.
pub fn estimate(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| format!("{value:.2}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([0.0, 999.0, 1000.0, 1234567.0].map(count), ["0", "999", "1,000", "1,234,567"]);
        assert_eq!([0.0, 0.001, 0.5, 0.999, 1.0].map(percent), ["0%", "<1%", "50%", ">99%", "100%"]);
        assert_eq!([12.0, 1500.0, 250e6, 3e9].map(duration), ["12 ns", "1.5 µs", "250 ms", "3.0 s"]);
    }
}
