//! How clones are found from other files and through pointers: a descriptor for each function, named
//! after it, and a registry of those whose address is taken.

use super::Emitter;
use super::call::{logging_errno, opening};
use super::declarator::{write_attributes, write_base};
use super::function::clone_name;
use super::writer::{Spellings, Writer, literal, place_literal};
use crate::translate::form::Global;
use crate::translate::lexer::{Span, is_identifier_byte};
use crate::translate::outline::Reader;
use crate::translate::plan::{Flavor, Plan, Target, Version};
use std::collections::BTreeSet;

/// The name of a function's descriptor, and a declaration of it that suits this file.
pub fn descriptor(plan: &Plan, name: &str) -> (String, String) {
    let global = plan.file.names.get(name);
    let symbol =
        global.and_then(|it| it.assembler_name.as_deref()).filter(|it| it.bytes().all(is_identifier_byte));
    let descriptor = format!("__al_clones_{}", symbol.unwrap_or(name));
    let is_certain =
        global.is_some_and(|it| !it.is_weak && it.definition.is_some_and(|it| plan.exports_clones(it)));
    let weak = if is_certain { "" } else { " __attribute__((__weak__))" };
    (descriptor.clone(), format!("extern const struct __al_clones {descriptor}{weak};"))
}

fn initializer(functions: [&str; 3]) -> String {
    format!("{{ {} }}", functions.map(|function| format!("(__al_function *){function}")).join(", "))
}

impl Emitter<'_, '_, '_> {
    /// Asks for the clones that descriptors name, and gives the text that ends the file.
    pub(super) fn linkage(&mut self) -> Vec<u8> {
        let (plan, no_spellings) = (self.plan, Spellings::new());
        let mut out = Writer::new(plan.tokens, &no_spellings);
        let mut registered = BTreeSet::new();
        for index in plan.routines.keys().copied().filter(|&index| plan.exports_clones(index)) {
            let (name, global) = (plan.name(index), &plan.file.names[plan.name(index)]);
            self.export(&mut out, index, global);
            // A shared library's functions can also be reached through dlsym.
            registered
                .extend((plan.options.interposable && plan.is_replaceable(global, index)).then_some(name));
        }
        registered.extend(&plan.addressed);
        for name in registered {
            if let Some(descriptor) = self.descriptor_to_register(&mut out, name) {
                let attributes = "__attribute__((__used__, __retain__, __section__(\"al_clones\")))";
                let entry = format!(
                    "static const struct __al_clones *__al_entry_{name} {attributes} = &{descriptor};"
                );
                out.line(plan.file.names.get(name).map_or(0, |global| global.token), 0, entry);
            }
        }
        if out.position() > 0 {
            out.text("\n");
        }
        out.finish()
    }

    fn export(&mut self, out: &mut Writer, index: usize, global: &Global) {
        let (plan, name) = (self.plan, self.plan.name(index));
        let mut raw = name.to_owned();
        if plan.is_replaceable(global, index) {
            // The descriptor names this very body, whatever takes the function's place.
            raw = format!("__al_raw_{name}");
            let symbol = literal(global.assembler_name.as_deref().unwrap_or(name));
            out.line(
                global.token,
                0,
                format!("static __typeof__({name}) {raw} __attribute__((__alias__({symbol})));"),
            );
        }
        let (descriptor, declaration) = descriptor(plan, name);
        let section = literal(format!(".data.rel.ro.{}", descriptor.replace(|it: char| !it.is_ascii(), "_")));
        out.line(global.token, 0, declaration);
        out.line(
            global.token,
            0,
            format!("const struct __al_clones {descriptor} __attribute__((__section__({section})))"),
        );
        write_attributes(out, global.attribute(&["visibility"]));
        out.text(format!(" = {};", self.clones(index, global, &raw)));
    }

    /// The initializer of a descriptor for a function of this file.
    fn clones(&mut self, index: usize, global: &Global, raw: &str) -> String {
        let [instrumented, reading] = [Flavor::Instrumented, Flavor::Reading].map(|flavor| {
            match if global.is_pure { Version::Raw } else { self.plan.version(index, flavor) } {
                Version::Raw => raw.to_owned(),
                Version::Absent => "0".to_owned(),
                Version::Clone => {
                    self.additions.entry(index).or_default().needs.clones.insert((index, flavor));
                    clone_name(self.plan, index, flavor)
                }
            }
        });
        initializer([raw, &instrumented, &reading])
    }

    /// Writes what a registry entry for the function needs, and gives its descriptor's name.
    fn descriptor_to_register(&mut self, out: &mut Writer, name: &str) -> Option<String> {
        let plan = self.plan;
        let global = plan.file.names.get(name);
        let library = global.and_then(|global| plan.library_treatment(name, global));
        let target = library.map_or_else(|| plan.target(name, plan.tokens.all().end, true), Target::from);
        let token = global.map_or(0, |global| global.token);
        let clones = match target {
            Target::Irrevocable => return None,
            Target::AsIs => initializer([name; 3]),
            Target::Here(index) if global?.is_static => self.clones(index, global?, name),
            Target::Here(_) | Target::Found => {
                let (descriptor, declaration) = descriptor(plan, name);
                out.line(token, 0, declaration);
                return Some(descriptor);
            }
            Target::SetsErrno | Target::Replaced(_) => {
                let adapter = self.adapter(out, name, global?, target)?;
                initializer([name, &adapter, &adapter])
            }
        };
        out.line(token, 0, format!("static const struct __al_clones __al_own_clones_{name} = {clones};"));
        Some(format!("__al_own_clones_{name}"))
    }

    /// Writes a function of a library function's type that makes the call as a clone would.
    fn adapter(&self, out: &mut Writer, name: &str, global: &Global, target: Target) -> Option<String> {
        let (plan, tokens, adapter) = (self.plan, self.plan.tokens, format!("__al_adapter_{name}"));
        let (declaration, position) = global.first.as_ref()?;
        let declarator = &declaration.declarators[*position];
        let reader = Reader { tokens, is_typedef: &|at| plan.file.is_typedef(tokens.word(at)) };
        let mut replacements: Vec<(Span, String)> = vec![(declarator.name, adapter.clone())];
        for (number, parameter) in tokens.split(declarator.parameters()?, ",").into_iter().enumerate() {
            if tokens.text(parameter) != "void" {
                // `...` is no parameter, and cannot be passed on.
                replacements.push((reader.single(parameter)?.declarators[0].name, format!("__al_a{number}")));
            }
        }
        let arguments =
            replacements[1..].iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(", ");
        let at = place_literal(tokens, global.token);
        let call = format!(
            "{}{arguments})",
            opening(plan, name, target, Flavor::Instrumented, &at, &mut Default::default())
        );
        out.line(global.token, 0, "static").flat(|out| {
            write_base(out, tokens, &declaration.specifiers);
            out.replacing(declarator.span, &replacements);
        });
        let body = match target {
            Target::SetsErrno => logging_errno(&call, &at),
            _ => call,
        };
        out.text(format!(" {{ struct __al_tx *__al_tx = __al_joining(); return ({{ {body}; }}); }}"));
        Some(adapter)
    }
}
