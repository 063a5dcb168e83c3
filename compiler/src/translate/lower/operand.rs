//! The operands that hold no operator: names, literals and statement expressions.

use super::expression::Operand;
use super::{Lowerer, UNREADABLE};
use crate::translate::form::{GlobalKind, LocalKind, Op, Root, Shape, Type, Understood, doubt};
use crate::translate::lexer::{Kind, Span};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn primary(&mut self, span: Span) -> Understood<Operand<'a>> {
        let (tokens, first) = (self.tokens, span.start);
        let ty = match (tokens.kind(first), tokens.word(first)) {
            (Kind::Identifier, _) if span.len() == 1 => return self.name(first),
            (Kind::String, _) => return Ok(string(span)),
            (Kind::Number, _) => {
                if is_integer(tokens.bytes(first)) { Shape::Integer } else { Shape::Number }.into()
            }
            (Kind::Character, _) => Shape::Integer.into(),
            (_, "&&") => Type::from(Shape::Void).pointer(),
            (_, "(") if tokens.word(first + 1) == "{" => {
                let Some(block) = self.body.blocks.get(&(first + 1)) else { return doubt(first, UNREADABLE) };
                self.run_time_values += 1;
                self.statement_value(block, false)?
            }
            (_, "(") => return self.compound_literal(span),
            (_, "sizeof") => {
                // A bound that does not bear on the size need not be evaluated.
                self.function.guards.entry(first).or_default();
                let ty = self.branch(span, |lowerer| lowerer.type_name(tokens.group(first + 1).inside()))?;
                self.run_time_values += usize::from(ty.variable);
                Shape::Integer.into()
            }
            (_, "_Alignof") => {
                self.unevaluated(|lowerer| lowerer.type_name(tokens.group(first + 1).inside()))?;
                Shape::Integer.into()
            }
            _ => match self.arms(span)? {
                Some(arms) => self.selected_value(&arms)?,
                None => self.special_form(span, &tokens.split(tokens.group(first + 1).inside(), ","))?,
            },
        };
        Ok(Operand::Value(ty))
    }

    fn name(&mut self, token: usize) -> Understood<Operand<'a>> {
        let (span, name) = (Span::token(token), self.tokens.word(token));
        let (ty, root) = match (self.mention(false, token), self.file.names.get(name)) {
            (Some(id), _) => match &self.function.locals[id] {
                local if local.is_variable() => (local.ty.clone(), Root::Local(id)),
                local if local.kind == LocalKind::Extern => (local.ty.clone(), Root::Global),
                local => return Ok(Operand::Value(local.ty.clone())),
            },
            (None, Some(global)) if global.kind == GlobalKind::Enumerator => {
                return Ok(Operand::Value(global.ty.clone()));
            }
            (None, Some(global)) => {
                // Another file may define, and write, what this one only declares `const`.
                let is_defined = global.is_static || global.definition.is_some() && !global.is_weak;
                (
                    global.ty.clone(),
                    if is_defined && global.ty.is_constant() { Root::Constant } else { Root::Global },
                )
            }
            (None, None) => return self.predefined_name(token),
        };
        Ok(if ty.is_function() { Operand::Function(ty, Some(name)) } else { Operand::whole(span, ty, root) })
    }

    fn predefined_name(&mut self, token: usize) -> Understood<Operand<'a>> {
        match self.tokens.word(token) {
            // Clang's holds the whole signature, which a clone cannot spell.
            "__PRETTY_FUNCTION__" if self.options.clang => {
                self.wrap(self.mark(), Span::token(token), Op::Irrevocable("use of __PRETTY_FUNCTION__"));
                Ok(Operand::Value(Type::from(Shape::Integer).pointer()))
            }
            "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__" => {
                self.function.own_name.push(token);
                Ok(string(Span::token(token)))
            }
            _ => doubt(token, UNREADABLE),
        }
    }

    fn compound_literal(&mut self, span: Span) -> Understood<Operand<'a>> {
        let (mark, name) = (self.mark(), self.tokens.group(span.start));
        if self.tokens.find(name.inside(), "static").is_some() {
            return doubt(span.start, "static compound literal");
        }
        let ty = self.type_name(name.inside())?;
        self.initializer(Span::new(name.end, span.end))?;
        let root = self.temporary(mark, span, Some((name.inside(), ty.clone())));
        Ok(Operand::whole(span, ty, root))
    }
}

fn string<'a>(span: Span) -> Operand<'a> {
    Operand::whole(span, Type::from(Shape::Integer).array(), Root::Constant)
}

fn is_integer(number: &[u8]) -> bool {
    let (digits, is_digit): (_, fn(&u8) -> bool) = match number {
        [b'0', b'x' | b'X' | b'b' | b'B', rest @ ..] => (rest, u8::is_ascii_hexdigit),
        _ => (number, u8::is_ascii_digit),
    };
    digits.iter().all(|byte| is_digit(byte) || b"uUlL'".contains(byte))
}
