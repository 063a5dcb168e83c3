//! What a section takes along when it moves into a function of its own.

use super::region::{Capture, Exit, Region};
use super::{Plan, Routine, labels};
use crate::translate::form::{
    Builtin, Local, LocalId, LocalKind, Op, Origin, Root, Understood, around, doubt, flatten,
};
use crate::translate::lexer::Span;
use crate::translate::outline::{Base, Derivation, Jump, JumpKind};
use std::collections::HashSet;

impl Region {
    pub(super) fn section(plan: &Plan, routine: &Routine, index: usize) -> Understood<Self> {
        let section = routine.body.sections[index];
        if routine.is_nested(index) {
            // It is entered from raw code only while the outer one holds a mutex, and then it is one too.
            return doubt(section.head.start, "section inside another");
        }
        if !routine.function.locks.contains_key(&index) {
            return doubt(section.head.start, "code that alcc cannot read");
        }
        let mut region = Self { span: section.body, section: Some(index), ..Self::default() };
        region.find_labels(routine)?;
        region.find_exits(routine)?;
        let mut stored = HashSet::new();
        for node in flatten(region.nodes(routine)) {
            match node.op {
                Op::Store(ref place, _) => {
                    stored.extend(if let Root::Local(id) = place.root { Some(id) } else { None })
                }
                Op::Builtin(Builtin::Alloca { .. }) => {
                    region.allocates_for_function = region.span != routine.block
                }
                Op::Builtin(Builtin::VaStart { last_parameter, .. }) => {
                    region.variadic = Some(last_parameter)
                }
                _ => {}
            }
        }
        let is_parallel = routine.is_parallel(plan);
        for (_, id) in routine.function.mentions_in(region.span) {
            let local = &routine.function.locals[id];
            if region.is_outside(routine, id) && !region.captures.contains_key(&id) {
                region.declare_again(routine, id)?;
                if local.is_variable() {
                    let capture = region.capture(plan, routine, id, stored.contains(&id), is_parallel)?;
                    region.captures.insert(id, capture);
                }
            }
        }
        region.checked(plan, routine)
    }

    fn is_outside(&self, routine: &Routine, id: LocalId) -> bool {
        !self.span.contains(routine.function.locals[id].token) && !routine.statics.moved.contains(&id)
    }

    fn capture(
        &self,
        plan: &Plan,
        routine: &Routine,
        id: LocalId,
        is_stored: bool,
        is_parallel: bool,
    ) -> Understood<Capture> {
        let local = &routine.function.locals[id];
        if local.kind == LocalKind::Automatic
            && local.declarator().is_some_and(|(_, it)| it.assembler_name.is_some())
        {
            return doubt(local.token, "variable in a named register");
        }
        if self.asks_own_alignment(plan, routine, id) {
            return doubt(local.token, "_Alignof of a variable with an alignment of its own");
        }
        let qualifiers = plan.file.all_qualifiers(&local.ty);
        let is_plain = !qualifiers.volatile && !qualifiers.atomic;
        let heads = Span::new(
            routine.item.span.start,
            routine.item.declaration.as_ref().map_or(0, |it| it.span.start),
        );
        let is_in_lock = routine.function.mentions_in(heads).any(|(_, named)| named == id);
        let is_reachable = local.escapes || is_parallel || local.kind == LocalKind::Static;
        Ok(if self.span == routine.block && is_plain && !(is_in_lock && local.escapes) {
            // A parameter of a function that is a section lives and dies with it.
            Capture::Copied { returned: false }
        } else if is_reachable || !is_plain || plan.file.has_array(&local.ty) {
            Capture::Addressed { frozen: local.ty.is_constant() || !is_reachable && !is_stored }
        } else {
            Capture::Copied { returned: is_stored }
        })
    }

    /// What stands for a variable in a clone has only the alignment of its type.
    fn asks_own_alignment(&self, plan: &Plan, routine: &Routine, id: LocalId) -> bool {
        let Origin::Declarator(declaration, index) = &routine.function.locals[id].origin else {
            return false;
        };
        let operator = |token| (0..token).rev().map(|at| plan.tokens.word(at)).find(|&word| word != "(");
        let mut uses = routine.function.mentions_in(self.span).filter(|&(_, named)| named == id);
        declaration.attributes(*index).any(|attribute| attribute.name == "aligned")
            && uses.any(|(token, _)| operator(token) == Some("_Alignof"))
    }

