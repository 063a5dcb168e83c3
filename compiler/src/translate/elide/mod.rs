//! `-fal-elide-pthread`: a pass from text to text, which puts a section before each lock region.
//!
//! ```c
//! __al_mutex = &m;
//! __al_atomic((0, "m", __al_mutex)) { a copy of the region; each unlock is `goto __al_unlocked_9;` }
//! (__al_done ? (__al_done = 0, 0) : pthread_mutex_lock(__al_mutex));
//! ...the region, as it was written...
//! if (0) { __al_unlocked_9: __al_done = 1; }
//! (__al_done ? (__al_done = 0, 0) : pthread_mutex_unlock(&m));
//! ```
//!
//! Only attempts run the copy. Wherever it would do anything but unlock the same mutex, it restarts
//! in the user's own text, so a mistake about the flow of control costs time and nothing else.

mod constant;
mod copy;
mod evaluate;
mod flow;
mod guess;
mod hoist;
mod operation;
mod region;
mod rewrite;
mod text;
mod unfold;
mod wrapper;

use super::Options;
use super::form::{FileScope, Function};
use super::lexer::{Span, Tokens, lex};
use super::lower::{lower, read_file_scope};
use super::outline::{Body, Item, Section, outline};
use crate::diagnostic::{Diagnostic, Severity};
use operation::{Action, Operations};
use region::Refusal;
use text::Edits;

/// The variable that has the lock's address.
pub const MUTEX: &str = "__al_mutex";
/// The variable that says that the runtime has done what the next call would do.
pub const DONE: &str = "__al_done";
/// What a copy calls in order to restart in the user's own text.
pub const TO_MUTEX: &str = "__al_to_mutex";
/// What the statistics call such a restart.
pub const OFF_THE_PATH: &str = "a path that does not unlock the same mutex";

/// What this pass says in the head of one of its sections.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    /// The token of a number, as `inline/elision.h` wants it.
    pub kind: usize,
    /// The token of a string literal: the lock's name.
    pub name: usize,
}

impl Head {
    /// `None` for one of the user's own sections.
    pub fn of(tokens: &Tokens, section: &Section) -> Option<Self> {
        let Span { start, end } = section.lock;
        (end - start == 7 && tokens.word(end - 2) == MUTEX)
            .then_some(Self { kind: start + 1, name: start + 3 })
    }
}

#[derive(Default)]
pub struct Elision {
    /// `None` if no region was found.
    pub text: Option<Vec<u8>>,
    pub remarks: Vec<Diagnostic>,
}

/// A function that may take a lock, in all its forms.
struct Subject<'s, 'a> {
    tokens: &'s Tokens<'a>,
    file: &'s FileScope<'a>,
    item: &'s Item<'a>,
    body: &'s Body,
    block: Span,
    function: &'s Function<'a>,
}

pub fn elide(source: &[u8], options: &Options) -> Result<Elision, Vec<Diagnostic>> {
    let tokens = &lex(source, options)?;
    let items = &outline(tokens, options.standard)?;
    let (candidates, names) = wrapper::candidates(tokens, items);
    match unfold::all(tokens, &candidates, |name| operation::is_libc_operation(name) || names.contains(name))
    {
        Some(unfolded) => elide(&unfolded, options),
        None if candidates.is_empty() => Ok(Elision::default()),
        None => Ok(elide_in(tokens, options, items, &candidates)),
    }
}

fn elide_in<'a>(
    tokens: &Tokens<'a>,
    options: &Options,
    items: &[Item<'a>],
    candidates: &[&Item<'a>],
) -> Elision {
    let mut file = read_file_scope(tokens, options, items);
    let (mut remarks, mut lowered) = (Vec::new(), Vec::new());
    for &item in candidates {
        match lower(tokens, options, &mut file, item) {
            Ok(function) => lowered.push((item, function)),
            Err(doubt) => {
                let refusal =
                    Refusal::at(doubt.at, format!("alcc cannot follow this function: {}", doubt.reason));
                let locks = item.span.indices().filter(|&at| operation::takes_lock(tokens.word(at)));
                remarks.extend(locks.map(|at| refused(tokens, at, "this lock", &refusal)));
            }
        }
    }
    let subjects: Vec<_> = lowered
        .iter()
        .filter_map(|(item, function)| {
            let block = item.definition.as_ref()?.block;
            Some(Subject { tokens, file: &file, item, body: item.body()?, block, function })
        })
        .collect();
    let operations = wrapper::find_all(&subjects, options);
    let (mut edits, mut count) = (Edits::new(tokens), 0);
    for subject in &subjects {
        count += elide_function(subject, &operations, &mut edits, &mut remarks);
        wrapper::add_finder(subject, items, &operations, &mut edits);
    }
    Elision { text: (count > 0).then(|| edits.apply()), remarks }
}

/// Gives the number of regions that it elided.
fn elide_function(
    subject: &Subject,
    operations: &Operations,
    edits: &mut Edits,
    remarks: &mut Vec<Diagnostic>,
) -> usize {
    let tokens = subject.tokens;
    let calls = operations.calls(subject);
    let mut locks = calls.iter().filter(|call| call.action != Action::Unlock).peekable();
    if let (Some(_), Some(lock)) = (operations.wrapper(subject), locks.peek()) {
        let message = "this function only takes the lock, so regions start where this file calls it";
        remarks.push(remark(tokens, lock.span.start, message.into()));
        return 0;
    }
    let flows = flow::of(subject);
    let mut regions = Vec::new();
    for lock in locks {
        let name = format!("`{}`", lock.name);
        match region::find(subject, &flows, &calls, lock) {
            Ok(region) => {
                remarks.push(remark(tokens, lock.span.start, format!("the region of {name} is elided")));
                regions.push(region);
            }
            Err(refusal) => remarks.push(refused(tokens, lock.span.start, &name, &refusal)),
        }
    }
    rewrite::function(subject, &regions, edits);
    regions.len()
}

fn remark(tokens: &Tokens, at: usize, message: String) -> Diagnostic {
    Diagnostic { severity: Severity::Remark, ..*tokens.error(at, message, None) }
}

fn refused(tokens: &Tokens, lock: usize, name: &str, refusal: &Refusal) -> Diagnostic {
    let mut remark = remark(tokens, lock, format!("the region of {name} is not elided: {}", refusal.reason));
    remark.notes.extend((refusal.at != lock).then(|| (tokens.location(refusal.at), "here".into())));
    remark
}
