//! What probably stays true throughout a region, though alcc cannot prove it. The copy still makes
//! every test, and restarts on a path that it lacks, so a wrong guess costs only time.

use super::Subject;
use super::flow::children;
use super::operation::LockCall;
use crate::translate::form::{self, Op};
use crate::translate::lexer::Span;
use crate::translate::outline::{Statement, StatementKind};

/// An expression, and the value of any that is spelled like it.
pub type Guess = (Span, i64);

pub fn all(subject: &Subject, block: &Statement, lock: &LockCall) -> Vec<Guess> {
    let mut guesses = stored_result(subject, lock);
    let has_lock = |statement: &&Statement| statement.span.contains(lock.span.start);
    for statement in std::iter::successors(Some(block), |outer| children(outer).into_iter().find(has_lock)) {
        // `if (shared) lock();` is answered by `if (shared) unlock();`.
        if let StatementKind::If(arms, _) = &statement.kind {
            let made = arms.iter().take_while(|(test, _)| test.end <= lock.span.start);
            guesses.extend(made.map(|(test, then)| (*test, has_lock(&then).into())));
        }
    }
    guesses.into_iter().map(|(span, value)| (subject.tokens.unparenthesized(span), value)).collect()
}

/// For `errno = lock()` and the like: the assignment, and its target.
fn stored_result(subject: &Subject, lock: &LockCall) -> Vec<Guess> {
    let tokens = subject.tokens;
    let spans = form::around(&subject.function.nodes, lock.span.start).find_map(|node| match &node.op {
        Op::Store(place, store) if tokens.unparenthesized(store.value) == lock.span => {
            Some([node.span, place.span])
        }
        _ => None,
    });
    spans.into_iter().flatten().filter_map(|span| Some((span, lock.result?))).collect()
}
