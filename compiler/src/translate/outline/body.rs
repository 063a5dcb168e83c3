//! What the outline knows of a function's body.

use super::jumps::{Case, Jump, Label, LabelAddress};
use crate::translate::lexer::Span;
use std::collections::HashMap;

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Block(Vec<Statement>),
    /// An expression or a declaration, without its semicolon; perhaps empty.
    Simple(Span),
    /// A chain of `else if`: each condition with its statement, and the last `else`.
    If(Vec<(Span, Statement)>, Option<Box<Statement>>),
    While(Span, Box<Statement>),
    Do(Box<Statement>, Span),
    For([Span; 3], Box<Statement>),
    Switch(Span, Box<Statement>),
    /// One or more labels. In C23 no statement need follow them.
    Labelled(Span, Option<Box<Statement>>),
    /// An index into `Body::jumps`.
    Jump(usize),
    /// An index into `Body::sections`.
    Section(usize, Box<Statement>),
    Assembly,
    LocalLabels,
    NestedFunction,
}

/// Statements that run under a lock.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    /// The pragma or the keyword, with the lock in its parentheses.
    pub head: Span,
    pub lock: Span,
    pub body: Span,
}

/// A function's statements, and an index of all that moves control between them.
#[derive(Debug, Default)]
pub struct Body {
    /// The function's block and that of each statement expression, by opening brace.
    pub blocks: HashMap<usize, Statement>,
    /// Each comes before those inside it.
    pub sections: Vec<Section>,
    pub jumps: Vec<Jump>,
    pub labels: Vec<Label>,
    pub cases: Vec<Case>,
    pub label_addresses: Vec<LabelAddress>,
    /// Each name that `__label__` declares, and the block that it is local to.
    pub local_labels: Vec<(usize, Span)>,
    pub has_nested_function: bool,
}
