//! The builtins that touch memory work on a private object, which barriers fill and store.

use super::access::VALUE_TYPE;
use super::printer::Printer;
use crate::translate::form::{Builtin, Node};
use crate::translate::lexer::Span;
use alcc_runtime_c::Architecture;

impl<'a> Printer<'_, '_, 'a> {
    pub fn builtin(&mut self, node: &Node<'a>, builtin: Builtin) {
        let at = self.at(node);
        let load_list =
            format!("__builtin_va_list __al_v; __al_read(__al_tx, &__al_v, __al_p, sizeof __al_v, {at}); ");
        match builtin {
            Builtin::Alloca { size, alignment } if self.region.allocates_for_function => {
                self.out
                    .reach(node.span.start)
                    .text(format!("__al_lasting_alloca(__al_tx, {at}, &__al_allocas, "));
                self.span(size, &node.parts).text(", ");
                match alignment {
                    Some(bits) => self.span(bits, &node.parts).text(")"),
                    None => self.text("0)"),
                };
            }
            Builtin::Alloca { .. } => _ = self.as_written(node),
            Builtin::Overflow { output } => self.wrapper(node, |printer| {
                printer.text("__auto_type __al_p = (").span(output, &node.parts);
                printer.text(format!("); {VALUE_TYPE} __al_v; __auto_type __al_r = "));
                printer.span(Span::new(node.span.start, output.start), &node.parts).text(" &__al_v); ");
                printer.store_value(false, &at).text("__al_r;");
            }),
            Builtin::VaStart { list, .. } => self.wrapper(node, |printer| {
                printer.list_address("__al_p", list, node).text("__builtin_va_list __al_v; ");
                if printer.region.section.is_some() {
                    printer.text("__builtin_va_copy(__al_v, __al_record->__al_arguments); ");
                } else {
                    printer.out.replacing(node.span, &[(list, "__al_v".into())]).text("; ");
                }
                printer.store_value(false, &at);
            }),
            Builtin::VaCopy { list, source } => self.wrapper(node, |printer| {
                printer.list_address("__al_p", source, node).list_address("__al_to", list, node);
                printer.text(load_list).text("__al_p = __al_to; ").store_value(false, &at);
            }),
            Builtin::VaArg { list, type_name } => self.wrapper(node, |printer| {
                printer.list_address("__al_p", list, node).text(load_list);
                printer
                    .text("__auto_type __al_r = __builtin_va_arg(__al_v,")
                    .span(type_name, &node.parts)
                    .text("); ");
                printer.store_value(false, &at).text("__al_r;");
            }),
        }
    }

    /// A `va_list` is an array on one processor, and a structure on the other.
    fn list_address(&mut self, name: &str, list: Span, node: &Node<'a>) -> &mut Self {
        let address_of = if self.plan.options.architecture == Architecture::Aarch64 { "&" } else { "" };
        self.text(format!("void *{name} = {address_of}(")).span(list, &node.parts).text("); ")
    }
}
