//! Loops whose test takes a lock on the first round and releases it on the second:
//! `for (...; done ? (unlock, 0) : (lock, 1); ...)`. Regions start and end at statements, so the
//! test moves into the body.

use super::flow::children;
use super::text::Edits;
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{Item, StatementKind};

/// `is_operation` says which names may take or release a lock. `None` if there is no such loop.
pub fn unfold(tokens: &Tokens, items: &[&Item], is_operation: impl Fn(&str) -> bool) -> Option<Vec<u8>> {
    let mut pending: Vec<_> =
        items.iter().filter_map(|item| item.body()).flat_map(|body| body.blocks.values()).collect();
    let (mut edits, mut is_changed) = (Edits::new(tokens), false);
    while let Some(statement) = pending.pop() {
        pending.extend(children(statement));
        if let StatementKind::For([_, test, _], body) = &statement.kind
            && let Some([condition, then, otherwise]) = conditional(tokens, *test)
            && [then, otherwise].iter().all(|arm| arm.indices().any(|at| is_operation(tokens.word(at))))
        {
            let [condition, then, otherwise] = [condition, then, otherwise].map(|part| edits.spell(part));
            let opening = format!(
                " {{ if ({condition}) {{ if (!({then})) break; }} else {{ if (!({otherwise})) break; }} "
            );
            edits.replace(*test, "");
            edits.wrap(Span::new(body.span.start - 1, body.span.end), "", " }");
            edits.wrap(Span::token(body.span.start - 1), "", opening);
            is_changed = true;
        }
    }
    is_changed.then(|| edits.apply())
}

/// The three operands, if the expression is a `?:` and has no statement in it.
fn conditional(tokens: &Tokens, span: Span) -> Option<[Span; 3]> {
    let mark = tokens.find(span, "?")?;
    let condition = Span::new(span.start, mark);
    let binds_looser = |at| tokens.word(at) == "," || is_assignment(tokens.word(at));
    let [then, otherwise] = tokens.split(Span::new(mark + 1, span.end), ":")[..] else { return None };
    let is_plain =
        !tokens.outermost(span).any(binds_looser) && span.indices().all(|at| tokens.word(at) != "{");
    is_plain.then_some([condition, then, otherwise])
}

fn is_assignment(word: &str) -> bool {
    word.ends_with('=') && !matches!(word, "==" | "!=" | "<=" | ">=")
}
