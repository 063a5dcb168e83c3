//! A function and its clones share their static locals, which therefore move to file scope.

use super::{Plan, Routine};
use crate::translate::form::{LocalId, LocalKind, Origin};
use crate::translate::lexer::Span;
use std::collections::{BTreeSet, HashSet};

/// Text that moves out of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub span: Span,
    /// A structure, union or enumeration, rather than a whole declaration.
    pub is_type: bool,
}

#[derive(Debug, Default)]
pub struct Statics {
    /// In order, and none within another.
    pub moves: Vec<Move>,
    /// The locals that those declare.
    pub moved: HashSet<LocalId>,
    /// Statics that stay, and of which a clone can have its own copy: no program could tell.
    pub duplicated: HashSet<LocalId>,
}

impl Statics {
    pub fn new(plan: &Plan, routine: &Routine) -> Self {
        let mut statics = Self::default();
        let mut moves = BTreeSet::new();
        let locals = routine.function.locals.iter().enumerate();
        for (id, local) in locals.filter(|(_, local)| local.kind == LocalKind::Static) {
            // OpenMP's clauses name variables where alcc cannot rename them.
            if let Some(needed) = moves_for(plan, routine, id).filter(|_| !routine.is_parallel(plan)) {
                moves.extend(needed);
            } else if !local.escapes && !local.is_stored {
                statics.duplicated.insert(id);
            }
        }
        statics.moves = moves.into_iter().collect();
        statics.moves.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end), it.is_type));
        statics.moves.dedup_by(|inner, outer| outer.span.contains(inner.span.start));
        let declared = statics.moves.iter().flat_map(|it| routine.function.declared_in(it.span));
        statics.moved = declared.map(|(id, _)| id).collect();
        statics
    }
}

/// A static's declaration and all that it names, unless one of them cannot leave the function.
fn moves_for(plan: &Plan, routine: &Routine, id: LocalId) -> Option<BTreeSet<Move>> {
    let function = &routine.function;
    let (mut moves, mut work) = (BTreeSet::new(), vec![id]);
    while let Some(id) = work.pop() {
        let local = &function.locals[id];
        let next = match (&local.origin, local.kind) {
            (Origin::Declarator(declaration, _), LocalKind::Static | LocalKind::Typedef)
                if !local.ty.variable =>
            {
                Move { span: declaration.span, is_type: false }
            }
            (&Origin::Tagged { first, definition }, _) if definition == Some(first) => {
                Move { span: first, is_type: true }
            }
            _ => return None,
        };
        if !moves.insert(next) {
            continue;
        }
        if !routine.block.contains(next.span.start) || needs_function(plan, routine, next.span) {
            return None;
        }
        for (_, other) in function.mentions_in(next.span) {
            let named = &function.locals[other];
            let is_defined_later = matches!(named.origin, Origin::Tagged { definition: Some(it), .. } if it.start >= next.span.end);
            if named.is_pinned || is_defined_later {
                return None;
            }
            work.extend((!next.span.contains(named.token)).then_some(other));
        }
    }
    Some(moves)
}

/// Whether the text means something only inside its function.
fn needs_function(plan: &Plan, routine: &Routine, span: Span) -> bool {
    let (tokens, name) = (plan.tokens, plan.name(routine.index));
    let is_undeclared =
        plan.file.names.get(name).is_none_or(|global| routine.item.span.contains(global.token));
    span.indices().any(|at| match tokens.word(at) {
        "{" => tokens.word_before(at) == "(",
        "__PRETTY_FUNCTION__" => plan.options.clang,
        "__builtin_FUNCTION" => true,
        word => word == name && is_undeclared && tokens.is_ordinary_name(at),
    }) || routine.body.label_addresses.iter().any(|address| span.contains(address.operand))
}
