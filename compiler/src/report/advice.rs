//! Reads a lock's figures, and says in plain sentences what holds it back and what to change.

use super::statistics::{Culprit, Figures, Lock, Statistics, ranked};
use super::words::{count, duration, percent, share};

/// A cause that ends this share of the attempts is worth a change to the program.
const HARMFUL: f64 = 0.1;
/// A lock that costs less than this share of the run is not worth a thought.
const NEGLIGIBLE: f64 = 0.02;
/// More lines than this in one sentence hide the first.
const MOST_CULPRITS: usize = 3;

const CONFLICTS: &[&str] = &["read", "validation", "write_lock"];
const OVERSIZE: &[&str] = &["capacity", "too_long", "memory"];

pub struct Advice {
    /// Whether the sentences ask for a change.
    pub needs_change: bool,
    /// At least one, the most important first.
    pub sentences: Vec<String>,
}

pub fn advise(lock: &Lock, run: &Statistics) -> Advice {
    let figures = &lock.figures;
    let mut obstacles = irrevocable_operations(figures);
    obstacles.extend([conflicts(figures), nested_locks(figures), oversize(figures)].into_iter().flatten());
    obstacles.retain(|obstacle| obstacle.harm > 0.0);
    obstacles.sort_by(|one, other| other.harm.total_cmp(&one.harm));
    if obstacles.is_empty() {
        return without_obstacles(lock, run);
    }
    Advice { needs_change: true, sentences: obstacles.into_iter().map(|it| it.sentence).collect() }
}

/// Something that keeps transactions from committing.
struct Obstacle {
    /// The share of the attempts that it ended.
    harm: f64,
    sentence: String,
}

/// Harm is judged against attempts, not sections: the policy soon stops making attempts that fail.
fn harm(figures: &Figures, ended: f64) -> Option<f64> {
    // A reader that has to write says nothing of how a transaction would fare.
    let attempts = figures.attempts() - figures.aborts_from(&["reader_wrote"]);
    Some(share(ended, attempts.max(figures.commits + ended))).filter(|&harm| harm >= HARMFUL)
}

fn irrevocable_operations(figures: &Figures) -> Vec<Obstacle> {
    let listed: f64 = figures.irrevocable_calls.iter().map(|call| call.count).sum();
    // A section without a clone is listed although it was never attempted.
    let never_attempted = !figures.irrevocable_calls.is_empty() && figures.commits == 0.0;
    let ended = figures.irrevocable.max(listed);
    let Some(harm) = harm(figures, ended).or(never_attempted.then_some(1.0)) else { return Vec::new() };
    if figures.irrevocable_calls.is_empty() {
        let sentence = format!(
            "{} of the attempts met an operation that cannot be undone, and restarted under the mutex. \
             Compile with -fal-remarks to find it.",
            percent(harm)
        );
        return vec![Obstacle { harm, sentence }];
    }
    let describe = |call: &Culprit| {
        let harm = if listed > 0.0 { harm * share(call.count, listed) } else { harm };
        let (what, place) = (&call.what, &call.place);
        let extent = percent(harm);
        Obstacle {
            harm,
            sentence: format!("{place} forces the mutex in {extent} of the attempts: {what}. {}", cure(call)),
        }
    };
    ranked(&figures.irrevocable_calls).into_iter().take(MOST_CULPRITS).map(describe).collect()
}

fn cure(call: &Culprit) -> &'static str {
    let what = call.what.raw();
    match what.strip_prefix("call to ") {
        Some(callee) if does_io(callee) => {
            "I/O cannot be undone: move it out of the section, or defer it with al_on_commit."
        }
        Some(callee) if callee.contains("cond_") || callee.starts_with("cnd_") => {
            "Waiting needs the mutex: give the condition a lock of its own, away from the hot sections."
        }
        _ if what.starts_with("call") => {
            "The callee has no clone: build its file with alcc -fal-clone. If it cannot be rebuilt, move the \
             call out of the section, or mark it #pragma atomic_pure if it is safe to repeat."
        }
        _ if ["volatile", "atomic", "assembly"].iter().any(|kind| what.contains(kind)) => {
            "It must happen exactly once: move it out of the section, or defer it with al_on_commit. Data \
             that the lock guards need not be volatile or atomic."
        }
        _ => "Move it out of the section; -fal-remarks shows how the section reaches it.",
    }
}

