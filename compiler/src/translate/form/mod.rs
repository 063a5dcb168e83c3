//! The typed, lowered form of a function: a tree of its loads, stores, calls and jumps.
//!
//! All else, such as arithmetic, casts and declarations, touches no memory and stays a run of the
//! user's tokens. So the C compiler keeps working out the types, constants and order of evaluation.

mod symbols;
mod types;

pub use symbols::{FileScope, Global, GlobalKind, Local, LocalId, LocalKind, Origin};
pub use types::{BitField, Member, Record, Shape, Type};

use super::lexer::{Kind, Span, Tokens};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Why some code gets no clone. `reason` names the obstacle, as in "nested function".
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    pub at: usize,
    pub reason: &'static str,
}

pub type Understood<T> = Result<T, Doubt>;

pub fn doubt<T>(at: usize, reason: &'static str) -> Understood<T> {
    Err(Doubt { at, reason })
}

#[derive(Debug, Default)]
pub struct Function<'a> {
    pub nodes: Vec<Node<'a>>,
    pub result: Type,
    pub locals: Vec<Local<'a>>,
    /// The local that each token names, its declaration included.
    pub mentions: BTreeMap<usize, LocalId>,
    /// The type of each section's lock expression, in the outline's order.
    pub locks: BTreeMap<usize, Type>,
    /// The temporaries whose address is taken, by first token.
    pub escaping_temporaries: HashSet<usize>,
    /// For each branch within an expression, by first token: the operand that runs before it.
    pub guards: HashMap<usize, Span>,
    /// The functions whose address it takes.
    pub addressed: Vec<&'a str>,
    /// Where it says `__func__`.
    pub own_name: Vec<usize>,
}

impl<'a> Function<'a> {
    pub fn mentions_in(&self, span: Span) -> impl Iterator<Item = (usize, LocalId)> {
        self.mentions.range(span.indices()).map(|(&token, &local)| (token, local))
    }

    /// The locals that `span` declares.
    pub fn declared_in(&self, span: Span) -> impl Iterator<Item = (LocalId, &Local<'a>)> {
        let declarations = self.mentions_in(span).filter(|&(token, id)| self.locals[id].token == token);
        declarations.map(|(_, id)| (id, &self.locals[id]))
    }

    /// The nodes that start in `span`, at any depth.
    pub fn nodes_in(&self, span: Span) -> impl Iterator<Item = &Node<'a>> {
        let levels = around(&self.nodes, span.start)
            .filter(move |outer| outer.span.start < span.start)
            .map(|outer| &outer.parts);
        std::iter::once(&self.nodes)
            .chain(levels)
            .flat_map(move |level| flatten(within(level, span)))
            .filter(move |node| span.contains(node.span.start))
    }

    /// The initializer of a `const` variable, if it means the same anywhere in the function. Compilers
    /// accept such a variable where a constant is needed, so a second declaration must repeat the value.
    pub fn fixed_value(&self, tokens: &Tokens, file: &FileScope, local: &Local) -> Option<Span> {
        let value = local.declarator()?.1.initializer.filter(|_| local.ty.qualifiers.constant)?;
        let is_constant = |at| match (tokens.kind(at), tokens.word(at)) {
            (Kind::Identifier, name) => {
                let kind = file.names.get(name).map(|global| global.kind);
                matches!(kind, Some(GlobalKind::Enumerator | GlobalKind::Typedef))
                    && tokens.word(at - 1) != "&&"
                    && self.locals.iter().all(|other| other.name != name)
            }
            // A division may trap, on a path that never came to it.
            (_, "/" | "%") => tokens.kind(at + 1) == Kind::Number && tokens.bytes(at + 1)[0] != b'0',
            (_, "{") => at == value.start,
            _ => true,
        };
        (value.indices().all(is_constant) && self.nodes_in(value).next().is_none()).then_some(value)
    }
}

