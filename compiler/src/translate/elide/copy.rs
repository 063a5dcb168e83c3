//! Prints the copy of a region: the statements around it, less the steps that are not in it.

use super::flow::{self, StepId};
use super::region::Region;
use super::text::{Edits, Text};
use super::{MUTEX, Subject, TO_MUTEX};
use crate::translate::lexer::{Line, Span};
use crate::translate::outline::{JumpKind, Statement, StatementKind, attributes};

/// The label in the user's text at which it goes on after this unlock.
pub fn exit_label(exit: StepId) -> Text {
    format!("__al_unlocked_{exit}")
}

pub fn print(subject: &Subject, region: &Region, edits: &Edits) -> Text {
    let extent = region.extent(subject);
    let statements = covering(region.flow.block, extent);
    let enters_at_top =
        statements.first().is_some_and(|first| flow::first_step(subject, first) == region.start);
    let mut copy = Copy { subject, region, edits, enters_at_top, line: None, out: Text::new() };
    copy.out += "{";
    if !enters_at_top {
        copy.out += &format!(" goto {};", copy.start_label());
    }
    if copy.items(statements) {
        copy.restart();
    }
    copy.out + " }"
}

/// The shortest run of statements that has all of `extent`.
fn covering(statement: &Statement, extent: Span) -> &[Statement] {
    let has_all = |child: &&Statement| child.span.start <= extent.start && extent.end <= child.span.end;
    match (flow::children(statement).into_iter().find(has_all), &statement.kind) {
        (Some(child), _) => covering(child, extent),
        (None, StatementKind::Block(items)) if statement.span.start < extent.start => {
            let first = items.partition_point(|item| item.span.end <= extent.start);
            &items[first..items.partition_point(|item| item.span.start < extent.end)]
        }
        _ => std::slice::from_ref(statement),
    }
}

struct Copy<'c, 'a> {
    subject: &'c Subject<'c, 'a>,
    region: &'c Region<'c, 'a>,
    edits: &'c Edits<'c, 'a>,
    enters_at_top: bool,
    line: Option<Line>,
    out: Text,
}

impl Copy<'_, '_> {
    fn start_label(&self) -> Text {
        format!("__al_locked_{}", self.region.start)
    }

    fn label(&self, name: usize) -> Text {
        format!("__al_label_{}_{name}", self.region.start)
    }

    fn restart(&mut self) {
        self.out += &format!(" {TO_MUTEX}();");
    }

    fn go_to_line_of(&mut self, at: usize) {
        let line = Some(self.subject.tokens.get(at).line);
        if std::mem::replace(&mut self.line, line) != line {
            self.out += &self.edits.marker(at);
        }
    }

    fn tokens(&mut self, span: Span) {
        let lock = self.region.lock;
        for at in span.indices().filter(|&at| at == lock.span.start || !lock.span.contains(at)) {
            self.go_to_line_of(at);
            self.out += " ";
            self.out += &if at == lock.span.start {
                format!("({})", lock.success())
            } else {
                self.edits.spell(Span::token(at))
            };
        }
    }

    /// `open` and `close` are the C around it.
    fn step(&mut self, open: &str, id: StepId, close: &str) {
        self.out += open;
        if self.region.inside.contains(&id) {
            self.tokens(self.region.flow.steps[&id].text);
        } else {
            self.out += &format!("{TO_MUTEX}(), 0");
        }
        self.out += close;
    }

    fn exit(&mut self, id: StepId) {
        let unlock = self.region.exits[&id];
        self.go_to_line_of(unlock.span.start);
        let address = unlock.address(&self.edits.spell(unlock.arguments));
        self.out += &format!(" if ({address} != {MUTEX}) {TO_MUTEX}(); goto {};", exit_label(id));
    }

    /// Whether any step in `span` is in the region, or ends it.
    fn has_steps(&self, span: Span) -> bool {
        let Region { inside, exits, .. } = self.region;
        inside.range(span.indices()).next().is_some() || exits.range(span.indices()).next().is_some()
    }

