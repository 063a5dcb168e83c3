//! The builtins that are no ordinary calls: they take types, skip operands, or work on the frame.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{Builtin, Call, Op, Shape, Type, Understood, doubt};
use crate::translate::lexer::Span;
use crate::translate::parse::Expr;
use alcc_runtime_c::library::{Treatment, treatment};

impl<'a> Lowerer<'_, 'a> {
    /// A form that has a type name among its operands.
    pub(super) fn special_form(&mut self, span: Span, operands: &[Span]) -> Understood<Type> {
        let (tokens, mark) = (self.tokens, self.mark());
        match (tokens.word(span.start), operands) {
            ("__builtin_va_arg", &[list, type_name]) => {
                self.argument_list(list)?;
                let ty = self.type_name(type_name)?;
                self.wrap(mark, span, Op::Builtin(Builtin::VaArg { list, type_name }));
                Ok(ty.value())
            }
            ("__builtin_offsetof", &[name, member]) => {
                self.type_name(name)?;
                for open in tokens.outermost(member).filter(|&at| tokens.word(at) == "[") {
                    self.value_of(tokens.group(open).inside())?;
                }
                Ok(Shape::Integer.into())
            }
            ("__builtin_convertvector", &[value, name]) | ("__builtin_bit_cast", &[name, value]) => {
                self.value_of(value)?;
                self.type_name(name)
            }
            ("__builtin_types_compatible_p", &[first, second]) => self.inspect(&[first, second]),
            ("__builtin_has_attribute", &[first, _]) => self.inspect(&[first]),
            _ => doubt(span.start, UNREADABLE),
        }
    }

    /// Operands that the compiler only looks at.
    fn inspect(&mut self, operands: &[Span]) -> Understood<Type> {
        for &operand in operands {
            self.unevaluated(|lowerer| lowerer.type_of(operand))?;
        }
        Ok(Shape::Integer.into())
    }

    fn argument_list(&mut self, list: Span) -> Understood<Type> {
        let expression = self.parse(list)?;
        self.pointer_or_object(&expression)
    }

    /// Gives `None` if the name is that of no such builtin.
    pub(super) fn builtin(
        &mut self,
        span: Span,
        name: &str,
        list: Span,
        arguments: &[Expr],
    ) -> Understood<Option<Type>> {
        let (mark, operands) = (self.mark(), self.tokens.split(list, ","));
        let Some(name) = name.strip_prefix("__builtin_").or((name == "alloca").then_some(name)) else {
            return Ok(None);
        };
        let (builtin, ty) = match (name, &operands[..]) {
            ("constant_p" | "classify_type" | "object_size" | "dynamic_object_size" | "assume", _) => {
                return self.inspect(&operands).map(Some);
            }
            ("va_arg_pack" | "va_arg_pack_len" | "LINE", _) => return Ok(Some(Shape::Integer.into())),
            // It does nothing on either processor.
            ("va_end", &[list]) => return self.argument_list(list).and(Ok(Some(Shape::Void.into()))),
            ("tgmath", _) => return self.generic_math(span, list, &operands).map(Some),
            ("va_start" | "c23_va_start", &[list, ref rest @ ..]) => {
                self.argument_list(list)?;
                self.inspect(rest)?;
                let last_parameter = rest.first().copied().unwrap_or_default();
                (Builtin::VaStart { list, last_parameter }, Shape::Void.into())
            }
            ("va_copy", &[list, source]) => {
                self.argument_list(list)?;
                self.argument_list(source)?;
                (Builtin::VaCopy { list, source }, Shape::Void.into())
            }
            ("alloca" | "alloca_with_align" | "alloca_with_align_and_max", &[size, ref rest @ ..]) => {
                self.values(arguments)?;
                (
                    Builtin::Alloca { size, alignment: rest.first().copied() },
                    Type::from(Shape::Void).pointer(),
                )
            }
            (_, &[.., output]) if stores_result(name) => {
                self.values(arguments)?;
                (Builtin::Overflow { output }, Shape::Integer.into())
            }
            _ => return Ok(None),
        };
        self.wrap(mark, span, Op::Builtin(builtin));
        Ok(Some(ty))
    }

    fn values(&mut self, arguments: &[Expr]) -> Understood<()> {
        arguments.iter().try_for_each(|argument| self.value(argument).map(drop))
    }

    /// `__builtin_tgmath(sinf, sin, sinl, x)`: the candidates become part of the callee.
    fn generic_math(&mut self, span: Span, list: Span, operands: &[Span]) -> Understood<Type> {
        let mark = self.mark();
        let is_function = |it: &&Span| {
            let word = self.tokens.word(it.start);
            let is_library = self.file.names.get(word).is_some_and(|global| global.is_system);
            let takes_no_pointer = matches!(treatment(word), Some(Treatment::Direct | Treatment::SetsErrno));
            it.len() == 1 && self.local(false, word).is_none() && is_library && takes_no_pointer
        };
        let arguments = operands[operands.iter().take_while(is_function).count()..].to_vec();
        let Some(first) = arguments.first().filter(|first| first.start > list.start) else {
            return doubt(span.start, "type-generic call");
        };
        let (name, callee) = (Some(self.tokens.word(list.start)), Span::new(span.start, first.start));
        for &argument in &arguments {
            self.value_of(argument)?;
        }
        self.wrap(mark, span, Op::Call(Call { name, callee, arguments, result: Shape::Number.into() }));
        Ok(Shape::Number.into())
    }
}

/// `add_overflow`, `smull_overflow`, `addcl` and their like.
fn stores_result(name: &str) -> bool {
    name.ends_with("_overflow") || matches!(name.trim_end_matches(['l', 'b', 's']), "addc" | "subc")
}
