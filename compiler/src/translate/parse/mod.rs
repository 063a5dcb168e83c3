//! From the tokens of an expression to its tree. Only this module knows lang-c.

mod mask;

use super::lexer::{Span, Tokens};
use super::outline::Reader;
use lang_c::ast::{self, Expression};
use lang_c::driver::{Config, Flavor, parse_preprocessed};
use mask::View;

/// lang-c recurses along chains of operators, so this bounds its stack.
const LONGEST_VIEW: usize = 10_000;

#[derive(Debug)]
pub struct Expr {
    /// Without any parentheses around it.
    pub span: Span,
    pub kind: ExprKind,
}

/// An operator is given by the index of its token.
#[derive(Debug)]
pub enum ExprKind {
    /// What lang-c saw as one name: an identifier, a literal, a statement expression, a special form...
    Operand,
    Prefix(usize, Box<Expr>),
    Postfix(Box<Expr>, usize),
    /// The type name, and the operand.
    Cast(Span, Box<Expr>),
    /// The operator is `.` or `->`, and the member's name follows it.
    Member(Box<Expr>, usize),
    Index(Box<Expr>, Box<Expr>),
    /// The span is that of all the arguments.
    Call(Box<Expr>, Span, Vec<Expr>),
    Binary(Box<Expr>, usize, Box<Expr>),
    /// The middle operand of `a ?: b` is empty.
    Conditional(Box<[Expr; 3]>),
    Comma(Vec<Expr>),
}

/// Gives `None` unless the tree accounts for exactly the tokens of `span`.
pub fn expression(reader: &Reader, span: Span) -> Option<Expr> {
    let view = mask::mask(reader, span).filter(|view| view.length <= LONGEST_VIEW)?;
    if view.operands == [span] && !span.is_empty() {
        return Some(Expr { span, kind: ExprKind::Operand });
    }
    let config = Config { cpp_command: String::new(), cpp_options: Vec::new(), flavor: Flavor::StdC11 };
    let unit = parse_preprocessed(&config, format!("int x=({});", view.text)).ok()?.unit;
    let ast::ExternalDeclaration::Declaration(declaration) = &unit.0.first()?.node else { return None };
    let initializer = declaration.node.declarators.first()?.node.initializer.as_ref()?;
    let ast::Initializer::Expression(tree) = &initializer.node else { return None };
    let (expr, covered) =
        Unmasker { tokens: reader.tokens, view: &view, operands_seen: 0 }.unmask(&tree.node)?;
    (covered == span).then_some(expr)
}

/// Ties lang-c's tree back to the real tokens. Its own spans run on too far, so they are not used:
/// operands come in order, and each operator must be found beside its operands.
struct Unmasker<'r, 'a> {
    tokens: &'r Tokens<'a>,
    view: &'r View,
    operands_seen: usize,
}

impl Unmasker<'_, '_> {
    /// Also gives the expression's span with its parentheses.
    fn unmask(&mut self, tree: &Expression) -> Option<(Expr, Span)> {
        let (kind, span) = self.kind_and_span(tree)?;
        let mut outer = span;
        while let Some(open) = outer.start.checked_sub(1)
            && self.view.groups.contains(&open)
            && self.tokens.partner(open) == outer.end
        {
            outer = self.tokens.group(open);
        }
        Some((Expr { span, kind }, outer))
    }

    fn boxed(&mut self, tree: &Expression) -> Option<(Box<Expr>, Span)> {
        self.unmask(tree).map(|(expr, outer)| (Box::new(expr), outer))
    }

    fn kind_and_span(&mut self, tree: &Expression) -> Option<(ExprKind, Span)> {
        let tokens = self.tokens;
        let check = |at: usize, words: &[&str]| words.contains(&tokens.word(at)).then_some(at);
        Some(match tree {
            Expression::Identifier(_) => {
                self.operands_seen += 1;
                (ExprKind::Operand, *self.view.operands.get(self.operands_seen - 1)?)
            }
            Expression::Member(member) => {
                let (base, outer) = self.boxed(&member.node.expression.node)?;
                (
                    ExprKind::Member(base, check(outer.end, &[".", "->"])?),
                    Span::new(outer.start, outer.end + 2),
                )
            }
            Expression::Call(call) => {
                let (callee, outer) = self.boxed(&call.node.callee.node)?;
                let list = tokens.group(check(outer.end, &["("])?);
                let arguments =
                    call.node.arguments.iter().map(|argument| Some(self.unmask(&argument.node)?.0));
                let arguments = arguments.collect::<Option<_>>()?;
                (ExprKind::Call(callee, list.inside(), arguments), Span::new(outer.start, list.end))
            }
            Expression::UnaryOperator(unary) => {
                let (operand, outer) = self.boxed(&unary.node.operand.node)?;
                if let ast::UnaryOperator::PostIncrement | ast::UnaryOperator::PostDecrement =
                    unary.node.operator.node
                {
                    (
                        ExprKind::Postfix(operand, check(outer.end, &["++", "--"])?),
                        Span::new(outer.start, outer.end + 1),
                    )
                } else {
                    let operator = outer.start.checked_sub(1)?;
                    (ExprKind::Prefix(operator, operand), Span::new(operator, outer.end))
                }
            }
            Expression::Cast(cast) => {
                let (operand, outer) = self.boxed(&cast.node.expression.node)?;
                let open = tokens.partner(check(outer.start.checked_sub(1)?, &[")"])?);
                (ExprKind::Cast(tokens.group(open).inside(), operand), Span::new(open, outer.end))
            }
            Expression::BinaryOperator(binary) => {
                let (left, first) = self.boxed(&binary.node.lhs.node)?;
                let (right, second) = self.boxed(&binary.node.rhs.node)?;
                if second.start != first.end + 1 {
                    return None;
                } else if binary.node.operator.node == ast::BinaryOperator::Index {
                    (ExprKind::Index(left, right), Span::new(first.start, check(second.end, &["]"])? + 1))
                } else {
                    (ExprKind::Binary(left, first.end, right), Span::new(first.start, second.end))
                }
            }
            Expression::Conditional(conditional) => {
                let (test, first) = self.unmask(&conditional.node.condition.node)?;
                let (then, middle) = self.unmask(&conditional.node.then_expression.node)?;
                let (otherwise, last) = self.unmask(&conditional.node.else_expression.node)?;
                check(first.end, &["?"]).and(check(middle.end, &[":"]))?;
                (ExprKind::Conditional(Box::new([test, then, otherwise])), Span::new(first.start, last.end))
            }
            Expression::Comma(list) => {
                let parts = list.iter().map(|part| self.unmask(&part.node));
                let (parts, spans): (Vec<_>, Vec<_>) = parts.collect::<Option<_>>()?;
                (ExprKind::Comma(parts), Span::new(spans.first()?.start, spans.last()?.end))
            }
            _ => return None,
        })
    }
}
