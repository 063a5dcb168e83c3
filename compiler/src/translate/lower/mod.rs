//! From the outline to the lowered form: resolves each name, types each expression, and finds the
//! operations that touch memory.

mod builtin;
mod call;
mod declaration;
mod expression;
mod file;
mod operand;
mod record;
mod scope;
mod selection;
mod statement;
mod types;

pub use file::read_file_scope;

use super::Options;
use super::form::{FileScope, Function, LocalId, Node, Op, Understood, doubt};
use super::lexer::{Effect, Span, Tokens};
use super::outline::{Body, Item, Reader};
use std::collections::HashMap;

const UNREADABLE: &str = "code that alcc cannot read";

pub fn lower<'a>(
    tokens: &Tokens<'a>,
    options: &Options,
    file: &mut FileScope<'a>,
    item: &Item<'a>,
) -> Understood<Function<'a>> {
    let (Some(declaration), Some(definition), Some(body)) =
        (&item.declaration, &item.definition, item.body())
    else {
        return doubt(item.span.start, UNREADABLE);
    };
    if body.has_nested_function {
        return doubt(definition.block.start, "nested function");
    }
    let inside = Span::new(definition.block.start + 1, definition.block.end);
    if let Some(pragma) = tokens.pragmas_in(inside).iter().find(|pragma| pragma.effect == Effect::Setting) {
        return doubt(pragma.before, "pragma that changes how the code is compiled");
    }
    let mut lowerer = Lowerer::new(tokens, options, file, body);
    lowerer.scoped(item.span.end, |lowerer| {
        lowerer.signature(declaration, definition.old_parameters)?;
        lowerer.statement(&body.blocks[&definition.block.start])
    })?;
    let Lowerer { mut function, mut nodes, .. } = lowerer;
    nodes.sort_by_key(|node| node.span.start);
    function.nodes = nodes;
    Ok(function)
}

struct Lowerer<'l, 'a> {
    tokens: &'l Tokens<'a>,
    options: &'l Options,
    file: &'l mut FileScope<'a>,
    body: &'l Body,
    function: Function<'a>,
    /// The nodes that have no parent yet.
    nodes: Vec<Node<'a>>,
    /// The open scopes: where each ends, and what it declares. None at file scope.
    scopes: Vec<(usize, Vec<LocalId>)>,
    /// The locals in scope under each name, innermost last. The flag marks a tag.
    visible: HashMap<(bool, &'a str), Vec<LocalId>>,
    /// False within the operand of `sizeof` and its like.
    evaluating: bool,
    /// Counts what makes an expression no constant although it leaves no node.
    run_time_values: usize,
    temporaries: usize,
}

impl<'l, 'a> Lowerer<'l, 'a> {
    fn new(
        tokens: &'l Tokens<'a>,
        options: &'l Options,
        file: &'l mut FileScope<'a>,
        body: &'l Body,
    ) -> Self {
        Self {
            tokens,
            options,
            file,
            body,
            function: Function::default(),
            nodes: Vec::new(),
            scopes: Vec::new(),
            visible: HashMap::new(),
            evaluating: true,
            run_time_values: 0,
            temporaries: 0,
        }
    }

    /// Reads some syntax with the typedef names that are in scope now.
    fn read<T>(&self, read: impl FnOnce(&Reader<'_, 'a>) -> T) -> T {
        read(&Reader { tokens: self.tokens, is_typedef: &|at| self.is_typedef(self.tokens.word(at)) })
    }

    fn mark(&self) -> usize {
        self.nodes.len()
    }

    /// Makes a node of those added since `mark`.
    fn wrap(&mut self, mark: usize, span: Span, op: Op<'a>) {
        let mut parts = self.nodes.split_off(mark);
        parts.sort_by_key(|part| part.span.start);
        self.nodes.push(Node { span, op, parts });
    }

    /// Lowers code that some paths skip.
    fn branch<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Understood<T>) -> Understood<T> {
        let mark = self.mark();
        let lowered = lower(self)?;
        if self.mark() > mark {
            self.wrap(mark, span, Op::Branch);
        }
        Ok(lowered)
    }

    /// Resolves the names in code that never runs, and leaves no node.
    fn unevaluated<T>(&mut self, lower: impl FnOnce(&mut Self) -> Understood<T>) -> Understood<T> {
        let outer = (self.mark(), std::mem::replace(&mut self.evaluating, false), self.run_time_values);
        let lowered = lower(self);
        self.nodes.truncate(outer.0);
        (_, self.evaluating, self.run_time_values) = outer;
        lowered
    }
}
