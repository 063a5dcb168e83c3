//! Loads that need no barrier, because the attempt has just made the same one. What a transaction has
//! read stays valid until it ends, so only its own stores can change the value.

use super::{Region, Routine};
use crate::translate::form::{LocalId, Node, Op, Part, Place, Root, flatten, within};
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{JumpKind, Statement, StatementKind};
use std::collections::{BTreeMap, BTreeSet};

/// Bounds the work for each load.
const MOST_KNOWN: usize = 32;

/// Accesses go by the span of their place.
#[derive(Debug, Default)]
pub struct Repeats {
    /// For each repeated load, the one whose value it takes.
    pub earlier: BTreeMap<Span, Span>,
    /// The loads whose values are taken.
    pub kept: BTreeSet<Span>,
}

impl Repeats {
    pub(super) fn find(tokens: &Tokens, routine: &Routine, region: &Region) -> Self {
        let mut finder = Finder { tokens, routine, region, operations: Vec::new(), repeats: Self::default() };
        // A cleanup runs where no node shows it.
        if !flatten(&routine.function.nodes).iter().any(|node| matches!(node.op, Op::Cleanup(_))) {
            finder.collect(region.nodes(routine));
            finder.statement(&routine.body.blocks[&routine.block.start], &mut Vec::new());
        }
        finder.repeats
    }
}

/// The places whose values are at hand.
type Known = Vec<Span>;

struct Finder<'f, 'a> {
    tokens: &'f Tokens<'a>,
    routine: &'f Routine<'f, 'a>,
    region: &'f Region,
    /// The outermost nodes of the region's expressions, in order.
    operations: Vec<&'f Node<'a>>,
    repeats: Repeats,
}

