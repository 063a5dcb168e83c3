//! What each name stands for.

use super::types::{Record, Shape, Type};
use crate::translate::lexer::Span;
use crate::translate::outline::{Declaration, Declarator, Qualifiers};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Debug, Default)]
pub struct FileScope<'a> {
    pub names: HashMap<&'a str, Global<'a>>,
    pub tags: HashMap<&'a str, Type>,
    /// Those of block scope too.
    pub records: Vec<Record<'a>>,
}

impl<'a> FileScope<'a> {
    pub fn is_typedef(&self, name: &str) -> bool {
        self.names.get(name).is_some_and(|global| global.kind == GlobalKind::Typedef)
    }

    /// The record that an object of this type is, or is an array of.
    pub fn record(&self, ty: &Type) -> Option<&Record<'a>> {
        match &ty.shape {
            Shape::Record(index) => Some(&self.records[*index]),
            Shape::Array { element, .. } => self.record(element),
            _ => None,
        }
    }

    /// The qualifiers of an object and of all that it contains.
    pub fn all_qualifiers(&self, ty: &Type) -> Qualifiers {
        self.record(ty).map_or(ty.qualifiers, |record| record.contents.union(ty.qualifiers))
    }

    pub fn has_array(&self, ty: &Type) -> bool {
        ty.is_array() || self.record(ty).is_some_and(|record| record.has_array)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GlobalKind {
    #[default]
    Typedef,
    Enumerator,
    Object,
    Function,
}

/// The sum of a name's declarations at file scope.
#[derive(Debug, Default)]
pub struct Global<'a> {
    pub kind: GlobalKind,
    pub ty: Type,
    /// The name's token in the first of them.
    pub token: usize,
    pub first: Option<(Rc<Declaration<'a>>, usize)>,
    /// The item that defines it.
    pub definition: Option<usize>,
    pub is_static: bool,
    /// Some declaration is in a system header.
    pub is_system: bool,
    /// Some declaration lacks `inline` or has `extern`, which in C99 makes the definition external.
    pub has_plain_declaration: bool,
    pub is_pure: bool,
    pub is_weak: bool,
    pub assembler_name: Option<String>,
    /// Each one's name, and its tokens.
    pub attributes: Vec<(&'a str, Span)>,
}

impl Global<'_> {
    pub fn attribute(&self, names: &[&str]) -> Option<Span> {
        self.attributes.iter().find(|(name, _)| names.contains(name)).map(|&(_, span)| span)
    }
}

/// An index into a function's locals.
pub type LocalId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Automatic,
    Parameter,
    Static,
    /// A function or an object of file scope, declared again.
    Extern,
    Typedef,
    Enumerator,
    Tag,
}

/// The text that declares a local.
#[derive(Clone, Debug)]
pub enum Origin<'a> {
    Declarator(Rc<Declaration<'a>>, usize),
    /// The specifier where a tag first appears, and the one with its body. An enumerator's is its enumeration.
    Tagged {
        first: Span,
        definition: Option<Span>,
    },
    /// An old-style parameter that is an `int` by default.
    Implicit,
}

/// A name of block scope.
#[derive(Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    pub token: usize,
    pub kind: LocalKind,
    pub ty: Type,
    pub origin: Origin<'a>,
    /// The number of scopes around it.
    pub depth: usize,
    /// The token at which its scope ends.
    pub scope_end: usize,
    /// For a parameter written as an array or a function, that type.
    pub written_as: Option<Type>,
    /// The derivations of its declarator whose bounds are worked out at run time.
    pub variable_bounds: Vec<usize>,
    /// Spelling its type again would evaluate more than those bounds.
    pub type_has_effects: bool,
    /// A pointer to it may exist.
    pub escapes: bool,
    /// It is the target of an assignment.
    pub is_stored: bool,
    /// It may be named in code that alcc could not read.
    pub is_pinned: bool,
}

impl<'a> Local<'a> {
    pub fn is_variable(&self) -> bool {
        matches!(self.kind, LocalKind::Automatic | LocalKind::Parameter | LocalKind::Static)
    }

    pub fn declarator(&self) -> Option<(&Declaration<'a>, &Declarator<'a>)> {
        match &self.origin {
            Origin::Declarator(declaration, index) => Some((declaration, &declaration.declarators[*index])),
            _ => None,
        }
    }
}
