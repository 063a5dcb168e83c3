//! The clones of a section, each a function of its own.

use super::Emitter;
use super::access::barrier_state;
use super::context::{pointer_name, type_name, write_context};
use super::declarator::write_result_type;
use super::function::write_storage;
use super::printer::Printer;
use super::record::{self, copy, label_field, result_type};
use super::writer::Writer;
use crate::translate::form::Shape;
use crate::translate::plan::{Capture, Exit, Flavor, Plan, Region, Routine};

const PARAMETERS: &str = "(struct __al_tx *__al_tx, void *__al_locals)";

/// The instrumented, the sampling and the reading clone, as a site lists them.
pub fn clone_names(plan: &Plan, routine: &Routine, region: &Region) -> [Option<String>; 3] {
    let name =
        |kind: &str| format!("__al_{kind}{}_{}", region.section.unwrap_or(0) + 1, plan.name(routine.index));
    let reading = (!plan.always_writes(routine, region)).then(|| name(Flavor::Reading.word()));
    [Some(name(Flavor::Instrumented.word())), Some(name("sampling")), reading]
}

impl Emitter<'_, '_, '_> {
    pub(super) fn section_clones(&mut self, index: usize) {
        let plan = self.plan;
        let (Some(Ok(routine)), Some(declaration)) =
            (plan.routines.get(&index), &plan.items[index].declaration)
        else {
            return;
        };
        let regions: Vec<&Region> = routine.sections.iter().flatten().collect();
        if regions.is_empty() {
            return;
        }
        self.hoist(routine);
        let (spellings, additions) = (&self.spellings[&index], self.additions.entry(index).or_default());
        let mut before = Writer::new(plan.tokens, spellings);
        if regions.iter().any(|region| region.exits.contains(&Exit::Return { has_value: true })) {
            write_result_type(&mut before, plan.tokens, declaration, &result_type(plan, routine));
        }
        for region in regions {
            let head = routine.body.sections[region.section.unwrap_or(0)].head.start;
            let names = clone_names(plan, routine, region);
            let list: Vec<&str> = names.iter().flatten().map(String::as_str).collect();
            before.line(head, 0, format!("static __al_body {};", list.join(", ")));
            for (name, flavor) in [(&names[0], Flavor::Instrumented), (&names[2], Flavor::Reading)] {
                let Some(name) = name else { continue };
                let mut out = Writer::new(plan.tokens, spellings);
                write_storage(out.line(head, 0, ""), plan, index, name, false);
                out.text(format!(" __attribute__((__noinline__)) int {name}{PARAMETERS}"));
                let blocks = write_prologue(&mut out, plan, routine, region, head);
                out.text(barrier_state(region, flavor));
                let mut out = Printer::print(plan, routine, region, flavor, &mut additions.needs, out);
                write_epilogue(&mut out, routine, region, blocks);
                additions.after.extend(out.finish());
            }
            let mut out = Writer::new(plan.tokens, spellings);
            write_storage(out.line(head, 0, ""), plan, index, list[1], false);
            out.text(format!(" int {}{PARAMETERS}", list[1]));
            out.line(
                head,
                0,
                format!("{{ __al_sample_begin(__al_tx); int __al_way = {}(__al_tx, __al_locals);", list[0]),
            );
            out.text(" __al_sample_end(__al_tx); return __al_way; }");
            additions.after.extend(out.finish());
        }
        additions.before.extend(before.finish());
    }
}

/// Gives the number of blocks that it has opened.
fn write_prologue(out: &mut Writer, plan: &Plan, routine: &Routine, region: &Region, head: usize) -> usize {
    let function = &routine.function;
    // Its callees find the transaction through this module's pointer, which may not be set yet.
    out.line(head, 0, "{ __al_joining();");
    let blocks = write_context(out, plan.tokens, routine, region);
    record::write_type(out.line(head, 1, "{ "), plan, routine, region, type_name);
    out.text(" *__al_record = __al_locals;");
    for (&id, capture) in &region.captures {
        let local = &function.locals[id];
        let (name, ty) = (local.name, type_name(id, local));
        let fixed = function.fixed_value(plan.tokens, &plan.file, local);
        if let (Capture::Copied { .. }, Shape::Integer, Some(value)) = (capture, &local.ty.shape, fixed) {
            out.line(head, 1, format!("{ty} {name} =")).flat(|out| _ = out.tokens(value).text(";"));
            continue;
        }
        let field = format!("__al_record->{name}");
        let declaration = match capture {
            Capture::Addressed { .. } => format!("{} = {field};", pointer_name(id, local)),
            Capture::Copied { .. } if local.ty.qualifiers.constant => format!("{ty} {name} = {field};"),
            Capture::Copied { .. } => format!("{ty} {name}; {}", copy(name, &field)),
        };
        out.line(head, 1, declaration);
    }
    if region.allocates_for_function {
        out.line(head, 1, "void *__al_allocas = __al_record->__al_allocas;");
    }
    out.line(head, 1, "int __al_way = 0;");
    for (token, id) in function.mentions_in(region.span) {
        if let Some(Capture::Addressed { .. }) = region.captures.get(&id) {
            out.own.insert(token, format!("(*{})", pointer_name(id, &function.locals[id])));
        }
    }
    for &operand in &region.outer_labels {
        out.own.extend([
            (operand - 1, String::new()),
            (operand, format!("__al_record->{}", label_field(region, operand))),
        ]);
    }
    blocks + 2
}

fn write_epilogue(out: &mut Writer, routine: &Routine, region: &Region, blocks: usize) {
    let last = region.span.end - 1;
    if !region.exits.is_empty() {
        out.line(last, 0, "__al_out:");
    }
    for (&id, _) in
        region.captures.iter().filter(|(_, capture)| **capture == Capture::Copied { returned: true })
    {
        let name = routine.function.locals[id].name;
        out.line(last, 1, copy(&format!("__al_record->__al_new_{name}"), name));
    }
    if region.allocates_for_function {
        out.line(last, 1, "__al_record->__al_new_allocas = __al_allocas;");
    }
    out.line(last, 1, "return __al_way;").line(last, 0, "}".repeat(blocks));
}
