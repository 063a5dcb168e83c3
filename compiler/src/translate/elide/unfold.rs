//! Regions start and end at statements, so a lock call in a conditional operand gets one of its own.

use super::flow::children;
use super::operation::is_libc_operation;
use super::text::Edits;
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{Item, Statement, StatementKind};

/// Each arm may add to the nesting, which has a limit.
const MOST_ARMS: usize = 16;

/// `is_operation` says which names may take or release a lock. `None` if nothing changes.
pub fn all(tokens: &Tokens, items: &[&Item], is_operation: impl Fn(&str) -> bool) -> Option<Vec<u8>> {
    let mut pending: Vec<_> =
        items.iter().filter_map(|item| item.body()).flat_map(|body| body.blocks.values()).collect();
    let (mut edits, mut is_changed) = (Edits::new(tokens), false);
    let has_operation = |span: Span| span.indices().any(|at| is_operation(tokens.word(at)));
    while let Some(statement) = pending.pop() {
        pending.extend(children(statement));
        match &statement.kind {
            StatementKind::For([_, test, _], body) => {
                if let Some(operands @ [_, then, otherwise]) = conditional(tokens, *test)
                    && has_operation(then)
                    && has_operation(otherwise)
                {
                    loop_test(*test, operands, body, &mut edits);
                    is_changed = true;
                }
            }
            StatementKind::Simple(text) => {
                if let Some(operands @ [_, then, otherwise]) = discarded_conditional(tokens, *text)
                    && has_operation(then) != has_operation(otherwise)
                {
                    choice(statement.span, operands, &mut edits);
                    is_changed = true;
                }
            }
            // `else if (lock())` becomes `else { if (lock()) ... }`.
            StatementKind::If(arms, _) if arms.len() <= MOST_ARMS => {
                let makes_call = |test: &Span| test.indices().any(|at| is_libc_operation(tokens.word(at)));
                for test in arms[1..].iter().map(|(test, _)| *test).filter(makes_call) {
                    edits.wrap(Span::new(test.start - 2, statement.span.end), "{ ", " }");
                    is_changed = true;
                }
            }
            _ => {}
        }
    }
    is_changed.then(|| edits.apply())
}

/// The test of `for (...; done ? (unlock, 0) : (lock, 1); ...)` moves into the body.
fn loop_test(test: Span, operands: [Span; 3], body: &Statement, edits: &mut Edits) {
    let [condition, then, otherwise] = operands.map(|part| edits.spell(part));
    let opening =
        format!(" {{ if ({condition}) {{ if (!({then})) break; }} else {{ if (!({otherwise})) break; }} ");
    edits.replace(test, "");
    edits.wrap(Span::new(body.span.start - 1, body.span.end), "", " }");
    edits.wrap(Span::token(body.span.start - 1), "", opening);
}

/// `m ? lock(m) : 0;` becomes `{ if (m) lock(m); else 0; }`.
fn choice(statement: Span, [condition, then, otherwise]: [Span; 3], edits: &mut Edits) {
    edits.replace(Span::new(statement.start, condition.start), "");
    edits.replace(Span::token(condition.end), ") ");
    edits.replace(Span::token(then.end), "; else ");
    edits.replace(Span::new(otherwise.end, statement.end - 1), "");
    edits.wrap(statement, "{ if (", " }");
}

/// The operands of a `?:` that is a whole statement, unless that gives a statement expression its value.
fn discarded_conditional(tokens: &Tokens, text: Span) -> Option<[Span; 3]> {
    let mut span = tokens.unparenthesized(text);
    if span.len() > 3 && [0, 1, 2].map(|offset| tokens.word(span.start + offset)) == ["(", "void", ")"] {
        span = tokens.unparenthesized(Span::new(span.start + 3, span.end));
    }
    let operands = conditional(tokens, span).filter(|[_, then, _]| !then.is_empty())?;
    let next = (text.end..).find(|&at| tokens.word(at) != ";")?;
    (tokens.word(next) != "}" || tokens.word(next + 1) != ")").then_some(operands)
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
