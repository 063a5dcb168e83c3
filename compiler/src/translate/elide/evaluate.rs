//! Runs the code that checks a lock call's result, supposing that the call succeeds.
//!
//! It understands small constants and plain locals. At anything else, and so at anything with an
//! effect outside the function, it gives up with `None`.

use super::guess::Guess;
use super::operation::LockCall;
use super::{Subject, constant};
use crate::translate::form::{LocalId, LocalKind, Shape};
use crate::translate::lexer::{Kind, Span};
use crate::translate::outline::{JumpKind, Statement, StatementKind};
use std::collections::BTreeMap;

/// Deeper expressions are not checks of a result.
const MOST_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    /// 0 or 1, which every conversion preserves.
    Known(i64),
    Unknown,
}

impl Value {
    fn truth(holds: bool) -> Self {
        Self::Known(holds.into())
    }

    pub fn known(self) -> Option<i64> {
        match self {
            Self::Known(value) => Some(value),
            Self::Unknown => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Normal,
    Return(Value),
}

/// The locals whose values are known.
pub type Facts = BTreeMap<LocalId, i64>;

pub struct Evaluator<'e, 'a> {
    subject: &'e Subject<'e, 'a>,
    call: &'e LockCall<'a>,
    pub facts: Facts,
    pub guesses: &'e [Guess],
    /// How often the call has been made.
    pub calls: usize,
    depth: usize,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    pub fn new(subject: &'e Subject<'e, 'a>, call: &'e LockCall<'a>, facts: Facts) -> Self {
        Self { subject, call, facts, guesses: &[], calls: 0, depth: 0 }
    }

    pub fn statement(&mut self, statement: &Statement) -> Option<Ending> {
        match &statement.kind {
            StatementKind::Block(items) => {
                let mut endings = items.iter().map(|item| self.statement(item));
                endings.find(|&ending| ending != Some(Ending::Normal)).unwrap_or(Some(Ending::Normal))
            }
            StatementKind::Simple(text) => self.simple(*text).map(|_| Ending::Normal),
            StatementKind::If(arms, otherwise) => {
                for (test, then) in arms {
                    if self.test(*test)? {
                        return self.statement(then);
                    }
                }
                otherwise.as_ref().map_or(Some(Ending::Normal), |last| self.statement(last))
            }
            StatementKind::Do(body, test) => {
                let ending = self.statement(body)?;
                (ending != Ending::Normal || !self.test(*test)?).then_some(ending)
            }
            StatementKind::Jump(index) => match self.subject.body.jumps[*index].kind {
                JumpKind::Return(operand) => self.expression(operand).map(Ending::Return),
                _ => None,
            },
            _ => None,
        }
    }

    /// An expression or a declaration.
    pub fn simple(&mut self, text: Span) -> Option<Value> {
        let function = self.subject.function;
        let mut declared =
            function.declared_in(text).filter(|(_, local)| local.scope_end > text.end).peekable();
        if declared.peek().is_none() {
            return self.expression(text);
        }
        for (id, local) in declared {
            let initializer = local.declarator()?.1.initializer;
            let value = initializer.map_or(Some(Value::Unknown), |value| self.expression(value))?;
            self.assign(id, value)?;
        }
        Some(Value::Unknown)
    }

    fn test(&mut self, span: Span) -> Option<bool> {
        // The message in `assert(error == 0 && "locked")`.
        let is_message =
            !span.is_empty() && span.indices().all(|at| self.subject.tokens.kind(at) == Kind::String);
        Some(is_message || self.expression(span)?.known()? != 0)
    }

    fn plain_local(&self, id: LocalId) -> Option<LocalId> {
        let local = &self.subject.function.locals[id];
        let is_plain = matches!(local.kind, LocalKind::Automatic | LocalKind::Parameter) && !local.escapes;
        (is_plain && matches!(local.ty.shape, Shape::Integer | Shape::Pointer(_)) && !local.ty.variable)
            .then_some(id)
    }

    fn local_at(&self, token: usize) -> Option<LocalId> {
        self.plain_local(*self.subject.function.mentions.get(&token)?)
    }

    fn assign(&mut self, id: LocalId, value: Value) -> Option<Value> {
        match (self.plain_local(id)?, value) {
            (id, Value::Known(known)) => self.facts.insert(id, known),
            (id, Value::Unknown) => self.facts.remove(&id),
        };
        Some(value)
    }

    fn expression(&mut self, span: Span) -> Option<Value> {
        let spelling = |span: Span| span.indices().map(|at| self.subject.tokens.bytes(at));
        if let Some(&(_, value)) = self.guesses.iter().find(|(guess, _)| spelling(*guess).eq(spelling(span)))
        {
            return Some(Value::Known(value));
        }
        self.depth += 1;
        let value = if self.depth > MOST_DEPTH { None } else { self.infix(span) };
        self.depth -= 1;
        value
    }

    fn infix(&mut self, span: Span) -> Option<Value> {
        let tokens = self.subject.tokens;
        let sides = |at: usize| (Span::new(span.start, at), Span::new(at + 1, span.end));
        let last_of =
            |words: &[&str]| tokens.outermost(span).filter(|&at| words.contains(&tokens.word(at))).last();
        if span.is_empty() {
            return Some(Value::Unknown);
        }
        if let parts @ [_, _, ..] = &tokens.split(span, ",")[..] {
            return parts.iter().try_fold(Value::Unknown, |_, &part| self.expression(part));
        }
        if tokens.word(span.start + 1) == "=" && span.len() > 2 {
            let value = self.expression(sides(span.start + 1).1)?;
            return self.assign(self.local_at(span.start)?, value);
        }
        if let Some((test, arms)) = tokens.find(span, "?").map(sides) {
            let [then, otherwise] = tokens.split(arms, ":")[..] else { return None };
            let chosen = if self.test(test)? { then } else { otherwise };
            return self.expression(chosen);
        }
        for (operator, decisive) in [("||", true), ("&&", false)] {
            if let Some((left, right)) = last_of(&[operator]).map(sides) {
                let holds = if self.test(left)? == decisive { decisive } else { self.test(right)? };
                return Some(Value::truth(holds));
            }
        }
        let Some(at) = last_of(&["==", "!="]).or_else(|| last_of(&["<", ">", "<=", ">="])) else {
            return self.prefix(span);
        };
        let (left, right) = sides(at);
        let (left, right) = (self.comparand(left)?, self.comparand(right)?);
        let order = left.cmp(&right);
        Some(Value::truth(match tokens.word(at) {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            // The other side may be unsigned.
            _ if left.min(right) < 0 => return None,
            "<" => order.is_lt(),
            ">" => order.is_gt(),
            "<=" => order.is_le(),
            _ => order.is_ge(),
        }))
    }

    /// In a comparison any constant will do, such as an `errno` value.
    fn comparand(&mut self, span: Span) -> Option<i64> {
        constant::value(self.subject, span).or_else(|| self.expression(span)?.known())
    }

    fn prefix(&mut self, span: Span) -> Option<Value> {
        let (tokens, first) = (self.subject.tokens, span.start);
        let rest = Span::new(tokens.after(first), span.end);
        if span == self.call.span {
            self.calls += 1;
            return Some(self.call.result.map_or(Value::Unknown, Value::Known));
        }
        if let Some(value) = constant::value(self.subject, span) {
            return Some(if matches!(value, 0 | 1) { Value::Known(value) } else { Value::Unknown });
        }
        let rest_is_group = tokens.word(rest.start) == "(" && tokens.group(rest.start) == rest;
        match tokens.word(first) {
            "!" => Some(Value::truth(!self.test(rest)?)),
            "-" => self.expression(rest).filter(|&value| value == Value::Known(0)),
            "__extension__" => self.expression(rest),
            // The bound of a variable-length array is evaluated.
            "sizeof" if rest_is_group => {
                self.subject.function.nodes_in(span).next().is_none().then_some(Value::Unknown)
            }
            "__builtin_expect" if rest_is_group => {
                self.expression(*tokens.split(rest.inside(), ",").first()?)
            }
            "(" if rest.is_empty() => match self.subject.body.blocks.get(&(first + 1)) {
                Some(block) => (self.statement(block)? == Ending::Normal).then_some(Value::Unknown),
                None => self.expression(span.inside()),
            },
            "(" if is_simple_cast(self.subject, tokens.group(first).inside()) => self.expression(rest),
            _ if !rest.is_empty() => None,
            _ if tokens.kind(first) == Kind::Number => Some(Value::Unknown),
            _ => Some(
                self.facts.get(&self.local_at(first)?).map_or(Value::Unknown, |&known| Value::Known(known)),
            ),
        }
    }
}

fn is_simple_cast(subject: &Subject, name: Span) -> bool {
    let is_type_word = |at| match subject.tokens.word(at) {
        "void" | "_Bool" | "int" | "long" | "unsigned" => true,
        word => subject.file.is_typedef(word) && !subject.function.mentions.contains_key(&at),
    };
    !name.is_empty() && name.indices().all(is_type_word)
}
