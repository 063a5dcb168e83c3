//! The statistics file, version 1.

use super::tally::{COUNTERS, THOUSANDTHS};
use super::{Counter, Group, HISTORY, Incident, Ledger, Section, Tally};
use crate::config::{LOCKING, REGIME, RULE};
use crate::os::{self, Lossy, Output, Path};
use crate::policy::{Mode, Reason};
use crate::process::Process;
use crate::stm::{Cause, Literal};
use crate::sync::Relaxed;
use core::cmp::Reverse;
use core::ffi::c_int;
use core::fmt::{self, Display, Write};
use core::ptr;

const MOST_INCIDENTS: usize = 16;
/// A time in the history has lost its top byte.
const HISTORY_TIME: u64 = u64::MAX >> 8;

/// Gives an `errno` value on failure.
pub fn write(process: &Process, pattern: &[u8]) -> Result<(), c_int> {
    const ENAMETOOLONG: c_int = 36;
    Output::replace(&Path::with_process_id(pattern).ok_or(ENAMETOOLONG)?, |out| document(out, process))
}

struct Text<'a>(&'a [u8]);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('"')?;
        Lossy(self.0).characters().try_for_each(|each| match each {
            '"' | '\\' => write!(out, "\\{each}"),
            ..' ' => write!(out, "\\u{:04x}", each as u32),
            _ => out.write_char(each),
        })?;
        out.write_char('"')
    }
}

/// A quotient to three places, or null. Formatting a float would add much code to every program.
struct Ratio(u64, u64);

impl Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.1 == 0 {
            return out.write_str("null");
        }
        let thousandths = (self.0 as f64 * 1000.0 / self.1 as f64) as u64;
        write!(out, "{}.{:03}", thousandths / 1000, thousandths % 1000)
    }
}

struct Sums([u64; COUNTERS]);

impl Sums {
    fn of(tallies: &mut dyn Iterator<Item = &'static &'static Tally>) -> Self {
        let mut sums = [0; COUNTERS];
        for tally in tallies {
            for (index, (sum, counter)) in sums.iter_mut().zip(&tally.counters).enumerate() {
                let count = counter.load(Relaxed);
                *sum = if index == Counter::LongestWait.index() { count.max(*sum) } else { *sum + count };
            }
        }
        Self(sums)
    }

    fn get(&self, counter: Counter) -> u64 {
        self.0[counter.index()]
    }

    fn aborts(&self, causes: &[Cause]) -> u64 {
        causes.iter().map(|&cause| self.get(Counter::AbortsBy(cause as usize))).sum()
    }

    /// From the timed sections of this mode or, if it has none, of the others.
    fn time(&self, mode: Mode) -> u64 {
        let modes = if self.get(Counter::Timed(mode)) > 0 { &[mode][..] } else { &Mode::ALL };
        let sum = |counter: fn(Mode) -> Counter| {
            modes.iter().map(|&mode| self.get(counter(mode))).sum::<u64>() as f64
        };
        (sum(Counter::Time) / sum(Counter::Timed).max(1.0) * self.get(Counter::Finished(mode)) as f64) as u64
    }
}

fn list<T>(
    out: &mut Output,
    name: &str,
    items: impl Iterator<Item = T>,
    mut item: impl FnMut(&mut Output, T) -> fmt::Result,
) -> fmt::Result {
    write!(out, ",\"{name}\":[")?;
    for (index, each) in items.enumerate() {
        out.write_str(if index == 0 { "" } else { "," })?;
        item(out, each)?;
    }
    out.write_str("]")
}

fn document(out: &mut Output, process: &Process) -> fmt::Result {
    let (statistics, config) = (&process.statistics, &process.config);
    let started = statistics.started.load(Relaxed);
    write!(out, "{{\"version\":1,\"pid\":{},\"cores\":{}", os::process_id(), process.cores())?;
    write!(out, ",\"elapsed_ns\":{},\"mode\":\"{}\"", os::now() - started, REGIME.name(config.regime))?;
    write!(out, ",\"policy\":\"{}\",\"stm\":\"{}\"", RULE.name(config.rule), LOCKING.name(config.locking))?;
    out.write_str(",\n\"totals\":{")?;
    counters(out, &Sums::of(&mut statistics.groups().flat_map(|group| group.ledger.tallies.iter())))?;
    out.write_str("}")?;
    let mut count = 0;
    list(out, "locks", statistics.groups(), |out, each| {
        count += 1;
        each.index.store(count, Relaxed);
        group(out, each, started)
    })?;
    list(out, "sections", statistics.sections.iter(), section)?;
    out.write_str("}\n")
}

fn counters(out: &mut Output, sums: &Sums) -> fmt::Result {
    let [mutex, transactions, reads] = Mode::ALL.map(|mode| sums.get(Counter::Finished(mode)));
    write!(out, "\"mutex\":{mutex},\"commits\":{},\"reads\":{reads}", transactions + reads)?;
    write!(
        out,
        ",\"aborts\":{},\"irrevocable\":{}",
        sums.get(Counter::Aborts),
        sums.aborts(&[Cause::Irrevocable])
    )?;
    write!(out, ",\"switches\":{},\"samples\":{}", sums.get(Counter::Switches), sums.get(Counter::Samples))
}

