//! Statements, and the full expressions in them.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{Node, Op, Shape, Type, Understood, doubt};
use crate::translate::lexer::{SECTION, Span};
use crate::translate::outline::{JumpKind, Statement, StatementKind, attributes};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Understood<()> {
        self.statement_value(statement, true).map(drop)
    }

    /// Gives the type that the statement has as the last one of a statement expression.
    pub(super) fn statement_value(&mut self, statement: &Statement, discarded: bool) -> Understood<Type> {
        let (mark, span) = (self.mark(), statement.span);
        match &statement.kind {
            StatementKind::Block(items) => {
                return self.scoped(span.end, |lowerer| lowerer.items(items, discarded));
            }
            StatementKind::Simple(text) => return self.simple(*text, discarded),
            StatementKind::Labelled(labels, next) => {
                self.case_labels(*labels)?;
                if let Some(next) = next {
                    return self.statement_value(next, discarded);
                }
            }
            StatementKind::If(arms, otherwise) => {
                self.scoped(span.end, |it| it.conditional(arms, otherwise.as_deref()))?
            }
            StatementKind::Switch(selector, body) => self.scoped(span.end, |lowerer| {
                lowerer.full_expression(*selector, false)?;
                lowerer.branch(body.span, |lowerer| lowerer.statement(body))
            })?,
            StatementKind::While(test, body) => {
                self.for_loop(span, [Span::default(), *test, Span::default()], body)?;
            }
            StatementKind::For(head, body) => self.for_loop(span, *head, body)?,
            StatementKind::Do(body, test) => self.scoped(span.end, |lowerer| lowerer.do_loop(body, *test))?,
            StatementKind::Jump(index) => {
                let jump = self.body.jumps[*index];
                if let JumpKind::Return(operand) | JumpKind::Computed(operand) = jump.kind {
                    self.optional_expression(operand, false)?;
                }
                self.wrap(mark, jump.span, Op::Jump(*index));
            }
            StatementKind::Section(index, body) => {
                let lock = self.lock_type(self.body.sections[*index].lock)?;
                self.function.locks.insert(*index, lock);
                self.scoped(span.end, |lowerer| lowerer.statement(body))?;
                self.wrap(mark, span, Op::Section(*index));
            }
            StatementKind::Assembly => {
                self.leave_unread(span)?;
                self.wrap(mark, span, Op::Assembly);
            }
            StatementKind::LocalLabels => {}
            StatementKind::NestedFunction => return doubt(span.start, "nested function"),
        }
        Ok(Shape::Void.into())
    }

    fn items(&mut self, items: &[Statement], discarded: bool) -> Understood<Type> {
        let mut last = Shape::Void.into();
        // Clang looks past empty statements for the value.
        let has_value = items.iter().rposition(|item| item.span.len() > 1).filter(|_| !discarded);
        for (index, item) in items.iter().enumerate() {
            let (mark, temporaries) = (self.mark(), self.temporaries);
            let ty = self.statement_value(item, Some(index) != has_value)?;
            if Some(index) == has_value {
                last = ty;
            }
            if self.temporaries > temporaries {
                self.wrap(mark, item.span, Op::Item);
            }
        }
        Ok(last)
    }

    fn simple(&mut self, text: Span, discarded: bool) -> Understood<Type> {
        let tokens = self.tokens;
        if self.read(|reader| reader.starts_declaration(text.start)) {
            self.declaration(text)?;
        } else if !self.static_assertion(text)? {
            let expression = Span::new(attributes::skip(tokens, text.start), text.end);
            let first = tokens.word(expression.start);
            let is_known = self.local(false, first).is_some() || self.file.names.contains_key(first);
            if tokens.is_identifier(expression.start) && !is_known && tokens.word(expression.start + 1) != "("
            {
                // It may be a type whose own declaration was not read.
                return doubt(expression.start, UNREADABLE);
            }
            return self.optional_expression(expression, discarded);
        }
        Ok(Shape::Void.into())
    }

    fn case_labels(&mut self, labels: Span) -> Understood<()> {
        for label in self.tokens.split(labels, ":") {
            if let Some(keyword) = self.tokens.find(label, "case") {
                self.constant(Span::new(keyword + 1, label.end))?;
            }
        }
        Ok(())
    }

    fn conditional(&mut self, arms: &[(Span, Statement)], otherwise: Option<&Statement>) -> Understood<()> {
        for (index, (test, then)) in arms.iter().enumerate() {
            if index == 0 {
                self.full_expression(*test, false)?;
            } else {
                self.branch(*test, |lowerer| lowerer.full_expression(*test, false))?;
            }
            self.branch(then.span, |lowerer| lowerer.statement(then))?;
        }
        otherwise.map_or(Ok(()), |last| self.branch(last.span, |lowerer| lowerer.statement(last)))
    }

    fn for_loop(&mut self, span: Span, [first, test, step]: [Span; 3], body: &Statement) -> Understood<()> {
        self.scoped(span.end, |lowerer| {
            if !first.is_empty() {
                lowerer.simple(first, true)?;
            }
            lowerer.optional_expression(test, false)?;
            lowerer.branch(step, |lowerer| lowerer.optional_expression(step, true))?;
            lowerer.repeated(body)
        })
    }

    fn do_loop(&mut self, body: &Statement, test: Span) -> Understood<()> {
        if test.len() > 1 || self.tokens.bytes(test.start) != b"0" {
            self.repeated(body)?;
        } else if self.body.jumps_in(body.span).next().is_some() {
            self.branch(body.span, |lowerer| lowerer.statement(body))?;
        } else {
            self.statement(body)?;
        }
        self.full_expression(test, false).map(drop)
    }

    fn repeated(&mut self, body: &Statement) -> Understood<()> {
        let mark = self.mark();
        self.statement(body)?;
        self.wrap(mark, body.span, Op::Repeated);
        Ok(())
    }

    /// A lock is named, not read, but the section takes its address.
    fn lock_type(&mut self, lock: Span) -> Understood<Type> {
        self.or_irrevocable(lock, |lowerer| {
            let expression = lowerer.parse(lock)?;
            lowerer.pointer_or_object(&expression)
        })
    }

    fn optional_expression(&mut self, span: Span, discarded: bool) -> Understood<Type> {
        if span.is_empty() { Ok(Shape::Void.into()) } else { self.full_expression(span, discarded) }
    }

    pub(super) fn full_expression(&mut self, span: Span, discarded: bool) -> Understood<Type> {
        let mark = self.mark();
        let ty = self.or_irrevocable(span, |lowerer| lowerer.value_of(span))?;
        if let [Node { span: whole, op: Op::Store(_, store), .. }] = &mut self.nodes[mark..] {
            store.discarded = discarded && *whole == span;
        }
        Ok(ty)
    }

    /// An expression that is not understood costs a restart only when it is reached.
    fn or_irrevocable(
        &mut self,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Understood<Type>,
    ) -> Understood<Type> {
        let mark = self.mark();
        lower(self).or_else(|cause| {
            self.nodes.truncate(mark);
            self.leave_unread(span).map_err(|_| cause)?;
            self.wrap(mark, span, Op::Irrevocable(cause.reason));
            Ok(Type::default())
        })
    }

    /// Fails if the tokens could not stand in a clone as they are.
    fn leave_unread(&mut self, span: Span) -> Understood<()> {
        let tokens = self.tokens;
        let is_assembly = tokens.word(attributes::skip(tokens, span.start)) == "__asm__";
        let is_tied_to_function = |&at: &usize| match tokens.word(at) {
            "goto" => !is_assembly,
            word => {
                matches!(word, "return" | "break" | "continue" | "static" | "__builtin_va_start" | SECTION)
            }
        };
        if let Some(at) = span.indices().find(is_tied_to_function) {
            return doubt(at, UNREADABLE);
        }
        self.pin(span);
        Ok(())
    }
}
