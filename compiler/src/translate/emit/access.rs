//! The barriers around loads and stores. Each takes the object's address once, as `__al_p`.

use super::printer::Printer;
use crate::translate::form::{BitField, Node, Op, Part, Place, Root, Store, within};
use crate::translate::lexer::Span;
use crate::translate::outline::Storage;
use crate::translate::plan::{Flavor, Region};

/// The unqualified type of the object.
pub const VALUE_TYPE: &str = "__typeof__((void)0, *__al_p)";
/// In bytes.
const LARGEST_TEMPORARY: usize = 16 << 10;

impl<'a> Printer<'_, '_, 'a> {
    pub fn load(&mut self, node: &Node<'a>, place: &Place) {
        if let Some(&earlier) = self.region.repeats.earlier.get(&place.span) {
            let value = kept_name(self.region, earlier);
            self.out
                .reach(node.span.start)
                .text("((__typeof__(")
                .quote(place.span)
                .text(format!(")){value})"));
            return;
        }
        self.wrapper(node, |printer| {
            printer.address(node, place);
            let at = printer.at(node);
            match place.part {
                Part::Bits { operator, field } => {
                    let name = printer.plan.tokens.word(operator + 1);
                    // Clang would not promote a bit-field that is the value of a statement.
                    printer.open_bits(field, &at).text(format!("+__al_copy->{name};"));
                }
                _ if place.ty.fits_word() => _ = printer.text(format!("{};", printer.load_word(place, &at))),
                _ => _ = printer.load_value(place, &at).text("__al_v;"),
            }
        });
    }

    pub fn store(&mut self, node: &Node<'a>, place: &Place, store: &Store) {
        self.wrapper(node, |printer| {
            // The bytes around a bit-field are read last of all, since the value may change them.
            let is_bits = matches!(place.part, Part::Bits { .. });
            let is_value_apart = !store.value.is_empty() && (store.value_first || is_bits);
            if is_value_apart && store.value_first {
                printer.value_apart(node, place, store);
            }
            printer.address(node, place);
            if is_value_apart && !store.value_first {
                printer.value_apart(node, place, store);
            }
            match (place.part, printer.copied_object(node, place, store)) {
                (Part::Bits { operator, field }, _) => printer.store_bits(node, store, operator, field),
                (_, Some((load, source))) if !is_value_apart => {
                    printer.text(format!("__al_tx_memmove(__al_tx, {}, __al_p, &(", printer.at(node)));
                    printer.span(source, &load.parts).text("), sizeof *__al_p);");
                }
                _ if store.discarded && !is_value_apart && printer.plan.file.has_array(&place.ty) => {
                    printer.store_if_small(node, place, store);
                }
                _ => printer.store_whole(node, place, store, is_value_apart),
            }
        });
    }