    /// Gives whether control may run off their end.
    fn items(&mut self, items: &[Statement]) -> bool {
        let mut is_reachable = true;
        for item in items {
            if is_reachable || self.has_steps(item.span) {
                is_reachable = self.item(item);
            }
        }
        is_reachable
    }

    /// Prints any number of statements, and gives whether control may run off their end.
    fn item(&mut self, statement: &Statement) -> bool {
        let id = flow::first_step(self.subject, statement);
        if id == self.region.start && !self.enters_at_top {
            self.out += &format!(" {}:;", self.start_label());
        }
        if self.region.exits.contains_key(&id) {
            self.exit(id);
            if !self.has_steps(Span::new(id + 1, statement.span.end)) {
                return false;
            }
        } else if !self.has_steps(statement.span) {
            self.go_to_line_of(id);
            self.restart();
            return false;
        }
        self.statement(statement, id)
    }

    fn braced(&mut self, statement: &Statement) {
        self.out += " {";
        match &statement.kind {
            StatementKind::Block(items) => self.items(items),
            _ => self.item(statement),
        };
        self.out += " }";
    }

    fn statement(&mut self, statement: &Statement, id: StepId) -> bool {
        match &statement.kind {
            StatementKind::Block(_) => self.braced(statement),
            // A `fallthrough` may have lost its `case`.
            StatementKind::Simple(text) if attributes::skip(self.subject.tokens, text.start) == text.end => {}
            StatementKind::Simple(_) => self.step("", id, ";"),
            StatementKind::If(arms, otherwise) => {
                for (index, (test, then)) in arms.iter().enumerate() {
                    let (open, step) = if index == 0 { (" if (", id) } else { (" else if (", test.start) };
                    self.step(open, step, ")");
                    self.braced(then);
                }
                if let Some(last) = otherwise {
                    self.out += " else";
                    self.braced(last);
                }
            }
            StatementKind::While(_, body) | StatementKind::Switch(_, body) => {
                self.step(&format!(" {} (", self.subject.tokens.word(id)), id, ")");
                self.braced(body);
            }
            StatementKind::Do(body, test) => {
                self.out += " do";
                self.braced(body);
                self.step(" while (", test.start, ");");
            }
            StatementKind::For(head, body) => self.for_loop(id, *head, body),
            StatementKind::Labelled(labels, next) => {
                self.labels(*labels);
                return next.as_ref().is_none_or(|next| self.item(next));
            }
            StatementKind::Jump(index) => {
                let jump = self.subject.body.jumps[*index];
                match (jump.kind, jump.target) {
                    (JumpKind::Goto(_), Some(label)) => self.out += &format!(" goto {};", self.label(label)),
                    (JumpKind::Break | JumpKind::Continue, _) => self.tokens(jump.span),
                    _ => self.restart(),
                }
                return false;
            }
            StatementKind::LocalLabels => {}
            StatementKind::Section(..) | StatementKind::Assembly | StatementKind::NestedFunction => {
                self.step("", id, "")
            }
        }
        true
    }

    fn for_loop(&mut self, id: StepId, head: [Span; 3], body: &Statement) {
        let (test, third) = flow::loop_steps(head);
        self.step(" for (", id, ";");
        self.step("", test, ";");
        if self.region.exits.contains_key(&third) {
            self.out += " ({";
            self.exit(third);
            self.out += " }))";
        } else {
            self.step("", third, ")");
        }
        self.braced(body);
    }

    /// The cases of a switch that is not in the region are dropped.
    fn labels(&mut self, labels: Span) {
        let Subject { tokens, body, .. } = *self.subject;
        for label in tokens.split(labels, ":") {
            match body.cases.iter().find(|case| label.contains(case.keyword)) {
                Some(case) if self.region.inside.contains(&case.switch) => {
                    self.tokens(Span::new(case.keyword, label.end))
                }
                Some(_) => continue,
                None => self.out += &format!(" {}", self.label(label.end - 1)),
            }
            self.out += ":;";
        }
    }
}
