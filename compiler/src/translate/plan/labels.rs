//! The addresses of labels. Each clone has labels of its own, so an address must never pass from
//! one to another.

use super::Routine;
use crate::translate::form::{Builtin, LocalId, LocalKind, Op, Root, Understood, around, doubt};
use crate::translate::lexer::Span;
use crate::translate::outline::{Body, JumpKind};

const LEAK: &str = "address of a label that is kept in memory";

/// Checks that the addresses of labels go only into locals of `span` that nothing else can reach.
pub fn check_confined(routine: &Routine, span: Span) -> Understood<()> {
    let function = &routine.function;
    let mut sources: Vec<usize> =
        routine.body.label_addresses.iter().map(|address| address.operand).collect();
    let mut carriers = Vec::new();
    while let Some(source) = sources.pop() {
        if !span.contains(source) {
            return doubt(source, LEAK);
        }
        for id in receivers(routine, source)? {
            let local = &function.locals[id];
            let is_inside = span.contains(local.token) || span.start <= routine.block.start;
            if local.escapes || !is_inside || local.kind == LocalKind::Static && local.is_stored {
                return doubt(source, LEAK);
            }
            if !carriers.contains(&id) {
                carriers.push(id);
                let uses =
                    function.mentions.iter().filter(|&(&token, &named)| named == id && token != local.token);
                sources.extend(uses.map(|(&token, _)| token));
            }
        }
    }
    Ok(())
}

/// The locals that a value at this token may be assigned to.
fn receivers(routine: &Routine, source: usize) -> Understood<Vec<LocalId>> {
    let function = &routine.function;
    let is_initialized = |&id: &LocalId| {
        let initializer = function.locals[id].declarator().and_then(|(_, declarator)| declarator.initializer);
        initializer.is_some_and(|initializer| initializer.contains(source))
    };
    let mut receivers: Vec<LocalId> = (0..function.locals.len()).filter(is_initialized).collect();
    for node in around(&function.nodes, source) {
        match &node.op {
            Op::Store(place, store) if store.value.contains(source) => match place.root {
                Root::Local(id) => receivers.push(id),
                _ => return doubt(source, LEAK),
            },
            Op::Call(call) if call.name != Some("__builtin_expect") => return doubt(source, LEAK),
            Op::Jump(index) if matches!(routine.body.jumps[*index].kind, JumpKind::Return(_)) => {
                return doubt(source, LEAK);
            }
            Op::Temporary(_) if function.escaping_temporaries.contains(&node.span.start) => {
                return doubt(source, LEAK);
            }
            Op::Builtin(Builtin::Overflow { .. }) | Op::Irrevocable(_) | Op::Assembly => {
                return doubt(source, LEAK);
            }
            _ => {}
        }
    }
    Ok(receivers)
}

/// Whether a section lies between some computed goto and some label. Such a goto would skip the
/// section's cleanup, so each becomes a choice among plain ones.
pub fn needs_explicit_dispatch(body: &Body) -> bool {
    let gotos = body.jumps.iter().filter(|jump| jump.is_computed()).map(|jump| jump.span.start);
    let labels = body.labels.iter().filter(|label| label.address_taken).map(|label| label.name);
    let ends: Vec<usize> = gotos.chain(labels).collect();
    body.sections.iter().any(|section| {
        let inside = ends.iter().filter(|&&end| section.body.contains(end)).count();
        0 < inside && inside < ends.len()
    })
}
