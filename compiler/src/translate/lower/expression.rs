//! Operators: which of their operands are read, written or only named.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{Op, Part, Place, Root, Shape, Store, Type, Understood, doubt, flatten};
use crate::translate::lexer::Span;
use crate::translate::parse::{self, Expr, ExprKind};

/// What an expression is before its context has used it.
pub(super) enum Operand<'a> {
    Value(Type),
    Place(Place<'a>),
    /// A function; with its name, unless a pointer led to it.
    Function(Type, Option<&'a str>),
}

impl<'a> Operand<'a> {
    pub(super) fn whole(span: Span, ty: Type, root: Root) -> Self {
        if ty.is_function() {
            Self::Function(ty, None)
        } else if ty.is_void() {
            Self::Value(ty)
        } else {
            Self::Place(Place { span, ty, root, part: Part::Whole })
        }
    }

    fn ty(&self) -> &Type {
        match self {
            Self::Value(ty) | Self::Function(ty, _) | Self::Place(Place { ty, .. }) => ty,
        }
    }
}

const ASSIGNMENTS: &[&str] = &["=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="];
const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];
pub(super) const UNTYPED: &str = "expression whose type alcc cannot tell";

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn parse(&self, span: Span) -> Understood<Expr> {
        self.read(|reader| parse::expression(reader, span)).map_or_else(|| doubt(span.start, UNREADABLE), Ok)
    }

    pub(super) fn value_of(&mut self, span: Span) -> Understood<Type> {
        let expression = self.parse(span)?;
        self.value(&expression)
    }

    pub(super) fn value(&mut self, expression: &Expr) -> Understood<Type> {
        let mark = self.mark();
        let operand = self.operand(expression)?;
        Ok(self.convert(mark, operand))
    }

    /// An operand that runs after `guard`, if at all.
    pub(super) fn guarded(&mut self, guard: Span, operand: &Expr) -> Understood<Type> {
        self.function.guards.insert(operand.span.start, guard);
        self.branch(operand.span, |lowerer| lowerer.value(operand))
    }

    /// C's conversion to a value: an object is loaded, and an array or a function gives its address.
    pub(super) fn convert(&mut self, mark: usize, operand: Operand<'a>) -> Type {
        let ty = operand.ty().value();
        match operand {
            Operand::Place(place) if !place.ty.is_array() => self.access(mark, place.span, place, Op::Load),
            other => self.take_address(&other),
        }
        ty
    }

    fn take_address(&mut self, operand: &Operand<'a>) {
        match operand {
            Operand::Place(place) => self.escape(place.root),
            Operand::Function(_, Some(name)) if self.evaluating => self.function.addressed.push(name),
            _ => {}
        }
    }

    fn access(&mut self, mark: usize, span: Span, place: Place<'a>, op: impl FnOnce(Place<'a>) -> Op<'a>) {
        let qualifiers = self.file.all_qualifiers(&place.ty);
        let op = if qualifiers.volatile {
            Op::Irrevocable("volatile access")
        } else if qualifiers.atomic {
            Op::Irrevocable("atomic access")
        } else {
            op(place)
        };
        self.wrap(mark, span, op);
    }

    /// A pointer's value, or the address of a record: what a lock or a `va_list` may be given as.
    pub(super) fn pointer_or_object(&mut self, expression: &Expr) -> Understood<Type> {
        let mark = self.mark();
        Ok(match self.operand(expression)? {
            Operand::Place(place) if matches!(place.ty.shape, Shape::Record(_)) => {
                self.escape(place.root);
                place.ty
            }
            // Whether it is an object, and so a lock, is for the C compiler to say.
            Operand::Value(Type { shape: Shape::Record(_), .. }) => {
                return doubt(expression.span.start, UNTYPED);
            }
            other => self.convert(mark, other),
        })
    }

    /// The type of an expression that runs only if `is_evaluated` says so of that type.
    pub(super) fn type_of_expression(
        &mut self,
        expression: &Expr,
        is_evaluated: fn(&Type) -> bool,
    ) -> Understood<Type> {
        let (mark, values) = (self.mark(), self.run_time_values);
        let outer = std::mem::replace(&mut self.evaluating, false);
        let operand = self.operand(expression);
        self.evaluating = outer;
        let ty = operand?.ty().clone();
        if !is_evaluated(&ty) {
            self.nodes.truncate(mark);
            self.run_time_values = values;
        } else if flatten(&self.nodes[mark..]).iter().any(|node| !matches!(node.op, Op::Load(_))) {
            return doubt(expression.span.start, "side effect in the operand of sizeof or typeof");
        }
        Ok(ty)
    }

    pub(super) fn operand(&mut self, expression: &Expr) -> Understood<Operand<'a>> {
        let span = expression.span;
        let ty = match &expression.kind {
            ExprKind::Operand => return self.primary(span),
            ExprKind::Prefix(operator, operand) => return self.prefix(span, *operator, operand),
            ExprKind::Member(base, operator) => return self.member(span, base, *operator),
            ExprKind::Index(base, index) => return self.subscript(span, base, index),
            ExprKind::Postfix(operand, operator) => self.store(span, operand, *operator, None)?,
            ExprKind::Call(callee, list, arguments) => self.call(span, callee, *list, arguments)?,
            ExprKind::Binary(left, operator, right) => self.binary(span, left, *operator, right)?,
            ExprKind::Cast(name, operand) => {
                let ty = self.type_name(*name)?;
                self.value(operand)?;
                ty.value()
            }
            ExprKind::Conditional(operands) => {
                let [test, then, otherwise] = &**operands;
                let mut first = self.value(test)?;
                if !then.span.is_empty() {
                    first = self.guarded(test.span, then)?;
                }
                first.common(&self.guarded(test.span, otherwise)?)
            }
            ExprKind::Comma(parts) => parts.iter().try_fold(Type::default(), |_, part| self.value(part))?,
        };
        Ok(Operand::Value(ty))
    }

    fn prefix(&mut self, span: Span, operator: usize, operand: &Expr) -> Understood<Operand<'a>> {
        let ty = match self.tokens.word(operator) {
            "__extension__" => return self.operand(operand),
            "*" => {
                let (ty, root) = self.follow(operand)?;
                return Ok(Operand::whole(span, ty, root));
            }
            "__real__" | "__imag__" => match self.operand(operand)? {
                Operand::Place(place) if matches!(place.ty.shape, Shape::Number) => {
                    return Ok(Operand::Place(Place { span, ..place }));
                }
                Operand::Value(ty) => ty,
                _ => return doubt(operator, UNTYPED),
            },
            "&" => {
                let operand = self.object(operand)?;
                self.take_address(&operand);
                if matches!(operand, Operand::Value(ref ty) if !ty.is_void()) {
                    return doubt(operator, UNTYPED);
                }
                operand.ty().clone().pointer()
            }
            "++" | "--" => self.store(span, operand, operator, None)?,
            "sizeof" => {
                let is_variable_array = |ty: &Type| ty.variable && ty.is_array();
                let ty = self.type_of_expression(operand, is_variable_array)?;
                self.run_time_values += usize::from(is_variable_array(&ty));
                Shape::Integer.into()
            }
            "_Alignof" => self.type_of_expression(operand, |_| false).and(Ok(Shape::Integer.into()))?,
            "!" => self.value(operand).and(Ok(Shape::Integer.into()))?,
            _ => self.value(operand)?,
        };
        Ok(Operand::Value(ty))
    }

    /// What `*pointer` is. An element of an array stays within the array's own root.
    fn follow(&mut self, pointer: &Expr) -> Understood<(Type, Root)> {
        let mark = self.mark();
        let operand = self.operand(pointer)?;
        self.follow_operand(mark, operand).map_or_else(|| doubt(pointer.span.start, UNTYPED), Ok)
    }

    fn follow_operand(&mut self, mark: usize, operand: Operand<'a>) -> Option<(Type, Root)> {
        match operand {
            Operand::Place(place) if place.ty.is_array() => Some((place.ty.target()?, place.root)),
            other => Some((self.convert(mark, other).target()?, Root::Pointer)),
        }
    }

    fn subscript(&mut self, span: Span, base: &Expr, index: &Expr) -> Understood<Operand<'a>> {
        let mark = self.mark();
        let element = match self.operand(base)? {
            Operand::Place(vector) if matches!(vector.ty.shape, Shape::Vector) => {
                self.value(index)?;
                let ty = Type::from(Shape::Number).qualified(vector.ty.qualifiers);
                let part = Part::Lane { open: self.tokens.partner(span.end - 1) };
                return Ok(Operand::Place(Place { span, ty, root: vector.root, part }));
            }
            Operand::Value(Type { shape: Shape::Vector, .. }) => {
                return self.value(index).and(Ok(Operand::Value(Shape::Number.into())));
            }
            base => self.follow_operand(mark, base),
        };
        let (ty, root) = match element {
            Some(element) => self.value(index).and(Ok(element))?,
            None => self.follow(index)?,
        };
        Ok(Operand::whole(span, ty, root))
    }

    fn member(&mut self, span: Span, base: &Expr, operator: usize) -> Understood<Operand<'a>> {
        let mark = self.mark();
        let (ty, root) = match self.tokens.word(operator) {
            "->" => self.follow(base)?,
            _ => match self.object(base)? {
                Operand::Place(place) => (place.ty, place.root),
                value => (value.ty().clone(), self.temporary(mark, base.span, None)),
            },
        };
        let name = self.tokens.word(operator + 1);
        let Some(record) = self.file.record(&ty) else { return doubt(operator, UNTYPED) };
        if record.is_reordered {
            return doubt(operator, "member with a byte order of its own");
        }
        let Some(member) = record.members.iter().find(|member| member.name == name) else {
            return doubt(operator, UNTYPED);
        };
        let part = member.bits.map_or(Part::Whole, |field| Part::Bits { operator, field });
        Ok(Operand::Place(Place { span, ty: member.ty.clone().qualified(ty.qualifiers), root, part }))
    }

    pub(super) fn temporary(&mut self, mark: usize, span: Span, literal: Option<(Span, Type)>) -> Root {
        self.wrap(mark, span, Op::Temporary(literal));
        self.temporaries += 1;
        Root::Temporary(span.start)
    }

    fn binary(&mut self, span: Span, left: &Expr, operator: usize, right: &Expr) -> Understood<Type> {
        let word = self.tokens.word(operator);
        if ASSIGNMENTS.contains(&word) {
            return self.store(span, left, operator, Some(right));
        }
        let first = self.value(left)?;
        if matches!(word, "&&" | "||") {
            return self.guarded(left.span, right).and(Ok(Shape::Integer.into()));
        }
        let second = self.value(right)?;
        Ok(match (&first.shape, &second.shape) {
            (Shape::Vector, _) | (_, Shape::Vector) => Shape::Vector.into(),
            (Shape::Unknown, Shape::Unknown) => Type::default(),
            (Shape::Pointer(_), Shape::Pointer(_)) => Shape::Integer.into(),
            _ if COMPARISONS.contains(&word) => Shape::Integer.into(),
            (Shape::Pointer(_), Shape::Unknown) if word == "-" => Type::default(),
            _ => first.common(&second),
        })
    }

    fn store(
        &mut self,
        span: Span,
        target: &Expr,
        operator: usize,
        value: Option<&Expr>,
    ) -> Understood<Type> {
        let mark = self.mark();
        let Operand::Place(place) = self.object(target)? else { return doubt(operator, UNTYPED) };
        let value_mark = self.mark();
        let value_type = value.map(|value| self.value(value)).transpose()?;
        let value_nodes = &self.nodes[value_mark..];
        let has_effects = flatten(value_nodes)
            .iter()
            .any(|it| matches!(it.op, Op::Store(..) | Op::Call(_) | Op::Builtin(_)));
        // C leaves the order open. Both compilers start with the value, but GCC works out the place
        // before a call whose result goes straight into it.
        let is_plain_call = self.tokens.word(operator) == "="
            && value.is_some_and(|value| matches!(value.kind, ExprKind::Call(..)))
            && value_type.is_some_and(|ty| ty.resembles(&place.ty));
        let store = Store {
            operator,
            value: value.map_or(Span::default(), |_| Span::new(operator + 1, span.end)),
            value_first: has_effects && (self.options.clang || !is_plain_call),
            discarded: false,
        };
        if let Root::Local(id) = place.root {
            self.function.locals[id].is_stored = true;
        }
        let ty = place.ty.value();
        self.access(mark, span, place, |place| Op::Store(place, store));
        Ok(ty)
    }
}