fn group(out: &mut Output, group: &Group, started: u64) -> fmt::Result {
    let first_site = group.ledger.tallies.iter().filter_map(|tally| tally.site).last();
    let (file, line) = first_site.map_or((&[][..], 0), |site| (site.file.bytes(), site.line));
    write!(out, "\n{{\"name\":{},\"file\":{},\"line\":{line}", Text(group.name), Text(file))?;
    write!(out, ",\"instances\":{},\"elided\":{}", group.instances.load(Relaxed).max(1), group.elided)?;
    let mode = Mode::from_bits(group.mode.load(Relaxed));
    write!(out, ",\"mode\":\"{}\",\"trials\":{}", mode.name(), group.trials.load(Relaxed))?;
    let switches = group.switches.load(Relaxed);
    let history = (switches.saturating_sub(HISTORY)..switches)
        .map(|number| group.history[number % HISTORY].load(Relaxed));
    list(out, "history", history.filter(|&entry| entry != 0), |out, entry| {
        let [from, to] = [6, 4].map(|shift| Mode::from_bits((entry >> shift) as u32 & 3).name());
        let (at, reason) =
            ((entry >> 8).wrapping_sub(started) & HISTORY_TIME, Reason::NAMES[entry as usize & 7]);
        write!(out, "{{\"at_ns\":{at},\"from\":\"{from}\",\"to\":\"{to}\",\"reason\":\"{reason}\"}}")
    })?;
    details(out, &group.ledger)
}

fn section(out: &mut Output, section: &Section) -> fmt::Result {
    let site = section.site;
    write!(out, "\n{{\"file\":{},\"line\":{}", Text(site.file.bytes()), site.line)?;
    write!(out, ",\"function\":{},\"lock\":{}", Text(site.function.bytes()), Text(site.lock.bytes()))?;
    let numbers = section.ledger.tallies.iter().map(|tally| tally.group.index.load(Relaxed));
    let after = |last: usize| numbers.clone().filter(|&number| number > last).min();
    list(out, "locks", core::iter::successors(after(0), |&last| after(last)), |out, number| {
        write!(out, "{}", number - 1)
    })?;
    details(out, &section.ledger)
}

/// The end of a lock's or a section's object.
fn details(out: &mut Output, ledger: &Ledger) -> fmt::Result {
    let sums = Sums::of(&mut ledger.tallies.iter());
    out.write_str(",")?;
    counters(out, &sums)?;
    let commits = sums.get(Counter::Finished(Mode::Stm));
    let conflicts = sums.aborts(&[Cause::Read, Cause::Validation, Cause::WriteLock, Cause::NestedLock]);
    write!(out, ",\"c\":{}", Ratio(sums.get(Counter::Contention), sums.get(Counter::Polls)))?;
    write!(out, ",\"a\":{}", Ratio(commits + conflicts, commits))?;
    write!(
        out,
        ",\"o\":{}",
        Ratio(sums.get(Counter::Slowdown), sums.get(Counter::Samples) * THOUSANDTHS as u64)
    )?;
    let [mutex, stm, read] = Mode::ALL.map(|mode| sums.time(mode));
    write!(out, ",\"time_ns\":{{\"mutex\":{mutex},\"stm\":{stm},\"read\":{read}}}")?;
    write!(
        out,
        ",\"wait_ns\":{},\"longest_wait_ns\":{}",
        sums.get(Counter::Wait),
        sums.get(Counter::LongestWait)
    )?;
    for (index, name) in Cause::NAMES.into_iter().enumerate() {
        let opening = if index == 0 { "\"aborts_by_cause\":{" } else { "" };
        write!(out, ",{opening}\"{name}\":{}", sums.get(Counter::AbortsBy(index)))?;
    }
    out.write_str("}")?;
    list(out, "conflicts", commonest(ledger, true), incident)?;
    list(out, "irrevocable_calls", commonest(ledger, false), incident)?;
    out.write_str("}")
}

/// The conflicts, or the irrevocable operations, with their counts: the commonest first.
fn commonest(ledger: &Ledger, conflicts: bool) -> impl Iterator<Item = (&'static Incident, u64)> {
    let mut chosen: [Option<(&Incident, u64)>; MOST_INCIDENTS] = [None; MOST_INCIDENTS];
    for place in 0..MOST_INCIDENTS {
        let is_new = |incident: &&Incident| !chosen.iter().flatten().any(|known| ptr::eq(known.0, *incident));
        let candidates =
            ledger.incidents.iter().filter(|incident| (incident.what == Literal::NONE) == conflicts);
        let counted = candidates.filter(is_new).map(|incident| (incident, incident.count.load(Relaxed)));
        chosen[place] = counted.filter(|&(_, count)| count > 0).min_by_key(|&(_, count)| Reverse(count));
    }
    chosen.into_iter().flatten()
}

fn incident(out: &mut Output, (incident, count): (&Incident, u64)) -> fmt::Result {
    let (file, line) =
        incident.site.map_or_else(|| split_place(incident.at.bytes()), |site| (site.file.bytes(), site.line));
    out.write_str("{")?;
    if incident.what != Literal::NONE {
        write!(out, "\"what\":{},", Text(incident.what.bytes()))?;
    }
    write!(out, "\"file\":{},\"line\":{line},\"count\":{count}}}", Text(file))
}

fn split_place(place: &[u8]) -> (&[u8], u64) {
    let mut parts = place.rsplitn(2, |&byte| byte == b':');
    let line = parts.next().and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
    parts.next().zip(line).unwrap_or((place, 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_stay_text() {
        assert_eq!(Text(b"a\"\\\n\xff\xc3\xa9").to_string(), "\"a\\\"\\\\\\u000a\u{fffd}\u{e9}\"");
    }

    #[test]
    fn a_place_splits_at_its_last_colon() {
        assert_eq!(split_place(b"c:/a.c:12"), (&b"c:/a.c"[..], 12));
        assert_eq!(split_place(b"a.c"), (&b"a.c"[..], 0));
    }
}
