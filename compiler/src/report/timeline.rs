//! A lock's history of switches, as the stretches of time between them.

use super::statistics::Lock;
use super::words::Text;

pub struct Stretch<'a> {
    pub start_ns: f64,
    pub end_ns: f64,
    /// Unknown before the oldest switch that the bounded history still holds.
    pub mode: Option<&'a Text>,
    pub reason: Option<&'a Text>,
}

/// Covers the run from its start to `end_ns`, without gaps.
pub fn stretches(lock: &Lock, end_ns: f64) -> Vec<Stretch<'_>> {
    let is_complete = lock.figures.switches <= lock.history.len() as f64;
    let first_mode = lock.history.first().map_or(&lock.mode, |switch| &switch.from);
    let mode = (is_complete && !first_mode.is_empty()).then_some(first_mode);
    let mut current = Stretch { start_ns: 0.0, end_ns, mode, reason: None };
    let mut stretches = Vec::new();
    for switch in &lock.history {
        let at_ns = switch.at_ns.min(end_ns).max(current.start_ns);
        stretches.push(Stretch { end_ns: at_ns, ..current });
        current = Stretch { start_ns: at_ns, end_ns, mode: Some(&switch.to), reason: Some(&switch.reason) };
    }
    stretches.push(current);
    stretches
}
