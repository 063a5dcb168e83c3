//! The clone of a function. It has the function's own type, and finds the transaction by itself, so a
//! call needs only another callee: arguments are converted, and variadic ones passed, as they were.

use super::Emitter;
use super::access::barrier_state;
use super::declarator::{write_attributes, write_base};
use super::printer::Printer;
use super::writer::{Writer, place_literal};
use crate::translate::lexer::Span;
use crate::translate::plan::{Flavor, Plan};

/// The attributes that bear on how a body is compiled.
const INHERITED: &[&str] = &[
    "target",
    "optimize",
    "optnone",
    "no_sanitize",
    "no_sanitize_address",
    "no_address_safety_analysis",
    "no_sanitize_undefined",
    "no_instrument_function",
    "min_vector_width",
    "cold",
];
const INLINING: &[&str] = &["always_inline", "noinline"];

impl Flavor {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Instrumented => "stm",
            Self::Reading => "reader",
        }
    }
}

pub fn clone_name(plan: &Plan, index: usize, flavor: Flavor) -> String {
    format!("__al_{}_{}", flavor.word(), plan.name(index))
}

pub fn prototype(plan: &Plan, index: usize, flavor: Flavor) -> String {
    format!("static __typeof__({}) {};", plan.name(index), clone_name(plan, index, flavor))
}

/// Opens the definition of any clone. It is `inline` so that an unused one is dropped even at `-O0`,
/// and has a section of its own for `--gc-sections`.
pub fn write_storage(out: &mut Writer, plan: &Plan, index: usize, name: &str, is_function: bool) {
    let section: String = name.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect();
    out.text(format!("static __inline__ __attribute__((__section__(\".text.{section}\")))"));
    let attributes = plan.file.names.get(plan.name(index)).into_iter().flat_map(|global| &global.attributes);
    let mut inherited: Vec<_> = attributes
        .filter(|(name, _)| INHERITED.contains(name) || is_function && INLINING.contains(name))
        .collect();
    inherited.dedup_by_key(|(_, span)| plan.tokens.text(*span));
    write_attributes(out, inherited.into_iter().map(|&(_, span)| span));
}

impl Emitter<'_, '_, '_> {
    pub(super) fn function_clone(&mut self, index: usize, flavor: Flavor) {
        let plan = self.plan;
        let (Some((routine, region)), Some(declaration)) =
            (plan.clonable(index), &plan.items[index].declaration)
        else {
            return;
        };
        self.hoist(routine);
        let additions = self.additions.entry(index).or_default();
        additions.needs.clones.insert((index, flavor));
        let (name, declarator, block) =
            (clone_name(plan, index, flavor), &declaration.declarators[0], routine.block);

        let mut out = Writer::new(plan.tokens, &self.spellings[&index]);
        write_storage(out.line(declaration.span.start, 0, ""), plan, index, &name, true);
        write_base(&mut out, plan.tokens, &declaration.specifiers);
        out.replacing(declarator.span, &[(declarator.name, name)])
            .tokens(Span::new(declarator.end, block.start));
        // Only a clone that another module can call may be the first that the thread runs in this one.
        let is_entry = plan.is_exported(index) || plan.addressed.contains(plan.name(index));
        let find = if is_entry { "__al_joining" } else { "__al_running" };
        out.reach(block.start)
            .text(format!("{{ struct __al_tx *__al_tx = {find}();"))
            .text(barrier_state(region, flavor));
        if plan.may_recurse(routine, region) {
            out.text(format!(" __al_descend(__al_tx, {});", place_literal(plan.tokens, block.start)));
            out.text(if flavor == Flavor::Instrumented { " __al_poll(__al_tx);" } else { "" });
        }
        let mut out = Printer::print(plan, routine, region, flavor, &mut additions.needs, out);
        out.text(" }");
        additions.after.extend(out.finish());
    }
}