    /// Adds a name to the context, with all that its type is spelled with.
    fn declare_again(&mut self, routine: &Routine, id: LocalId) -> Understood<()> {
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            if !self.is_outside(routine, id) || !self.context.insert(id) {
                continue;
            }
            let local = &routine.function.locals[id];
            if local.type_has_effects || !self.can_measure(routine, local) {
                return doubt(local.token, "variable-length type that cannot be measured again");
            }
            for span in self.type_text(local) {
                if let Some(jump) = routine.body.jumps_in(span).next() {
                    return doubt(jump.span.start, "jump in the text of a type");
                }
                let mentions = routine.function.mentions_in(span).map(|(_, named)| named);
                // What the text declares comes along with it, but for a tag whose body is further on.
                let is_elsewhere = |&named: &LocalId| match &routine.function.locals[named] {
                    Local { origin: Origin::Tagged { definition: Some(body), .. }, .. } => {
                        !span.contains(body.start)
                    }
                    other => !span.contains(other.token),
                };
                work.extend(mentions.filter(is_elsewhere));
            }
        }
        Ok(())
    }

    /// The text that a local's type depends on.
    fn type_text(&self, local: &Local) -> Vec<Span> {
        match (&local.origin, local.declarator()) {
            (_, Some((declaration, declarator))) => {
                let from_initializer =
                    local.ty.lacks_bound() || declaration.specifiers.base == Base::Inferred;
                let end = declarator
                    .initializer
                    .filter(|_| !from_initializer)
                    .map_or(declarator.end, |it| it.start);
                vec![declaration.specifiers.span, Span::new(declarator.span.start, end)]
            }
            (&Origin::Tagged { definition, .. }, _) => {
                definition.filter(|it| it.end <= self.span.start).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether `sizeof` can give each of a local's variable bounds at the start of the section.
    fn can_measure(&self, routine: &Routine, local: &Local) -> bool {
        let (Some(&deepest), Some((_, declarator))) =
            (local.variable_bounds.iter().max(), local.declarator())
        else {
            return true;
        };
        let is_visible = |other: &Local| other.token < self.span.start && self.span.start < other.scope_end;
        let hides = |other: &Local| {
            other.name == local.name && other.token > local.token && other.kind != LocalKind::Tag
        };
        let is_indexed = |(position, derivation): (usize, &Derivation)| match derivation {
            Derivation::Array(_) => true,
            Derivation::Pointer(_) => position == 0,
            Derivation::Function { .. } => false,
        };
        declarator.derivations[..deepest].iter().enumerate().all(is_indexed)
            && !routine.function.locals.iter().any(|other| hides(other) && is_visible(other))
    }

    fn find_labels(&mut self, routine: &Routine) -> Understood<()> {
        let addresses = &routine.body.label_addresses;
        if addresses.iter().any(|address| self.span.contains(address.label)) {
            if let Some(outer) = addresses.iter().find(|address| !self.span.contains(address.label)) {
                return doubt(outer.operand, "computed goto with labels on both sides of the section");
            }
            return labels::check_confined(routine, self.span);
        }
        self.outer_labels =
            addresses.iter().map(|it| it.operand).filter(|&operand| self.span.contains(operand)).collect();
        Ok(())
    }

    fn find_exits(&mut self, routine: &Routine) -> Understood<()> {
        for jump in routine.body.jumps_in(self.span) {
            let Some(exit) = self.exit(routine, jump).filter(|exit| !self.exits.contains(exit)) else {
                continue;
            };
            let defines_type =
                routine.item.declaration.as_ref().is_some_and(|it| it.specifiers.definition().is_some());
            if defines_type && exit == (Exit::Return { has_value: true }) {
                return doubt(jump.span.start, "type that is declared in the function's head");
            }
            self.exits.push(exit);
        }
        Ok(())
    }

    /// How a jump leaves the section, if it does.
    pub fn exit(&self, routine: &Routine, jump: &Jump) -> Option<Exit> {
        self.section?;
        let outer_target = jump.target.filter(|&target| !self.span.contains(target));
        match jump.kind {
            JumpKind::Return(value) => {
                Some(Exit::Return { has_value: !value.is_empty() && !routine.function.result.is_void() })
            }
            JumpKind::Break => outer_target.and(Some(Exit::Break)),
            JumpKind::Continue => outer_target.and(Some(Exit::Continue)),
            JumpKind::Goto(_) => outer_target.map(Exit::Goto),
            JumpKind::Computed(_) => {
                let has_labels =
                    routine.body.label_addresses.iter().any(|address| self.span.contains(address.label));
                (!has_labels).then_some(Exit::Computed)
            }
            JumpKind::Assembly(_) => None,
        }
    }
}

impl Routine<'_, '_> {
    /// Whether another section of this function holds this one.
    pub fn is_nested(&self, index: usize) -> bool {
        let start = self.body.sections[index].body.start;
        let outermost = around(&self.function.nodes, start).find_map(|node| match node.op {
            Op::Section(outer) => Some(outer),
            _ => None,
        });
        outermost.is_some_and(|outer| outer != index)
    }
}
