//! The report as plain text. Sentences are not wrapped, so that `grep` finds each one whole.

use std::fmt::{self, Display, Formatter};

use super::advice::advise;
use super::statistics::{Figures, Lock, Section, Statistics, ranked};
use super::words::{count, counted, duration, estimate, percent, share};

/// Of each list under a lock. The page has them all.
const MOST_LINES: usize = 5;

pub struct Report<'a>(pub &'a Statistics);

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let run = self.0;
        writeln!(f, "{}", overview(run))?;
        let sections = run.ranked_sections();
        for (rank, (index, lock)) in run.ranked_locks().into_iter().enumerate() {
            writeln!(f, "\n{}. {}", rank + 1, headline(lock))?;
            for sentence in advise(lock, run).sentences {
                writeln!(f, "   {sentence}")?;
            }
            writeln!(f)?;
            details(f, &lock.figures)?;
            if let Some(last) = lock.history.last() {
                let (total, at) = (count(lock.figures.switches), duration(last.at_ns));
                field(f, "switches", format_args!("{total}, last to {} at {at} ({})", last.to, last.reason))?;
            }
            for section in sections.iter().filter(|it| it.locks.contains(&index)).take(MOST_LINES) {
                field(f, "section", section_line(section))?;
            }
        }
        let mut strays =
            sections.iter().filter(|it| it.locks.iter().all(|&lock| lock >= run.locks.len())).peekable();
        if strays.peek().is_some() {
            writeln!(f, "\nSections whose lock is not recorded")?;
        }
        strays.try_for_each(|section| field(f, "section", section_line(section)))
    }
}

/// The whole run in a sentence or two.
pub fn overview(run: &Statistics) -> String {
    let mut text = counted(run.totals.finished(), "section");
    if run.elapsed_ns > 0.0 {
        text += &format!(" in {}", duration(run.elapsed_ns));
    }
    if let Some(cores) = run.cores {
        text += &format!(" on {}", counted(cores as f64, "core"));
    }
    if run.totals.finished() > 0.0 {
        text += &format!(": {}; {}.", modes(&run.totals), counted(run.totals.aborts, "abort"));
    } else {
        text += ". Were the files that take the locks built by alcc, with sections or -fal-elide-pthread?";
    }
    if !matches!(run.mode.raw(), "" | "adaptive") {
        text += &format!(" AL_MODE was {}.", run.mode);
    }
    if !matches!(run.policy.raw(), "" | "measured") {
        text += &format!(" AL_POLICY was {}.", run.policy);
    }
    text
}

/// What sets a lock apart from others of its name.
pub fn origin(lock: &Lock) -> String {
    let traits = [
        lock.origin.is_known().then(|| lock.origin.to_string()),
        (lock.instances > 1.0).then(|| counted(lock.instances, "lock")),
        lock.elided.then(|| "elided".into()),
    ];
    traits.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn headline(lock: &Lock) -> String {
    let origin = Some(origin(lock)).filter(|it| !it.is_empty()).map(|it| format!(" ({it})"));
    format!("{}{}: {} lost", lock.title(), origin.unwrap_or_default(), duration(lock.figures.lost_ns()))
}

fn modes(figures: &Figures) -> String {
    let modes = [
        (figures.mutex, "under the mutex"),
        (figures.commits - figures.reads, "as transactions"),
        (figures.reads, "as readers"),
    ];
    let describe = |(finished, how)| format!("{} {how}", percent(share(finished, figures.finished())));
    modes.into_iter().filter(|mode| mode.0 > 0.0).map(describe).collect::<Vec<_>>().join(", ")
}

fn details(f: &mut Formatter, figures: &Figures) -> fmt::Result {
    if figures.finished() > 0.0 {
        field(f, "finished", format_args!("{}: {}", count(figures.finished()), modes(figures)))?;
    }
    if figures.wait_ns > 0.0 {
        let (total, longest) = (duration(figures.wait_ns), duration(figures.longest_wait_ns));
        field(f, "waiting", format_args!("{total}, at most {longest} at a time"))?;
    }
    if figures.aborts > 0.0 {
        let causes =
            figures.causes().into_iter().map(|(cause, aborts)| format!(", {cause} {}", count(aborts)));
        field(f, "aborts", format_args!("{} in all{}", count(figures.aborts), causes.collect::<String>()))?;
    }
    if figures.c.or(figures.a).or(figures.o).is_some() {
        let [c, a, o] = [figures.c, figures.a, figures.o].map(estimate);
        field(
            f,
            "estimates",
            format_args!("c {c} (threads), a {a} (attempts per commit), o {o} (slowdown)"),
        )?;
    }
    for call in ranked(&figures.irrevocable_calls).into_iter().take(MOST_LINES) {
        field(
            f,
            "irrevocable",
            format_args!("{}: {}, {}", call.place, call.what, counted(call.count, "time")),
        )?;
    }
    for line in ranked(&figures.conflicts).into_iter().take(MOST_LINES) {
        field(f, "conflicts", format_args!("{}: {}", line.place, counted(line.count, "sample")))?;
    }
    Ok(())
}

fn section_line(Section { place, function, figures, .. }: &Section) -> String {
    let function = if function.is_empty() { String::new() } else { format!(" in {function}") };
    let (finished, aborts) = (count(figures.finished()), counted(figures.aborts, "abort"));
    format!("{place}{function}: {finished} finished, {aborts}, {} lost", duration(figures.lost_ns()))
}

fn field(f: &mut Formatter, label: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "     {label:<12}{value}")
}
