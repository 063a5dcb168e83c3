//! Puts a function's regions into its text.

use super::flow::Opening;
use super::operation::LockCall;
use super::region::Region;
use super::text::{Edits, Text};
use super::{DONE, MUTEX, Subject, copy, hoist};
use crate::translate::emit::literal;
use crate::translate::lexer::{SECTION, Span};
use std::collections::BTreeMap;

pub fn function(subject: &Subject, regions: &[Region], edits: &mut Edits) {
    if regions.is_empty() {
        return;
    }
    let hoisted = regions.iter().flat_map(|region| &region.hoisted).copied().collect();
    let declarations = hoist::carry_out(subject, &hoisted, edits);
    edits.wrap(top(subject), "", format!(" void *{MUTEX}; int {DONE} = 0;{declarations}"));
    let (mut exits, mut calls) = (BTreeMap::new(), BTreeMap::new());
    for region in regions {
        put_before(region.flow.steps[&region.start].opening, section(subject, region, edits), edits);
        exits.extend(region.exits.keys().map(|&id| (id, region.flow.steps[&id].opening)));
        calls.extend(region.exits.values().chain([&region.lock]).map(|&call| (call.span, call)));
    }
    for (id, opening) in exits {
        put_before(opening, format!("if (0) {{ {}: {DONE} = 1; }} ", copy::exit_label(id)), edits);
    }
    calls.into_values().for_each(|call| skip_if_done(call, edits));
    // Last, since the copies of other regions have these calls as they were.
    for lock in regions.iter().map(|region| region.lock).filter(|lock| lock.wrapper.is_none()) {
        edits.replace(lock.arguments, MUTEX);
    }
}

/// The token after which a function can declare variables.
fn top(subject: &Subject) -> Span {
    let tokens = subject.tokens;
    let mut last = subject.block.start;
    while tokens.word(last + 1) == "__label__"
        && let Some(end) = tokens.find(Span::new(last + 1, subject.block.end), ";")
    {
        last = end;
    }
    Span::token(last)
}

fn section(subject: &Subject, region: &Region, edits: &Edits) -> Text {
    let lock = region.lock;
    format!(
        "{}{MUTEX} = {}; {SECTION}(({}, {}, {MUTEX})) {}{}",
        edits.marker(lock.span.start),
        lock.address(&edits.spell(lock.arguments)),
        region.kind as u8,
        literal(&lock.name),
        copy::print(subject, region, edits),
        edits.marker(region.start),
    )
}

fn put_before(opening: Option<Opening>, text: Text, edits: &mut Edits) {
    match opening {
        Some(Opening::Before { statement, is_item: true }) => edits.wrap(statement, text, ""),
        Some(Opening::Before { statement, .. }) => edits.wrap(statement, format!("{{ {text}"), " }"),
        Some(Opening::AfterBody(body)) => edits.wrap(body, "{ ", format!(" {text}}}")),
        None => {}
    }
}

fn skip_if_done(call: &LockCall, edits: &mut Edits) {
    edits.wrap(call.span, format!("({DONE} ? ({DONE} = 0, {}) : ", call.success()), ")");
}
