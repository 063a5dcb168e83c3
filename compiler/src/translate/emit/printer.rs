//! Prints a region as a clone of either flavor: the user's tokens, with other text for the nodes that need it.

use super::Needs;
use super::raw::{dispatch, lock_address};
use super::writer::{Writer, literal, place_literal};
use crate::translate::elide::Head;
use crate::translate::form::{Node, Op, Type, within};
use crate::translate::lexer::Span;
use crate::translate::outline::JumpKind;
use crate::translate::plan::{Effect, Exit, Flavor, Plan, Region, Routine, needs_explicit_dispatch};

pub(super) struct Printer<'r, 'w, 'a> {
    pub plan: &'r Plan<'r, 'a>,
    pub routine: &'r Routine<'r, 'a>,
    pub region: &'r Region,
    pub flavor: Flavor,
    pub needs: &'r mut Needs,
    pub out: Writer<'w, 'a>,
    /// Where declarations can go in the current block: a position in the output, and its token.
    item: (usize, usize),
    /// Whether a statement expression of alcc's is open since then, whose end a temporary would not outlive.
    is_wrapped: bool,
}

impl<'r, 'w, 'a> Printer<'r, 'w, 'a> {
    pub fn print(
        plan: &'r Plan<'r, 'a>,
        routine: &'r Routine<'r, 'a>,
        region: &'r Region,
        flavor: Flavor,
        needs: &'r mut Needs,
        out: Writer<'w, 'a>,
    ) -> Writer<'w, 'a> {
        let item = (out.position(), region.span.start);
        let mut printer = Self { plan, routine, region, flavor, needs, out, item, is_wrapped: false };
        printer.span(region.span, region.nodes(routine));
        printer.out
    }

    pub fn text(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.out.text(text);
        self
    }

    /// Prints tokens, with those of `nodes` that are among them.
    pub fn span(&mut self, span: Span, nodes: &[Node<'a>]) -> &mut Self {
        let mut at = span.start;
        for node in within(nodes, span) {
            self.out.tokens(Span::new(at, node.span.start));
            self.node(node);
            at = node.span.end;
        }
        self.out.tokens(Span::new(at, span.end));
        self
    }

    pub fn as_written(&mut self, node: &Node<'a>) -> &mut Self {
        self.span(node.span, &node.parts)
    }

    /// Prints a statement expression in a node's place.
    pub fn wrapper(&mut self, node: &Node<'a>, print: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_wrapped, true);
        self.out.reach(node.span.start).text("({ ");
        print(self);
        self.text(" })");
        self.is_wrapped = outer;
    }

    pub fn at(&self, node: &Node) -> String {
        place_literal(self.plan.tokens, node.span.start)
    }

    fn node(&mut self, node: &Node<'a>) {
        match (&node.op, self.plan.effect(self.routine, self.region, node)) {
            (Op::Assembly, Effect::Irrevocable(what)) => {
                self.restart_instead(node, &self.irrevocable(what, node))
            }
            (_, Effect::Irrevocable(what)) => self.restart_before(node, &self.irrevocable(what, node)),
            (Op::Load(place), Effect::Read) if self.flavor == Flavor::Instrumented => self.load(node, place),
            (Op::Store(..), Effect::Write { through_pointer: false }) if self.flavor == Flavor::Reading => {
                self.restart_before(node, MUST_WRITE);
            }
            (Op::Store(place, store), Effect::Write { .. }) => self.store(node, place, store),
            (Op::Call(call), Effect::Call(target)) => self.call(node, call, target),
            (Op::Cleanup(name), Effect::Call(Some(target))) => self.cleanup(node, name, target),
            (Op::Builtin(builtin), _) => self.builtin(node, *builtin),
            (Op::Temporary(literal), _) => self.temporary(node, literal.as_ref()),
            (Op::Item, _) => self.item(node),
            (Op::Repeated, _) => self.polled(node, Self::item),
            (Op::Jump(index), Effect::BackEdge) => {
                self.polled(node, |printer, node| printer.jump(node, *index))
            }
            (Op::Jump(index), _) => self.jump(node, *index),
            (Op::Section(index), _) => self.nested_section(node, *index),
            _ => _ = self.as_written(node),
        }
    }

    pub fn irrevocable(&self, what: &str, node: &Node) -> String {
        format!("__al_irrevocable(__al_tx, {}, {})", literal(what), self.at(node))
    }

    /// The expression stays, for its type, but is never reached.
    pub fn restart_before(&mut self, node: &Node<'a>, restart: &str) {
        self.out.reach(node.span.start).text(format!("({restart}, "));
        self.as_written(node).text(")");
    }

    fn restart_instead(&mut self, statement: &Node, restart: &str) {
        self.out.reach(statement.span.start).text(format!("{{ {restart}; }}"));
    }

    fn item(&mut self, node: &Node<'a>) {
        self.out.reach(node.span.start);
        let outer = (self.item, self.is_wrapped);
        (self.item, self.is_wrapped) = ((self.out.position(), node.span.start), false);
        self.as_written(node);
        (self.item, self.is_wrapped) = outer;
    }

    fn polled(&mut self, node: &Node<'a>, print: impl FnOnce(&mut Self, &Node<'a>)) {
        let poll = if self.flavor == Flavor::Instrumented { " __al_lap(__al_tx, &__al_laps);" } else { "" };
        self.out.reach(node.span.start).text(format!("{{{poll}"));
        print(self, node);
        self.text(" }");
    }

