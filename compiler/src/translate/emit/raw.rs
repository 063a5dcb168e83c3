//! The raw clone of a section: the user's own statement, behind the code that enters it or runs
//! another clone in its place. inline/section.h shows the whole.

use super::Emitter;
use super::record::{self, bounds, copy, label_field};
use super::section::clone_names;
use super::writer::{Spellings, Writer, literal};
use crate::translate::elide::{DONE, Head, MUTEX};
use crate::translate::form::{Doubt, Local, LocalKind, Shape, Type};
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{Base, Body, Section};
use crate::translate::plan::{Capture, Exit, Plan, Region, Routine, needs_explicit_dispatch};

/// What makes a `void *` of a lock expression of this type, if the type is known.
pub fn lock_address(ty: &Type) -> Option<&'static str> {
    match ty.shape {
        Shape::Record(_) => Some("(void *)&"),
        Shape::Pointer(_) => Some("(void *)"),
        _ => None,
    }
}

/// Plain gotos that do what the computed one at `goto` would, with `target` as its operand.
pub fn dispatch(tokens: &Tokens, body: &Body, goto: usize, target: &str) -> String {
    let labels = body.computed_targets(goto).into_iter().map(|label| tokens.word(label));
    labels.map(|label| format!("if ({target} == &&{label}) goto {label}; ")).collect::<String>()
        + "__builtin_trap();"
}

impl Emitter<'_, '_, '_> {
    pub(super) fn raw_sections(&mut self, index: usize) {
        let (plan, item, no_spellings) = (self.plan, &self.plan.items[index], Spellings::new());
        let (Some(body), Some(definition), Some(routine)) =
            (item.body(), &item.definition, plan.routines.get(&index))
        else {
            return;
        };
        let regions = routine.iter().flat_map(|routine| routine.sections.iter().flatten());
        if regions.clone().any(|region| region.allocates_for_function) {
            let list = "{ void *__al_allocas __attribute__((__cleanup__(__al_free_allocas))) = 0; ";
            self.edits.open(definition.block.start, list);
            self.edits.close(definition.block.end - 1, " }");
        }
        for (number, section) in body.sections.iter().enumerate() {
            let planned = routine.as_ref().map_err(|doubt| *doubt).and_then(|routine| {
                routine.sections[number].as_ref().map(|region| (routine, region)).map_err(|doubt| *doubt)
            });
            let lock = routine.as_ref().ok().and_then(|routine| routine.function.locks.get(&number));
            let mut out = Writer::new(plan.tokens, self.spellings.get(&index).unwrap_or(&no_spellings));
            if let Some(elided) = Head::of(plan.tokens, section) {
                out.line(section.head.start, 0, format!("{{ void *__al_guard = {MUTEX};"));
                write_site(&mut out, plan, index, section, planned);
                write_elided_entry(&mut out, plan, section, elided, planned.ok());
                self.edits.open(section.head.start, out.finish());
                self.edits.remove(Span::new(section.head.start, section.body.end));
                continue;
            }
            write_lock(&mut out, section, lock);
            write_site(&mut out, plan, index, section, planned);
            write_entry(&mut out, plan, section, planned.ok());
            let first =
                if section.body == definition.block { section.body.start } else { section.head.start };
            self.edits.open(first, out.finish());
            self.edits.remove(section.head);
            self.edits.close(section.body.end - 1, " } }");
        }
        if let Ok(routine) = routine {
            let captured = regions.flat_map(|region| region.captures.keys());
            // The record is filled through their addresses.
            for (declaration, _) in captured.filter_map(|&id| routine.function.locals[id].declarator()) {
                let specifiers = &declaration.specifiers;
                if let Some(keyword) = plan.tokens.find(specifiers.span, "register") {
                    self.edits.replace(keyword, if specifiers.base == Base::Implicit { "int" } else { "" });
                }
            }
        }
        if needs_explicit_dispatch(body) {
            for jump in body.jumps.iter().filter(|jump| jump.is_computed()) {
                let choice = dispatch(plan.tokens, body, jump.span.start, "__al_target");
                self.edits.replace(jump.span.start, "{ const void *__al_target = ");
                self.edits.replace(jump.span.start + 1, "(");
                self.edits.replace(jump.span.end - 1, format!("); {choice} }}"));
            }
        }
    }
}

fn write_lock(out: &mut Writer, section: &Section, ty: Option<&Type>) {
    let (head, lock) = (section.head.start, section.lock);
    if let Some(address) = ty.and_then(lock_address) {
        out.line(head, 0, format!("{{ void *__al_guard = {address}(")).quote(lock).text(");");
        return;
    }
    // Only the C compiler knows the type. The arm that it does not choose still has to be valid.
    let is_object = "__builtin_types_compatible_p(__al_lock_type, struct __al_lock)";
    out.line(head, 0, "{ typedef __typeof__((void)0,").quote(lock).text(") __al_lock_type;");
    out.line(
        head,
        1,
        format!(
            "_Static_assert({is_object} || __builtin_types_compatible_p(__al_lock_type, struct __al_lock *)"
        ),
    );
    out.text(" || __builtin_types_compatible_p(__al_lock_type, const struct __al_lock *), \"this lock is not an al_t\");");
    out.line(head, 1, format!("void *__al_guard = (void *)&__builtin_choose_expr({is_object}, ("))
        .quote(lock);
    out.text(format!("), *__builtin_choose_expr({is_object}, (struct __al_lock *)0, ("))
        .quote(lock)
        .text(")));");
}

