//! Attributes, in GNU's spelling and in C23's.

use crate::translate::lexer::{Span, Tokens};

#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    /// Without its namespace, or the underscores around it.
    pub name: &'a str,
    /// The name and the arguments.
    pub span: Span,
    /// What is between the parentheses.
    pub arguments: Span,
}

impl Attribute<'_> {
    /// Whether it makes another type of the one that is declared.
    pub fn shapes_type(&self) -> bool {
        self.makes_vector() || self.name == "mode"
    }

    pub fn makes_vector(&self) -> bool {
        matches!(self.name, "vector_size" | "ext_vector_type" | "neon_vector_type" | "neon_polyvector_type")
    }
}

/// The end of the list of attributes that starts here, if one does.
pub fn list_end(tokens: &Tokens, start: usize) -> Option<usize> {
    match (tokens.word(start), tokens.word(start + 1)) {
        ("__attribute__", "(") => Some(tokens.after(start + 1)),
        ("[", "[") => Some(tokens.after(start)),
        _ => None,
    }
}

/// Adds the attributes that start at `at` to `found`, and gives the index after them.
pub fn read<'a>(tokens: &Tokens<'a>, mut at: usize, found: &mut Vec<Attribute<'a>>) -> usize {
    while let Some(end) = list_end(tokens, at) {
        let opening = if tokens.word(at) == "[" { 2 } else { 3 };
        for item in tokens.split(Span::new(at + opening, end - 2), ",") {
            let name = item.start + if tokens.word(item.start + 1) == ":" { 3 } else { 0 };
            let span = Span::new(name, item.end);
            let arguments = Span::new(name + 1, item.end).inside();
            found.push(Attribute { name: tokens.word(name).trim_matches('_'), span, arguments });
        }
        at = end;
    }
    at
}

pub fn skip(tokens: &Tokens, mut at: usize) -> usize {
    while let Some(end) = list_end(tokens, at) {
        at = end;
    }
    at
}