    /// A temporary whose address is taken is copied out of a wrapper, into storage before the statement.
    fn temporary(&mut self, node: &Node<'a>, literal: Option<&(Span, Type)>) {
        let (function, tokens) = (&self.routine.function, self.plan.tokens);
        if !self.is_wrapped || !function.escaping_temporaries.contains(&node.span.start) {
            self.as_written(node);
            return;
        }
        let type_text = literal.filter(|(_, ty)| !ty.lacks_bound()).map_or(node.span, |&(name, _)| name);
        let is_declared_since = |(_, id): (usize, usize)| function.locals[id].token >= self.item.1;
        let defines_type = literal.is_some_and(|&(name, _)| name.indices().any(|at| tokens.word(at) == "{"));
        let has_jump = self.routine.body.jumps_in(type_text).next().is_some();
        if defines_type || has_jump || function.mentions_in(type_text).any(is_declared_since) {
            let restart = self.irrevocable("temporary object", node);
            self.out.reach(node.span.start).text(format!("(*({restart}, "));
            self.text("(__typeof__(").as_written(node).text(") *)0))");
            return;
        }
        let name = format!("__al_temporary{}", node.span.start - self.routine.block.start);
        self.out.insert(self.item.0, |out| {
            // Within the structure, Clang would want a literal's elements to be constant.
            out.text(" typedef __typeof__(").tokens(type_text);
            out.text(format!(") {name}_type; struct {{ {name}_type value; }} {name}; "));
        });
        self.out.reach(node.span.start).text(format!("(*(__typeof__(&{name}.value))"));
        if literal.is_some() {
            self.text(format!("__builtin_memcpy(&{name}, &"))
                .as_written(node)
                .text(format!(", sizeof {name}))"));
        } else {
            self.text("({ __auto_type __al_v = (").as_written(node);
            self.text(format!("); __builtin_memcpy(&{name}, &__al_v, sizeof __al_v); }}))"));
        }
    }

    fn jump(&mut self, node: &Node<'a>, index: usize) {
        let (body, jump) = (self.routine.body, &self.routine.body.jumps[index]);
        let operand = match jump.kind {
            JumpKind::Return(operand) | JumpKind::Computed(operand) => operand,
            _ => Span::default(),
        };
        let Some(exit) = self.region.exit(self.routine, jump) else {
            if jump.is_computed() && needs_explicit_dispatch(body) {
                self.out.reach(node.span.start).text("{ const void *__al_target = (");
                let choice = dispatch(self.plan.tokens, body, jump.span.start, "__al_target");
                self.span(operand, &node.parts).text(format!("); {choice} }}"));
            } else {
                self.as_written(node);
            }
            return;
        };
        self.out.reach(node.span.start).text("{ ");
        match exit {
            Exit::Return { has_value: true } => {
                self.text("__typeof__(__al_record->__al_result) __al_value = (").span(operand, &node.parts);
                self.text("); __builtin_memcpy((void *)&__al_record->__al_result, &__al_value, sizeof __al_value); ");
            }
            Exit::Computed => {
                _ = self.text("__al_record->__al_target = (").span(operand, &node.parts).text("); ")
            }
            _ if !operand.is_empty() => _ = self.span(operand, &node.parts).text("; "),
            _ => {}
        }
        let way =
            self.region.exits.iter().position(|&known| known == exit).map_or(0, |position| position + 1);
        self.text(format!("__al_way = {way}; goto __al_out; }}"));
    }

    fn nested_section(&mut self, node: &Node<'a>, index: usize) {
        let section = self.routine.body.sections[index];
        if Head::of(self.plan.tokens, &section).is_some() {
            // The lock call that follows it takes a nested lock.
            self.out.reach(node.span.start).text(";");
            return;
        }
        if self.flavor == Flavor::Reading {
            return self.restart_instead(node, MUST_WRITE);
        }
        let Some(address) = self.routine.function.locks.get(&index).and_then(lock_address) else {
            return self.restart_instead(node, &self.irrevocable("lock whose type alcc cannot tell", node));
        };
        let at = place_literal(self.plan.tokens, section.head.start);
        self.out
            .reach(node.span.start)
            .text("{ void *__al_held __attribute__((__cleanup__(__al_nested_end))) = ");
        self.text(format!("__al_nested_begin(__al_tx, {address}(")).span(section.lock, &node.parts);
        self.text(format!("), {at});")).span(section.body, &node.parts).text(" }");
    }
}

pub const MUST_WRITE: &str = "__al_must_write(__al_tx)";
