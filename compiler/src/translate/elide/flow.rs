//! The flow of control within one block: a function's, or that of a statement expression.

use super::Subject;
use crate::translate::lexer::Span;
use crate::translate::outline::{JumpKind, Statement, StatementKind, attributes};
use std::collections::BTreeMap;

/// A step goes by a token of its own. That of a statement's first step is its first token.
pub type StepId = usize;

#[derive(Clone, Debug)]
pub enum Next {
    Any(Vec<StepId>),
    /// Where a test leads if it holds, and if not.
    Test(StepId, StepId),
}

/// Where code can be put so that it runs just before a step.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    /// Before this statement, which needs braces unless it is an item of a block.
    Before { statement: Span, is_item: bool },
    /// After the body of the loop whose third expression the step is.
    AfterBody(Span),
}

#[derive(Debug)]
pub struct Step {
    /// The tokens that it evaluates.
    pub text: Span,
    /// A token that is no step lies outside the block.
    pub next: Next,
    pub opening: Option<Opening>,
}

pub struct Flow<'f> {
    pub block: &'f Statement,
    pub steps: BTreeMap<StepId, Step>,
}

/// Inner blocks come before those around them.
pub fn of<'f>(subject: &Subject<'f, '_>) -> Vec<Flow<'f>> {
    let build = |block: &'f Statement| {
        let outside = block.span.end - 1;
        let mut builder = Builder { subject, steps: BTreeMap::new() };
        builder
            .statement(block, Around { next: outside, breaks: outside, continues: outside, is_item: false });
        Flow { block, steps: builder.steps }
    };
    let mut flows: Vec<_> = subject.body.blocks.values().map(build).collect();
    flows.sort_by_key(|flow| flow.block.span.end);
    flows
}

pub fn first_step(subject: &Subject, statement: &Statement) -> StepId {
    attributes::skip(subject.tokens, statement.span.start)
}

pub fn children(statement: &Statement) -> Vec<&Statement> {
    use StatementKind::{Block, Do, For, If, Labelled, Switch, While};
    match &statement.kind {
        Block(items) => items.iter().collect(),
        If(arms, otherwise) => arms.iter().map(|(_, then)| then).chain(otherwise.as_deref()).collect(),
        Labelled(_, next) => next.as_deref().into_iter().collect(),
        While(_, body) | Do(body, _) | For(_, body) | Switch(_, body) => vec![body],
        _ => Vec::new(),
    }
}

/// The test and the third expression of a `for` go by the semicolons before them.
pub fn loop_steps([first, test, _]: [Span; 3]) -> (StepId, StepId) {
    (first.end, test.end)
}

/// The steps that a statement can be left for.
#[derive(Clone, Copy)]
struct Around {
    next: StepId,
    breaks: StepId,
    continues: StepId,
    is_item: bool,
}

struct Builder<'b, 'f, 'a> {
    subject: &'b Subject<'f, 'a>,
    steps: BTreeMap<StepId, Step>,
}

impl Builder<'_, '_, '_> {
    fn add(&mut self, id: StepId, text: Span, next: Next, opening: Option<Opening>) -> StepId {
        self.steps.insert(id, Step { text, next, opening });
        id
    }

    fn statement(&mut self, statement: &Statement, around: Around) -> StepId {
        let (id, body) = (first_step(self.subject, statement), self.subject.body);
        let only = |step| Next::Any(vec![step]);
        let nothing = Span::new(id, id);
        let inner = Around { is_item: false, ..around };
        let in_loop = |again| Around { next: again, breaks: around.next, continues: again, is_item: false };
        let mut opening = Some(Opening::Before { statement: statement.span, is_item: around.is_item });
        let (text, next) = match &statement.kind {
            StatementKind::Block(items) => {
                let link = |next, item| self.statement(item, Around { next, is_item: true, ..around });
                (nothing, only(items.iter().rev().fold(around.next, link)))
            }
            StatementKind::Simple(text) => (*text, only(around.next)),
            StatementKind::If(arms, otherwise) => {
                let mut rest = otherwise.as_ref().map_or(around.next, |last| self.statement(last, inner));
                for (test, then) in arms[1..].iter().rev() {
                    let next = Next::Test(self.statement(then, inner), rest);
                    rest = self.add(test.start, *test, next, None);
                }
                (arms[0].0, Next::Test(self.statement(&arms[0].1, inner), rest))
            }
            StatementKind::While(test, body) => {
                opening = None;
                (*test, Next::Test(self.statement(body, in_loop(id)), around.next))
            }
            StatementKind::Do(body, test) => {
                let first = self.statement(body, in_loop(test.start));
                self.add(test.start, *test, Next::Test(first, around.next), None);
                (nothing, only(first))
            }
            StatementKind::For(head @ [first, test, third], body) => {
                let (test_id, third_id) = loop_steps(*head);
                let start = self.statement(body, in_loop(third_id));
                let next = if test.is_empty() { only(start) } else { Next::Test(start, around.next) };
                self.add(test_id, *test, next, None);
                self.add(third_id, *third, only(test_id), Some(Opening::AfterBody(body.span)));
                (*first, only(test_id))
            }
            StatementKind::Switch(selector, cases) => {
                self.statement(cases, Around { breaks: around.next, ..inner });
                let mut targets: Vec<_> =
                    body.cases.iter().filter(|it| it.switch == id).map(|it| it.keyword).collect();
                let has_default = targets.iter().any(|&at| self.subject.tokens.word(at) == "default");
                targets.extend((!has_default).then_some(around.next));
                (*selector, Next::Any(targets))
            }
            StatementKind::Labelled(labels, next) => {
                // The first label's step stands for them all.
                for other in id + 1..labels.end {
                    self.add(other, Span::new(other, other), only(id), None);
                }
                (*labels, only(next.as_ref().map_or(around.next, |next| self.statement(next, around))))
            }
            StatementKind::Jump(index) => {
                let jump = body.jumps[*index];
                let outside = jump.span.end - 1;
                match jump.kind {
                    JumpKind::Break => (nothing, only(around.breaks)),
                    JumpKind::Continue => (nothing, only(around.continues)),
                    JumpKind::Goto(_) => (nothing, only(jump.target.unwrap_or(outside))),
                    _ => (Span::new(id + 1, outside), only(outside)),
                }
            }
            StatementKind::LocalLabels => (nothing, only(around.next)),
            StatementKind::Section(..) | StatementKind::Assembly | StatementKind::NestedFunction => {
                (statement.span, only(around.next))
            }
        };
        self.add(id, text, next, opening)
    }
}