/// Whether this is one of libc's I/O functions, which no flag can clone.
fn does_io(callee: &str) -> bool {
    const FUNCTIONS: &str = "printf fprintf dprintf vprintf vfprintf vdprintf puts fputs putc fputc putchar \
        fwrite fflush perror syslog scanf fscanf getc fgetc getchar fgets getline fread fopen fclose fseek \
        open close read write pread pwrite readv writev fsync send sendto sendmsg recv recvfrom recvmsg";
    let name = callee.split([' ', ',']).next().unwrap_or(callee);
    let name = name.trim_start_matches("__").trim_end_matches("_chk").trim_end_matches("_unlocked");
    FUNCTIONS.split_whitespace().any(|function| function == name)
}

fn conflicts(figures: &Figures) -> Option<Obstacle> {
    let unexplained = figures.aborts - figures.irrevocable;
    let ended = if figures.aborts_by_cause.is_empty() { unexplained } else { figures.aborts_from(CONFLICTS) };
    let harm = harm(figures, ended)?;
    let sampled: f64 = figures.conflicts.iter().map(|line| line.count).sum();
    let lines: Vec<_> = (ranked(&figures.conflicts).into_iter().take(MOST_CULPRITS).enumerate())
        .filter(|(rank, line)| *rank == 0 || share(line.count, sampled) >= HARMFUL)
        .map(|(_, line)| format!("{} ({})", line.place, percent(share(line.count, sampled))))
        .collect();
    let lines = if lines.is_empty() { String::new() } else { format!(", mostly at {}", lines.join(" and ")) };
    let sentence = format!(
        "{} of the attempts conflict with another thread{lines}. Spread out the data that they all write: \
         keep a shared counter per thread, for example, and add the parts up when they are needed.",
        percent(harm)
    );
    Some(Obstacle { harm, sentence })
}

fn nested_locks(figures: &Figures) -> Option<Obstacle> {
    let harm = harm(figures, figures.aborts_from(&["nested_lock"]))?;
    let sentence = format!(
        "{} of the attempts abort because a lock inside the section is taken. Drop the inner lock if this one \
         guards the same data, or else take it outside the section.",
        percent(harm)
    );
    Some(Obstacle { harm, sentence })
}

fn oversize(figures: &Figures) -> Option<Obstacle> {
    let harm = harm(figures, figures.aborts_from(OVERSIZE))?;
    let sentence = format!(
        "{} of the attempts touch too much memory or loop too long for a transaction. Split the section, or \
         prepare the data outside it.",
        percent(harm)
    );
    Some(Obstacle { harm, sentence })
}

fn without_obstacles(lock: &Lock, run: &Statistics) -> Advice {
    let fine = |sentence| Advice { needs_change: false, sentences: vec![sentence] };
    let change = |sentence| Advice { needs_change: true, sentences: vec![sentence] };
    let figures = &lock.figures;
    let overlapped = share(figures.commits, figures.finished());
    let waited = duration(figures.wait_ns);

    if figures.finished() == 0.0 && figures.wait_ns == 0.0 {
        fine("No outermost section has finished under this lock, so there is nothing to judge.".into())
    } else if run.mode.raw() == "stress" {
        fine("AL_MODE=stress picks modes at random. Run without it to judge this lock.".into())
    } else if overlapped >= 0.5 {
        fine(format!(
            "{} of its sections ran without the mutex, free to overlap. Nothing to change.",
            percent(overlapped)
        ))
    } else if figures.wait_ns <= NEGLIGIBLE * run.elapsed_ns {
        fine("Threads hardly wait for it, so the mutex is its fastest mode. Nothing to change.".into())
    } else if run.mode.raw() == "mutex" {
        change(format!(
            "Threads waited {waited}, and AL_MODE=mutex kept it from trying transactions. Unset AL_MODE."
        ))
    } else if lock.history.last().is_some_and(|switch| switch.reason.raw() == "pinned") {
        change(format!("Threads waited {waited}, and al_set_mode pins it to {}. Try AL_ADAPTIVE.", lock.mode))
    } else if run.cores == Some(1) {
        change(format!(
            "Threads waited {waited}, but sections cannot overlap on one core. Give the process more."
        ))
    } else if figures.attempts() == 0.0 {
        change(format!(
            "Threads waited {waited}, and no transaction was attempted. Run with AL_MODE=stm to see how they \
             would fare. A lock that al_set_mode pins, or that al_lock takes, never tries any."
        ))
    } else {
        let slowdown =
            figures.o.map(|o| format!(", at {o:.1} times the cost per section")).unwrap_or_default();
        change(format!(
            "Threads waited {waited}, but the mutex was faster than the {} attempts without it{slowdown}. \
             Split the lock, or take it less often.",
            count(figures.attempts())
        ))
    }
}