    /// For `a = b;` on records that may be too large for the stack: the load of `b`, and its place.
    fn copied_object<'n>(
        &self,
        node: &'n Node<'a>,
        place: &Place,
        store: &Store,
    ) -> Option<(&'n Node<'a>, Span)> {
        let [load @ Node { op: Op::Load(source), .. }] = within(&node.parts, store.value) else {
            return None;
        };
        let is_whole_value = store
            .value
            .indices()
            .all(|at| load.span.contains(at) || matches!(self.plan.tokens.word(at), "(" | ")"));
        let has_address = match source.root {
            Root::Local(id) => (self.routine.function.locals[id].declarator())
                .is_some_and(|(declaration, _)| declaration.specifiers.storage != Storage::Register),
            root => !matches!(root, Root::Temporary(_)),
        };
        (store.discarded && is_whole_value && has_address && self.plan.file.has_array(&place.ty))
            .then_some((load, source.span))
    }

    /// For any other `a = b;` on such a record. Raw code may build the value in place, but a clone needs
    /// room for it.
    fn store_if_small(&mut self, node: &Node<'a>, place: &Place, store: &Store) {
        let restart = self.irrevocable("assignment of a very large structure", node);
        self.text(format!("__builtin_choose_expr(sizeof *__al_p > {LARGEST_TEMPORARY}, {restart}, "));
        self.wrapper(node, |printer| printer.store_whole(node, place, store, false));
        self.text(");");
    }

    fn value_apart(&mut self, node: &Node<'a>, place: &Place, store: &Store) {
        // Under Clang a variable would not remember that a bit-field's value promotes to `int`.
        let promotes = self.plan.tokens.word(store.operator) != "=" && place.ty.fits_word();
        self.text(format!("__auto_type __al_r = {}((void)0,", if promotes { "+" } else { "" }))
            .span(store.value, &node.parts)
            .text("); ");
    }

    /// Declares `__al_p`. For a bit-field it points at the record.
    fn address(&mut self, node: &Node<'a>, place: &Place) {
        let (start, parts) = (place.span.start, &node.parts);
        match place.part {
            Part::Whole => self.text("__auto_type __al_p = &(").span(place.span, parts).text("); "),
            Part::Bits { operator, .. } => {
                let address_of = if self.plan.tokens.word(operator) == "." { "&" } else { "" };
                self.text(format!("__auto_type __al_p = {address_of}("))
                    .span(Span::new(start, operator), parts)
                    .text("); ")
            }
            Part::Lane { open } => {
                self.text("__auto_type __al_vector = &(").span(Span::new(start, open), parts);
                self.text("); __auto_type __al_p = (__typeof__((*__al_vector)[0]) *)__al_vector + (");
                self.span(Span::new(open, place.span.end).inside(), parts).text("); ")
            }
        };
    }

    /// Declares `__al_v`, with the object's value.
    fn load_value(&mut self, place: &Place, at: &str) -> &mut Self {
        self.text(match self.flavor {
            Flavor::Instrumented if place.ty.fits_word() => {
                format!("{VALUE_TYPE} __al_v = {}; ", self.load_word(place, at))
            }
            Flavor::Instrumented => {
                format!(
                    "{VALUE_TYPE} __al_v; __al_load_object(__al_tx, &__al_v, __al_p, sizeof __al_v, {at}); "
                )
            }
            Flavor::Reading => {
                format!("{VALUE_TYPE} __al_v; __al_load_in_place(&__al_v, __al_p, sizeof __al_v); ")
            }
        })
    }

    /// Stores `__al_v`.
    pub fn store_value(&mut self, fits_word: bool, at: &str) -> &mut Self {
        self.text(match self.flavor {
            Flavor::Instrumented if fits_word => {
                format!("__al_store(__al_tx, __al_p, (unsigned long)__al_v, sizeof __al_v, {at}); ")
            }
            Flavor::Instrumented => {
                format!("__al_store_object(__al_tx, __al_p, &__al_v, sizeof __al_v, {at}); ")
            }
            Flavor::Reading => "__al_store_in_place(__al_tx, __al_p, &__al_v, sizeof __al_v); ".into(),
        })
    }

    fn store_whole(&mut self, node: &Node<'a>, place: &Place, store: &Store, is_value_apart: bool) {
        let (operator, at) = (self.plan.tokens.word(store.operator), self.at(node));
        let is_postfix = store.operator + 1 == node.span.end;
        if operator == "=" {
            self.text(format!("{VALUE_TYPE} "));
        } else {
            self.load_value(place, &at).text(if is_postfix { "__auto_type __al_old = " } else { "" });
        }
        match (store.value.is_empty(), is_value_apart) {
            (true, _) => self.text(format!("__al_v{operator}; ")),
            (_, true) => self.text(format!("__al_v {operator} __al_r; ")),
            (_, false) => {
                self.text(format!("__al_v {operator} (")).span(store.value, &node.parts).text("); ")
            }
        };
        self.store_value(place.ty.fits_word(), &at).text(if is_postfix { "__al_old;" } else { "__al_v;" });
    }

    fn store_bits(&mut self, node: &Node<'a>, store: &Store, member: usize, field: BitField) {
        let (tokens, at) = (self.plan.tokens, self.at(node));
        let (operator, object) =
            (tokens.word(store.operator), format!("__al_copy->{}", tokens.word(member + 1)));
        let value = match store.operator + 1 == node.span.end {
            // Clang alone leaves the old value unpromoted.
            true if self.plan.options.clang => format!("{object}{operator}"),
            true => format!("+{object}{operator}"),
            false if store.value.is_empty() => format!("+({operator}{object})"),
            false => format!("+({object} {operator} __al_r)"),
        };
        if self.flavor == Flavor::Reading {
            self.text(format!("__auto_type __al_copy = __al_p; __al_will_write(__al_tx, __al_p); {value};"));
        } else {
            self.open_bits(field, &at).text(format!("__auto_type __al_v = {value}; "));
            self.text(format!(
                "__al_close_bits(__al_tx, __al_room, __al_p, __al_from, __al_to, {at}); __al_v;"
            ));
        }
    }

    /// Declares `__al_copy`, which points at a private record of which only the bytes around the field exist.
    fn open_bits(&mut self, field: BitField, at: &str) -> &mut Self {
        let offset = |member: &str| format!("__builtin_offsetof(__typeof__(*__al_p), {member})");
        let from =
            field.after.map_or("0".into(), |member| format!("{} + sizeof __al_p->{member}", offset(member)));
        let to = field.before.map_or("sizeof *__al_p".into(), offset);
        self.text(format!("enum {{ __al_from = {from}, __al_to = {to} }}; "));
        self.text(
            "char __al_room[2 * (__al_to - __al_from) + __al_bits_slack]; __typeof__(__al_p) __al_copy = ",
        );
        self.text(format!("__al_open_bits(__al_tx, __al_room, __al_p, __al_from, __al_to, {at}); "))
    }

    fn load_word(&self, place: &Place, at: &str) -> String {
        let (repeats, barrier) =
            (&self.region.repeats, format!("__al_load(__al_tx, __al_p, sizeof *__al_p, {at})"));
        let word = match repeats.earlier.get(&place.span) {
            Some(&earlier) => kept_name(self.region, earlier),
            None if repeats.kept.contains(&place.span) => {
                format!("({} = {barrier})", kept_name(self.region, place.span))
            }
            None => barrier,
        };
        format!("(__typeof__(*__al_p)){word}")
    }
}

fn kept_name(region: &Region, place: Span) -> String {
    format!("__al_seen{}_{}", place.start - region.span.start, place.len())
}

/// Declares what an instrumented clone keeps for its barriers: a count of laps, and the values of
/// loads that are repeated.
pub fn barrier_state(region: &Region, flavor: Flavor) -> String {
    let kept =
        region.repeats.kept.iter().map(|&place| format!(" unsigned long {};", kept_name(region, place)));
    let declarations = std::iter::once(" unsigned __al_laps = 0;".to_owned()).chain(kept);
    declarations.filter(|_| flavor == Flavor::Instrumented).collect()
}