#[derive(Debug)]
pub struct Node<'a> {
    pub span: Span,
    pub op: Op<'a>,
    /// The nodes within it, in the order of the source.
    pub parts: Vec<Node<'a>>,
}

#[derive(Debug)]
pub enum Op<'a> {
    Load(Place<'a>),
    /// An assignment of any kind, an increment or a decrement.
    Store(Place<'a>, Store),
    Call(Call<'a>),
    /// The name in a `cleanup` attribute.
    Cleanup(&'a str),
    Builtin(Builtin),
    /// An expression that cannot be undone.
    Irrevocable(&'static str),
    Assembly,
    /// A compound literal with this type name, or a structure that is a value.
    Temporary(Option<(Span, Type)>),
    /// An item of a block that has temporaries: their storage can be declared before it.
    Item,
    /// Code that some paths skip.
    Branch,
    /// The body of a loop.
    Repeated,
    /// An index into the outline's jumps.
    Jump(usize),
    /// An index into the outline's sections. The parts are those of its lock and of its body.
    Section(usize),
}

/// An object that is loaded or stored.
#[derive(Clone, Debug)]
pub struct Place<'a> {
    pub span: Span,
    pub ty: Type,
    pub root: Root,
    pub part: Part<'a>,
}

/// What a place lies within.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    Local(LocalId),
    Global,
    /// A string, or a global that is defined `const`.
    Constant,
    /// A temporary, by its first token.
    Temporary(usize),
    /// Whatever a pointer points at.
    Pointer,
}

/// The places that have no address are reached through the object around them.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    Whole,
    /// `operator` is the `.` or the `->` before the member's name.
    Bits {
        operator: usize,
        field: BitField<'a>,
    },
    /// An element of a vector; `open` is the subscript's bracket.
    Lane {
        open: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Store {
    pub operator: usize,
    /// Empty for `++` and `--`.
    pub value: Span,
    /// Whether the value has effects that come before the place is worked out.
    pub value_first: bool,
    /// Whether the assignment is a statement of its own.
    pub discarded: bool,
}

#[derive(Debug)]
pub struct Call<'a> {
    /// `None` for a call through a pointer.
    pub name: Option<&'a str>,
    pub callee: Span,
    pub arguments: Vec<Span>,
    pub result: Type,
}

/// Builtins that touch memory.
#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Alloca {
        size: Span,
        alignment: Option<Span>,
    },
    /// Arithmetic that stores its result through its last argument.
    Overflow {
        output: Span,
    },
    VaStart {
        list: Span,
        last_parameter: Span,
    },
    VaCopy {
        list: Span,
        source: Span,
    },
    VaArg {
        list: Span,
        type_name: Span,
    },
}

/// Visits each node after its parts, which is an order in which they can run.
pub fn visit<'n, 'a>(nodes: &'n [Node<'a>], visitor: &mut impl FnMut(&'n Node<'a>)) {
    for node in nodes {
        visit(&node.parts, visitor);
        visitor(node);
    }
}

/// All the nodes, each after its parts.
pub fn flatten<'n, 'a>(nodes: &'n [Node<'a>]) -> Vec<&'n Node<'a>> {
    let mut all = Vec::new();
    visit(nodes, &mut |node| all.push(node));
    all
}

/// Those of `nodes` that start in `span`.
pub fn within<'n, 'a>(nodes: &'n [Node<'a>], span: Span) -> &'n [Node<'a>] {
    let first = nodes.partition_point(|node| node.span.start < span.start);
    let end = nodes.partition_point(|node| node.span.start < span.end);
    &nodes[first..end.max(first)]
}

/// The nodes around a token, from the outermost.
pub fn around<'n, 'a>(nodes: &'n [Node<'a>], token: usize) -> impl Iterator<Item = &'n Node<'a>> {
    let find = move |nodes: &'n [Node<'a>]| {
        nodes[..nodes.partition_point(|node| node.span.start <= token)]
            .last()
            .filter(|it| it.span.contains(token))
    };
    std::iter::successors(find(nodes), move |node| find(&node.parts))
}