fn write_site(
    out: &mut Writer,
    plan: &Plan,
    index: usize,
    section: &Section,
    planned: Result<(&Routine, &Region), Doubt>,
) {
    let (tokens, head) = (plan.tokens, section.head.start);
    let (clones, obstacle) = match planned {
        Ok((routine, region)) => (clone_names(plan, routine, region), "0".into()),
        Err(doubt) => (Default::default(), literal(doubt.reason)),
    };
    let clones = clones.map(|name| name.unwrap_or_else(|| "0".into())).join(", ");
    let lock = match Head::of(tokens, section) {
        Some(elided) => tokens.text(Span::token(elided.name)),
        None => literal(tokens.text(section.lock)),
    };
    let names = [literal(tokens.recorded_file_name(head)), literal(plan.name(index)), lock].join(", ");
    let line = tokens.get(head).line.number;
    out.line(
        head,
        1,
        format!("static struct __al_site __al_site = {{ {clones}, {names}, {obstacle}, {line} }};"),
    );
}

fn write_entry(out: &mut Writer, plan: &Plan, section: &Section, planned: Option<(&Routine, &Region)>) {
    let head = section.head.start;
    out.line(head, 1, "int __al_way = -1;");
    out.line(head, 1, "if (__builtin_expect(!__al_enter(__al_guard, &__al_site), 0)) {");
    write_run(out, plan, head, "__al_run(__al_guard", planned);
    out.line(head, 1, "}");
    out.line(
        head,
        1,
        "if (__al_way < 0) { void *__al_held __attribute__((__cleanup__(__al_leave))) = __al_guard;",
    );
}

/// The user's own region follows, so nothing is left of the section's statement. See inline/elision.h.
fn write_elided_entry(
    out: &mut Writer,
    plan: &Plan,
    section: &Section,
    elided: Head,
    planned: Option<(&Routine, &Region)>,
) {
    let (head, kind) = (section.head.start, plan.tokens.text(Span::token(elided.kind)));
    out.line(head, 1, format!("if (!__al_is_calm(__al_guard, {kind})) {{ int __al_way, __al_held = 0;"));
    write_run(out, plan, head, &format!("__al_run_region(__al_guard, {kind}, &__al_held"), planned);
    out.line(head, 1, format!("{DONE} = __al_held; }} }}"));
}

/// `call` is the runner's, up to the site and the record.
fn write_run(out: &mut Writer, plan: &Plan, head: usize, call: &str, planned: Option<(&Routine, &Region)>) {
    let Some((routine, region)) = planned else {
        out.line(head, 2, format!("{call}, &__al_site, 0);"));
        return;
    };
    let type_of = |_, local: &Local| format!("__typeof__({})", local.name);
    record::write_type(out.line(head, 2, ""), plan, routine, region, type_of);
    out.text(" __al_record;");
    write_copies_in(out, plan.tokens, routine, region, head);
    out.line(head, 2, format!("__al_way = {call}, &__al_site, &__al_record);"));
    write_ways_out(out, plan.tokens, routine, region, head);
}

fn write_copies_in(out: &mut Writer, tokens: &Tokens, routine: &Routine, region: &Region, head: usize) {
    for (slot, (id, position)) in bounds(routine, region).enumerate() {
        let local = &routine.function.locals[id];
        let object = if local.kind == LocalKind::Typedef {
            format!("(*({} *)__al_guard)", local.name)
        } else {
            local.name.into()
        };
        let array = object + &"[0]".repeat(position);
        out.line(head, 2, format!("__al_record.__al_bounds[{slot}] = sizeof {array}[0] ? sizeof {array} / sizeof {array}[0] : 1;"));
    }
    for (&id, capture) in &region.captures {
        let name = routine.function.locals[id].name;
        let field = format!("__al_record.{name}");
        match capture {
            Capture::Addressed { .. } => out.line(head, 2, format!("{field} = (void *)&{name};")),
            Capture::Copied { .. } => out.line(head, 2, copy(&field, name)),
        };
    }
    for &operand in &region.outer_labels {
        out.line(
            head,
            2,
            format!("__al_record.{} = &&{};", label_field(region, operand), tokens.word(operand)),
        );
    }
    if let Some(last_parameter) = region.variadic {
        let last_parameter =
            if last_parameter == Span::default() { "0".into() } else { tokens.text(last_parameter) };
        out.line(head, 2, format!("__builtin_va_start(__al_record.__al_arguments, {last_parameter});"));
    }
    if region.allocates_for_function {
        out.line(head, 2, "__al_record.__al_allocas = __al_allocas;");
    }
}

fn write_ways_out(out: &mut Writer, tokens: &Tokens, routine: &Routine, region: &Region, head: usize) {
    let returned =
        region.captures.iter().filter(|(_, capture)| **capture == Capture::Copied { returned: true });
    for name in returned.map(|(&id, _)| routine.function.locals[id].name) {
        out.line(
            head,
            2,
            format!("if (__al_way >= 0) {}", copy(name, &format!("__al_record.__al_new_{name}"))),
        );
    }
    if region.allocates_for_function {
        out.line(head, 2, "if (__al_way >= 0) __al_allocas = __al_record.__al_new_allocas;");
    }
    for (position, exit) in region.exits.iter().enumerate() {
        let jump = match *exit {
            Exit::Return { has_value: true } => "return __al_record.__al_result;".into(),
            Exit::Return { has_value: false } => "return;".into(),
            Exit::Break => "break;".into(),
            Exit::Continue => "continue;".into(),
            Exit::Goto(label) => format!("goto {};", tokens.word(label)),
            Exit::Computed => {
                format!("{{ {} }}", dispatch(tokens, routine.body, head, "__al_record.__al_target"))
            }
        };
        out.line(head, 2, format!("if (__al_way == {}) {jump}", position + 1));
    }
}
