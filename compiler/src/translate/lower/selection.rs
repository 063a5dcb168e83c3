//! `_Generic` and `__builtin_choose_expr`. The C compiler makes the choice, so each arm is lowered by
//! itself, and the result has a type only as far as they agree.

use super::expression::{Operand, UNTYPED};
use super::{Lowerer, UNREADABLE};
use crate::translate::form::{Part, Place, Root, Shape, Type, Understood, doubt};
use crate::translate::lexer::Span;
use crate::translate::parse::{Expr, ExprKind};

impl<'a> Lowerer<'_, 'a> {
    /// Gives `None` if the operand is no selection.
    pub(super) fn arms(&mut self, operand: Span) -> Understood<Option<Vec<Expr>>> {
        let (tokens, keyword) = (self.tokens, self.tokens.word(operand.start));
        if !matches!(keyword, "_Generic" | "__builtin_choose_expr") {
            return Ok(None);
        }
        let [selector, ref arms @ ..] = tokens.split(tokens.group(operand.start + 1).inside(), ",")[..]
        else {
            return doubt(operand.start, UNREADABLE);
        };
        self.unevaluated(|lowerer| lowerer.type_of(selector))?;
        let arms = arms.iter().map(|&arm| {
            let expression = if keyword == "_Generic" { self.association(arm)? } else { arm };
            self.parse(expression)
        });
        arms.collect::<Understood<_>>().map(Some)
    }

    /// Reads the type of `type: expression`, and gives the expression.
    fn association(&mut self, association: Span) -> Understood<Span> {
        let Some(colon) = self.tokens.find(association, ":") else {
            return doubt(association.start, UNREADABLE);
        };
        if self.tokens.word(association.start) != "default" {
            self.unevaluated(|lowerer| lowerer.type_name(Span::new(association.start, colon)))?;
        }
        Ok(Span::new(colon + 1, association.end))
    }

    pub(super) fn selected_value(&mut self, arms: &[Expr]) -> Understood<Type> {
        let types = arms.iter().map(|arm| self.guarded(Span::default(), arm));
        Ok(agreed(types.collect::<Understood<_>>()?))
    }

    /// An operand that is stored to, or whose address or member is taken. A selection then stands for
    /// the chosen object itself, as if a pointer had led to it.
    pub(super) fn object(&mut self, expression: &Expr) -> Understood<Operand<'a>> {
        let span = expression.span;
        let arms = match &expression.kind {
            ExprKind::Prefix(at, operand) if self.tokens.word(*at) == "__extension__" => {
                return self.object(operand);
            }
            ExprKind::Operand => self.arms(span)?,
            _ => None,
        };
        let Some(arms) = arms else { return self.operand(expression) };
        let (mut objects, mut values) = (Vec::new(), Vec::new());
        for arm in &arms {
            self.function.guards.insert(arm.span.start, Span::default());
            match self.branch(arm.span, |lowerer| lowerer.object(arm))? {
                Operand::Place(Place { ty, root, part: Part::Whole, .. }) if !ty.is_array() => {
                    self.escape(root);
                    objects.push(ty);
                }
                Operand::Value(ty) => values.push(ty),
                _ => return doubt(arm.span.start, UNTYPED),
            }
        }
        if objects.is_empty() {
            return Ok(Operand::Value(agreed(values)));
        }
        let qualifiers = objects.iter().fold(Default::default(), |all, ty| ty.qualifiers.union(all));
        let ty = agreed(objects).qualified(qualifiers);
        if !values.is_empty() || matches!(ty.shape, Shape::Unknown) {
            return doubt(span.start, UNTYPED);
        }
        Ok(Operand::whole(span, ty, Root::Pointer))
    }
}

fn agreed(types: Vec<Type>) -> Type {
    let is_arithmetic = |ty: &Type| matches!(ty.shape, Shape::Integer | Shape::Number);
    let is_callable = |ty: &Type| ty.target().is_some_and(|target| target.is_function());
    let agree = |first: Type, second: Type| {
        if first.resembles(&second) || is_arithmetic(&first) && is_arithmetic(&second) {
            first.common(&second)
        } else if is_callable(&first) && is_callable(&second) {
            Type::from(Shape::Function(Type::default().into())).pointer()
        } else {
            Type::default()
        }
    };
    types.into_iter().reduce(agree).unwrap_or_default()
}