impl<'f, 'a> Finder<'f, 'a> {
    fn collect(&mut self, nodes: &'f [Node<'a>]) {
        for node in nodes {
            match node.op {
                _ if self.guard(node).is_some() => self.operations.push(node),
                Op::Branch | Op::Repeated | Op::Item | Op::Jump(_) | Op::Section(_) => {
                    self.collect(&node.parts)
                }
                _ => self.operations.push(node),
            }
        }
    }

    fn guard(&self, branch: &Node) -> Option<Span> {
        self.routine
            .function
            .guards
            .get(&branch.span.start)
            .copied()
            .filter(|_| matches!(branch.op, Op::Branch))
    }

    fn operations_in(&self, span: Span) -> Vec<&'f Node<'a>> {
        let first = self.operations.partition_point(|node| node.span.start < span.start);
        self.operations[first..].iter().copied().take_while(|node| span.contains(node.span.start)).collect()
    }

    fn statement(&mut self, statement: &Statement, known: &mut Known) {
        if statement.span.end <= self.region.span.start || self.region.span.end <= statement.span.start {
            return;
        }
        match &statement.kind {
            StatementKind::Block(items) => items.iter().for_each(|item| self.statement(item, known)),
            StatementKind::Simple(text) => self.simple(*text, known),
            StatementKind::If(arms, otherwise) => {
                let mut ends = Vec::new();
                for (test, then) in arms {
                    let mut inside = self.test(*test, known);
                    self.statement(then, &mut inside);
                    ends.push(inside);
                }
                otherwise.iter().for_each(|last| self.statement(last, known));
                known.retain(|place| ends.iter().all(|end| end.contains(place)));
            }
            StatementKind::While(test, body) => self.repeat(*test, body, Span::default(), known),
            StatementKind::For([first, test, step], body) => {
                self.simple(*first, known);
                self.repeat(*test, body, *step, known);
            }
            StatementKind::Do(body, test) => self.repeat(Span::default(), body, *test, known),
            StatementKind::Jump(index) => {
                if let JumpKind::Return(value) = self.routine.body.jumps[*index].kind {
                    self.expression(value, known);
                }
            }
            StatementKind::Labelled(_, next) => {
                known.clear();
                next.iter().for_each(|next| self.statement(next, known));
            }
            StatementKind::Switch(selector, body) => {
                self.expression(*selector, known);
                self.apart(body, known);
            }
            StatementKind::Section(_, body) => self.apart(body, known),
            _ => known.clear(),
        }
    }

    /// Nothing is known across either end of this statement.
    fn apart(&mut self, statement: &Statement, known: &mut Known) {
        known.clear();
        self.statement(statement, &mut Vec::new());
    }

    fn repeat(&mut self, before: Span, body: &Statement, after: Span, known: &mut Known) {
        known.clear();
        let mut inside = self.test(before, known);
        self.statement(body, &mut inside);
        self.expression(after, &mut Vec::new());
        known.clear();
    }

    /// Gives what is known where the test is true: there, all the operands of `a && b` have run.
    fn test(&mut self, span: Span, known: &mut Known) -> Known {
        self.expression(span, known);
        let (tokens, operations, mut inside) = (self.tokens, self.operations_in(span), known.clone());
        let is_conjunction = ["||", "?", ","].iter().all(|word| tokens.find(span, word).is_none());
        if is_conjunction && !self.has_statements(span) && operations.iter().copied().all(only_reads) {
            for branch in operations {
                let gap =
                    Span::new(self.guard(branch).map_or(span.end, |guard| guard.end), branch.span.start);
                if tokens.outermost(span).any(|at| gap.contains(at) && tokens.word(at) == "&&") {
                    branch.parts.iter().for_each(|part| self.list_made(part, &mut inside));
                }
            }
        }
        inside
    }

    /// Adds the loads that are sure to pass through their barriers when `node` runs.
    fn list_made(&self, node: &Node, known: &mut Known) {
        match &node.op {
            Op::Branch => return,
            // Of the operands of `__builtin_expect`, only the first is sure to be evaluated.
            Op::Call(call) => {
                let first = call.arguments.first().copied().unwrap_or_default();
                return within(&node.parts, first).iter().for_each(|part| self.list_made(part, known));
            }
            Op::Load(place) if self.repeats.earlier.contains_key(&place.span) => return,
            Op::Load(place) if self.is_keepable(place) => known.push(place.span),
            _ => {}
        }
        node.parts.iter().for_each(|part| self.list_made(part, known));
        known.drain(..known.len().saturating_sub(MOST_KNOWN));
    }

    fn simple(&mut self, text: Span, known: &mut Known) {
        let mut declared =
            self.routine.function.declared_in(text).filter_map(|(_, local)| local.declarator());
        let Some((declaration, _)) = declared.find(|(declaration, _)| declaration.span == text) else {
            return self.expression(text, known);
        };
        let mut at = text.start;
        for value in declaration.declarators.iter().filter_map(|declarator| declarator.initializer) {
            self.skip(Span::new(at, value.start), known);
            self.expression(value, known);
            at = value.end;
        }
        self.skip(Span::new(at, text.end), known);
    }

    fn skip(&self, span: Span, known: &mut Known) {
        if !self.operations_in(span).into_iter().all(only_reads) {
            known.clear();
        }
    }

    /// The order of operands is open, so only an expression that changes nothing until its very last
    /// step is looked into.
    fn expression(&mut self, span: Span, known: &mut Known) {
        let operations = self.operations_in(span);
        let (reads, last) = match operations[..] {
            [last] if !only_reads(last) => (last.parts.iter().collect(), Some(last)),
            _ => (operations, None),
        };
        if self.has_statements(span) || !reads.iter().copied().all(only_reads) {
            return known.clear();
        }
        match last.map(|last| &last.op) {
            Some(Op::Store(place, store)) if self.tokens.word(store.operator) != "=" => {
                _ = self.reuse(place, known)
            }
            None | Some(Op::Store(..) | Op::Call(_)) => {}
            Some(_) => return known.clear(),
        }
        self.read(&reads, known);
        reads.iter().for_each(|node| self.list_made(node, known));
        match last.map(|last| self.unaliased_target(last)) {
            Some(Some(id)) => {
                known.retain(|&place| self.routine.function.mentions_in(place).all(|(_, named)| named != id));
            }
            Some(None) => known.clear(),
            None => {}
        }
    }

    fn has_statements(&self, span: Span) -> bool {
        span.indices().any(|at| self.tokens.word(at) == "{")
    }

    /// The variable that a node stores to, if no other name leads to it.
    fn unaliased_target(&self, node: &Node) -> Option<LocalId> {
        let Op::Store(place @ Place { root: Root::Local(id), .. }, _) = &node.op else { return None };
        let id = *id;
        (!self.routine.function.locals[id].escapes && !self.region.is_shared(self.routine, place))
            .then_some(id)
    }

    /// Finds the repeated loads among `nodes`, whose order is open: only a branch comes after its guard.
    fn read(&mut self, nodes: &[&Node], known: &Known) {
        for (position, node) in nodes.iter().enumerate() {
            match &node.op {
                Op::Load(place) if self.reuse(place, known) => {}
                _ => {
                    let (guard, mut known) = (self.guard(node), known.clone());
                    let before = nodes[..position].iter().rev().take(MOST_KNOWN);
                    for done in before.filter(|it| guard.is_some_and(|guard| guard.contains(it.span.start))) {
                        self.list_made(done, &mut known);
                    }
                    self.read(&node.parts.iter().collect::<Vec<_>>(), &known);
                }
            }
        }
    }

    fn is_keepable(&self, place: &Place) -> bool {
        let is_word = matches!(place.part, Part::Whole) && place.ty.fits_word() && !place.ty.variable;
        is_word && self.region.is_shared(self.routine, place)
    }

    fn reuse(&mut self, place: &Place, known: &Known) -> bool {
        let mentions = &self.routine.function.mentions;
        let is_same_token = |(one, other): (usize, usize)| {
            self.tokens.bytes(one) == self.tokens.bytes(other) && mentions.get(&one) == mentions.get(&other)
        };
        let is_same = |it: &&Span| {
            it.len() == place.span.len() && it.indices().zip(place.span.indices()).all(is_same_token)
        };
        let Some(&earlier) = known.iter().find(is_same).filter(|_| self.is_keepable(place)) else {
            return false;
        };
        self.repeats.earlier.insert(place.span, earlier);
        self.repeats.kept.insert(earlier);
        true
    }
}

fn only_reads(node: &Node) -> bool {
    let is_harmless = match &node.op {
        Op::Call(call) => call.name == Some("__builtin_expect"),
        op => matches!(op, Op::Load(_) | Op::Branch),
    };
    is_harmless && node.parts.iter().all(only_reads)
}
