//! Calls of functions, by name and through pointers.

use super::Lowerer;
use super::expression::Operand;
use crate::translate::form::{Call, Op, Shape, Type, Understood, doubt};
use crate::translate::lexer::Span;
use crate::translate::parse::{Expr, ExprKind};

impl<'a> Lowerer<'_, 'a> {
    /// `list` is what is between the parentheses.
    pub(super) fn call(
        &mut self,
        span: Span,
        callee: &Expr,
        list: Span,
        arguments: &[Expr],
    ) -> Understood<Type> {
        let (tokens, mark) = (self.tokens, self.mark());
        let word = tokens.word(callee.span.start);
        let is_name = matches!(callee.kind, ExprKind::Operand) && callee.span.len() == 1;
        let global = self.file.names.get(word).filter(|global| global.token < span.start);
        let is_undeclared = is_name && self.local(false, word).is_none() && global.is_none();
        let is_alloca =
            is_name && word == "alloca" && global.is_some_and(|global| global.definition.is_none());
        if (is_undeclared || is_alloca)
            && let Some(ty) = self.builtin(span, word, list, arguments)?
        {
            return Ok(ty);
        }
        let (name, mut result) = if is_undeclared {
            (Some(word), Type::default())
        } else {
            let (name, pointer) = match self.operand(callee)? {
                Operand::Function(ty, name @ Some(_)) => (name, ty.pointer()),
                other => (None, self.convert(mark, other)),
            };
            let Some(Shape::Function(result)) = pointer.target().map(|target| target.shape) else {
                return doubt(span.start, "call through a pointer whose type alcc cannot tell");
            };
            (name, result.value())
        };
        let types = arguments.iter().map(|argument| self.value(argument)).collect::<Understood<Vec<_>>>()?;
        if is_undeclared {
            result = self.undeclared_result(word, &types);
            if is_vector_arithmetic(word, &types) {
                return Ok(result);
            }
        }
        let callee = Span::new(span.start, list.start - 1);
        let call = Call { name, callee, arguments: tokens.split(list, ","), result: result.clone() };
        self.wrap(mark, span, Op::Call(call));
        Ok(result)
    }

    /// Builtins have no declaration, but many have that of the function that they stand for.
    fn undeclared_result(&self, name: &str, arguments: &[Type]) -> Type {
        let first = arguments.first().cloned().unwrap_or_default();
        let Some(builtin) = name.strip_prefix("__builtin_") else {
            let gives_object =
                ["load", "exchange", "fetch", "swap", "test_and_set"].iter().any(|it| name.contains(it));
            let is_atomic = ["__atomic_", "__sync_", "__c11_atomic_"].iter().any(|it| name.starts_with(it));
            let is_test = name.contains("compare_exchange")
                || name.contains("bool")
                || name.starts_with("__atomic_test");
            let object = first.target().filter(|_| is_atomic && gives_object && !is_test);
            return object.map_or_else(Type::default, |object| object.value());
        };
        let plain = builtin.trim_start_matches('_').trim_end_matches("_chk");
        match (builtin, self.file.names.get(plain).filter(|global| global.is_system).map(|it| &it.ty.shape)) {
            (_, Some(Shape::Function(result))) => result.value(),
            ("expect" | "expect_with_probability", _) => Shape::Integer.into(),
            ("strchr" | "strrchr" | "strstr" | "strpbrk" | "strdup", _) => {
                Type::from(Shape::Integer).pointer()
            }
            ("shuffle" | "shufflevector", _) => Shape::Vector.into(),
            _ => Type::default(),
        }
    }
}

/// Whether this builtin is an instruction on vectors that are in registers.
fn is_vector_arithmetic(name: &str, arguments: &[Type]) -> bool {
    const FAMILIES: &[&str] = &["ia32_", "aarch64_", "neon_", "shuffle", "elementwise_", "reduce_"];
    let is_vector = |ty: &Type| matches!(ty.shape, Shape::Vector);
    name.strip_prefix("__builtin_").is_some_and(|rest| FAMILIES.iter().any(|family| rest.starts_with(family)))
        && arguments.iter().any(is_vector)
        && arguments.iter().all(|ty| is_vector(ty) || matches!(ty.shape, Shape::Integer | Shape::Number))
}
