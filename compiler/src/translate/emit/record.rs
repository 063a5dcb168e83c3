//! The record that carries a section's locals from its function to its clone, and back.
//! Both declare it, each with its own names for the same types.

use super::writer::Writer;
use crate::translate::form::{Local, LocalId};
use crate::translate::plan::{Capture, Exit, Plan, Region, Routine};

/// Each bound that a clone needs: the local, and the position among its derivations.
pub fn bounds<'r>(routine: &'r Routine, region: &'r Region) -> impl Iterator<Item = (LocalId, usize)> + 'r {
    region.context.iter().flat_map(|&id| {
        let local = &routine.function.locals[id];
        // A parameter's first bound is no part of its type.
        let is_kept = |&&position: &&usize| position > 0 || local.written_as.is_none();
        local.variable_bounds.iter().filter(is_kept).map(move |&position| (id, position))
    })
}

pub fn result_type(plan: &Plan, routine: &Routine) -> String {
    format!("__al_result_{}", plan.name(routine.index))
}

pub fn label_field(region: &Region, operand: usize) -> String {
    format!("__al_label{}", operand - region.span.start)
}

/// Writes `struct { ... }`. An attempt may be rolled back after its clone has returned, so what comes
/// out has fields of its own.
pub fn write_type(
    out: &mut Writer,
    plan: &Plan,
    routine: &Routine,
    region: &Region,
    type_of: impl Fn(LocalId, &Local) -> String,
) {
    out.text("struct {");
    // They come first, so that a clone can read them before it can spell the rest.
    let bounds = bounds(routine, region).count();
    if bounds > 0 {
        out.text(format!(" unsigned long __al_bounds[{bounds}];"));
    }
    for (&id, capture) in &region.captures {
        let local = &routine.function.locals[id];
        let (name, ty) = (local.name, if local.ty.variable { "void *".into() } else { type_of(id, local) });
        out.text(match capture {
            Capture::Addressed { .. } => format!(" void *{name};"),
            Capture::Copied { returned: false } => format!(" {ty} {name};"),
            Capture::Copied { returned: true } => format!(" {ty} {name}; {ty} __al_new_{name};"),
        });
    }
    for &operand in &region.outer_labels {
        out.text(format!(" void *{};", label_field(region, operand)));
    }
    let result = format!(" {} __al_result;", result_type(plan, routine));
    for (is_present, field) in [
        (region.exits.contains(&Exit::Return { has_value: true }), result.as_str()),
        (region.exits.contains(&Exit::Computed), " const void *__al_target;"),
        (region.variadic.is_some(), " __builtin_va_list __al_arguments;"),
        (region.allocates_for_function, " void *__al_allocas, *__al_new_allocas;"),
    ] {
        out.text(if is_present { field } else { "" });
    }
    out.text(" }");
}

/// Copies bytes, since a value may be indeterminate or have `const` members.
pub fn copy(to: &str, from: &str) -> String {
    format!("__builtin_memcpy((void *)&{to}, &{from}, sizeof {to});")
}
