//! The part of a function that one clone covers, and which memory is its own.

use super::repeats::Repeats;
use super::{Plan, Routine, actions, labels};
use crate::translate::form::{
    LocalId, LocalKind, Node, Op, Place, Root, Understood, around, doubt, flatten, within,
};
use crate::translate::lexer::{Effect, Span};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A function's block, or a section's body. The fields from `section` to `variadic` are a section's.
#[derive(Debug, Default)]
pub struct Region {
    pub span: Span,
    /// Its index in the outline.
    pub section: Option<usize>,
    /// The variables from outside that it names.
    pub captures: BTreeMap<LocalId, Capture>,
    /// All the names from outside that its clone has to declare again.
    pub context: BTreeSet<LocalId>,
    /// The ways out, besides the end. Each one's code is its position plus one.
    pub exits: Vec<Exit>,
    /// Where it takes the address of a label that is outside it.
    pub outer_labels: Vec<usize>,
    /// It calls `alloca`, and the function goes on after it.
    pub allocates_for_function: bool,
    /// It calls `va_start`, with this second argument.
    pub variadic: Option<Span>,
    /// Pure calls that have to be irrevocable, by first token.
    pub unprotected: HashSet<usize>,
    pub repeats: Repeats,
}

/// How a section's clone gets at a variable of its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capture {
    /// It has a copy, which no pointer can tell from the original, and hands it back if it may change.
    Copied { returned: bool },
    /// It has the address, and needs barriers unless nothing can write the variable meanwhile.
    Addressed { frozen: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Return {
        has_value: bool,
    },
    Break,
    Continue,
    /// To the label that is defined at this token.
    Goto(usize),
    Computed,
}

impl Routine<'_, '_> {
    pub fn is_parallel(&self, plan: &Plan) -> bool {
        parallel_pragma(plan, self.block).is_some()
    }
}

fn parallel_pragma(plan: &Plan, span: Span) -> Option<usize> {
    plan.tokens
        .pragmas_in(span)
        .iter()
        .find(|pragma| pragma.effect == Effect::Parallel)
        .map(|pragma| pragma.before)
}

impl Region {
    pub(super) fn whole(plan: &Plan, routine: &Routine) -> Understood<Self> {
        let start = routine.item.span.start;
        let head = Span::new(start, routine.block.start);
        if plan.file.names.get(plan.name(routine.index)).is_none_or(|global| plan.is_unclonable(global)) {
            return doubt(
                routine.item.name().unwrap_or(start),
                "attribute that changes how the function is called",
            );
        }
        let region = Self { span: routine.block, ..Self::default() };
        let defines_type =
            routine.item.declaration.as_ref().is_some_and(|it| it.specifiers.definition().is_some());
        if defines_type || routine.function.declared_in(head).any(|(_, local)| !local.is_variable()) {
            return doubt(
                routine.item.name().unwrap_or(start),
                "type that is declared in the function's head",
            );
        }
        for node in flatten(within(&routine.function.nodes, head)) {
            if !matches!(&node.op, Op::Load(place) if !region.is_shared(routine, place)) {
                return doubt(node.span.start, "parameter whose array bound reads memory");
            }
        }
        labels::check_confined(routine, routine.item.span)?;
        region.checked(plan, routine)
    }

    /// The checks that functions and sections have in common.
    pub(super) fn checked(mut self, plan: &Plan, routine: &Routine) -> Understood<Self> {
        if let Some(pragma) = parallel_pragma(plan, self.span) {
            return doubt(pragma, "OpenMP directive");
        }
        for (id, local) in routine.function.declared_in(self.span) {
            if local.kind != LocalKind::Static || routine.statics.moved.contains(&id) {
                continue;
            }
            let declaration = local.declarator().map_or(Span::default(), |(declaration, _)| declaration.span);
            let names_outside =
                routine.function.mentions_in(declaration).any(|(_, id)| self.captures.contains_key(&id))
                    || self.outer_labels.iter().any(|&label| declaration.contains(label));
            if names_outside || !routine.statics.duplicated.contains(&id) {
                return doubt(local.token, "static local that cannot be shared with a clone");
            }
        }
        self.check_tags(routine)?;
        self.unprotected = actions::unprotected_calls(plan, routine, &self);
        self.repeats = Repeats::find(plan.tokens, routine, &self);
        Ok(self)
    }

    /// A barrier is a block of its own, so a tag or an enumerator that is declared in one ends with it.
    fn check_tags(&self, routine: &Routine) -> Understood<()> {
        let function = &routine.function;
        let is_wrapped =
            |node: &&Node| matches!(node.op, Op::Load(_) | Op::Store(..) | Op::Call(_) | Op::Builtin(_));
        for (token, id) in function.mentions_in(self.span) {
            let local = &function.locals[id];
            if matches!(local.kind, LocalKind::Tag | LocalKind::Enumerator)
                && around(self.nodes(routine), local.token)
                    .filter(is_wrapped)
                    .any(|it| !it.span.contains(token))
            {
                return doubt(local.token, "type that is declared in the middle of an expression");
            }
        }
        Ok(())
    }

    pub fn nodes<'r, 'a>(&self, routine: &'r Routine<'_, 'a>) -> &'r [Node<'a>] {
        let all = &routine.function.nodes;
        let is_own = |node: &&Node| matches!(node.op, Op::Section(index) if Some(index) == self.section);
        let parts = match self.section {
            Some(_) => around(all, self.span.start).find(is_own).map_or(&[][..], |section| &section.parts),
            None => all,
        };
        within(parts, self.span)
    }

    /// Whether an access needs a barrier.
    pub fn is_shared(&self, routine: &Routine, place: &Place) -> bool {
        match place.root {
            Root::Constant | Root::Temporary(_) => false,
            Root::Global | Root::Pointer => true,
            Root::Local(id) => match (self.captures.get(&id), &routine.function.locals[id]) {
                (Some(&capture), _) => capture == Capture::Addressed { frozen: false },
                (None, local) if local.kind == LocalKind::Static => {
                    !local.ty.is_constant() && (local.is_stored || local.escapes)
                }
                (None, _) => false,
            },
        }
    }
}
