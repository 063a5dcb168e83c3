//! No abort may fall between a pure call and the `al_on_abort` that directly follows it.

use super::{Plan, Region, Routine};
use crate::translate::form::{Node, Op, flatten};
use crate::translate::lexer::Span;
use std::collections::HashSet;

/// The pure calls, by first token, that a barrier separates from their `al_on_abort`.
pub fn unprotected_calls(plan: &Plan, routine: &Routine, region: &Region) -> HashSet<usize> {
    let nodes = flatten(region.nodes(routine));
    let callee = |node: &Node<'_>| match &node.op {
        Op::Call(call) => call.name.and_then(|name| plan.file.names.get_key_value(name)),
        _ => None,
    };
    let is_pure = |node: &Node| callee(node).is_some_and(|(_, global)| global.is_pure);
    let may_abort = |node: &&Node| match &node.op {
        Op::Load(place) | Op::Store(place, _) => region.is_shared(routine, place),
        Op::Call(call) => call.name != Some("__builtin_expect"),
        Op::Builtin(_) | Op::Irrevocable(_) => true,
        _ => false,
    };
    let mut unprotected = HashSet::new();
    let mut last_pure = None;
    for (position, node) in nodes.iter().enumerate() {
        if is_pure(node) {
            last_pure = Some(position);
        } else if callee(node).is_some_and(|(name, _)| *name == "al_on_abort")
            && let Some(pure) = last_pure.take()
        {
            let between = Span::new(nodes[pure].span.end, node.span.start);
            let statements = between.indices().filter(|&at| plan.tokens.word(at) == ";").count();
            if statements <= 1 && nodes[pure + 1..position].iter().any(may_abort) {
                unprotected.insert(nodes[pure].span.start);
            }
        }
    }
    unprotected
}
