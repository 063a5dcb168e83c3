//! Runs the code that checks a lock call's result, supposing that the call succeeds.
//!
//! It understands small constants and plain locals. At anything else, and so at anything with an
//! effect outside the function, it gives up with `None`.

use super::Subject;
use super::operation::LockCall;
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
    /// How often the call has been made.
    pub calls: usize,
    depth: usize,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    pub fn new(subject: &'e Subject<'e, 'a>, call: &'e LockCall<'a>, facts: Facts) -> Self {
        Self { subject, call, facts, calls: 0, depth: 0 }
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
        Some(self.expression(span)?.known()? != 0)
    }

    fn plain_local(&self, id: LocalId) -> Option<LocalId> {
        let local = &self.subject.function.locals[id];
        let is_plain = local.kind == LocalKind::Automatic && !local.escapes;
        (is_plain && matches!(local.ty.shape, Shape::Integer)).then_some(id)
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
        let order = self.expression(left)?.known()?.cmp(&self.comparand(right)?);
        Some(Value::truth(match tokens.word(at) {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            ">" => order.is_gt(),
            "<=" => order.is_le(),
            _ => order.is_ge(),
        }))
    }

    /// On the right of a comparison any decimal will do, such as an `errno` value.
    fn comparand(&mut self, span: Span) -> Option<i64> {
        let literal = str::from_utf8(self.subject.tokens.bytes(span.start)).ok().filter(|_| span.len() == 1);
        match literal.and_then(|digits| digits.parse::<i64>().ok()) {
            Some(number) => Some(number.min(2)),
            None => self.expression(span)?.known(),
        }
    }

    fn prefix(&mut self, span: Span) -> Option<Value> {
        let (tokens, first) = (self.subject.tokens, span.start);
        let rest = Span::new(tokens.after(first), span.end);
        if span == self.call.span {
            self.calls += 1;
            return Some(self.call.result.map_or(Value::Unknown, Value::Known));
        }
        let rest_is_group = tokens.word(rest.start) == "(" && tokens.group(rest.start) == rest;
        match tokens.word(first) {
            "!" => Some(Value::truth(!self.test(rest)?)),
            "-" => self.expression(rest).filter(|&value| value == Value::Known(0)),
            "__extension__" => self.expression(rest),
            "sizeof" if rest_is_group => Some(Value::Unknown),
            "__builtin_expect" if rest_is_group => {
                self.expression(*tokens.split(rest.inside(), ",").first()?)
            }
            "(" if rest.is_empty() => match self.subject.body.blocks.get(&(first + 1)) {
                Some(block) => (self.statement(block)? == Ending::Normal).then_some(Value::Unknown),
                None => self.expression(span.inside()),
            },
            "(" if is_simple_cast(self.subject, tokens.group(first).inside()) => self.expression(rest),
            _ if !rest.is_empty() => None,
            _ if tokens.kind(first) == Kind::Number => match tokens.bytes(first) {
                b"0" => Some(Value::Known(0)),
                b"1" => Some(Value::Known(1)),
                _ => Some(Value::Unknown),
            },
            "thrd_success" | "false" if !self.subject.function.mentions.contains_key(&first) => {
                Some(Value::Known(0))
            }
            _ => Some(
                self.facts.get(&self.local_at(first)?).map_or(Value::Unknown, |&known| Value::Known(known)),
            ),
        }
    }
}

fn is_simple_cast(subject: &Subject, name: Span) -> bool {
    let is_type_word = |at| matches!(subject.tokens.word(at), "void" | "_Bool" | "int" | "long" | "unsigned");
    !name.is_empty() && name.indices().all(is_type_word)
}
