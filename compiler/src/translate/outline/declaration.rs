//! The shape of a declaration: which names it declares, and how their types are derived.
//! The expressions and the parameter lists in it stay runs of tokens.

use super::attributes::{self, Attribute};
use super::specifiers::{Qualifiers, Specifiers};
use crate::translate::NESTING_LIMIT;
use crate::translate::lexer::{Kind, Span, Tokens};

/// Also a parameter or a type name, which has one declarator, perhaps an empty one.
#[derive(Clone, Debug)]
pub struct Declaration<'a> {
    /// Without the semicolon.
    pub span: Span,
    pub specifiers: Specifiers<'a>,
    pub declarators: Vec<Declarator<'a>>,
}

#[derive(Clone, Debug, Default)]
pub struct Declarator<'a> {
    /// Without the attributes, assembler name, width or initializer that follow.
    pub span: Span,
    /// The identifier; or empty, at the place where one would be.
    pub name: Span,
    /// From the name outwards.
    pub derivations: Vec<Derivation>,
    pub attributes: Vec<Attribute<'a>>,
    /// The strings in `__asm__("name")`.
    pub assembler_name: Option<Span>,
    pub width: Option<Span>,
    pub initializer: Option<Span>,
    /// The index after all of that.
    pub end: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Derivation {
    Pointer(Qualifiers),
    /// What is between the brackets.
    Array(Span),
    /// `callee` is the part of the declarator that the parameter list follows.
    Function {
        callee: Span,
        parameters: Span,
    },
}

impl<'a> Declaration<'a> {
    /// The attributes that apply to one of its declarators.
    pub fn attributes(&self, declarator: usize) -> impl Iterator<Item = &Attribute<'a>> {
        self.specifiers.attributes.iter().chain(&self.declarators[declarator].attributes)
    }
}

impl Declarator<'_> {
    pub fn identifier(&self) -> Option<usize> {
        (!self.name.is_empty()).then_some(self.name.start)
    }

    /// The parameter list, if this declares a function.
    pub fn parameters(&self) -> Option<Span> {
        match self.derivations.first() {
            Some(Derivation::Function { parameters, .. }) => Some(*parameters),
            _ => None,
        }
    }
}

pub struct Reader<'r, 'a> {
    pub tokens: &'r Tokens<'a>,
    /// Whether the identifier at this index names a type there.
    pub is_typedef: &'r dyn Fn(usize) -> bool,
}

impl<'a> Reader<'_, 'a> {
    /// Reads all of `span` as one declaration, without its semicolon.
    pub fn declaration(&self, span: Span) -> Option<Declaration<'a>> {
        let specifiers = self.specifiers(span.start);
        let parts = self.tokens.split(Span::new(specifiers.span.end, span.end), ",");
        let declarators = parts.into_iter().map(|part| self.whole_declarator(part)).collect::<Option<_>>()?;
        (specifiers.span.end <= span.end).then_some(Declaration { span, specifiers, declarators })
    }

    /// Reads all of `span` as a parameter or a type name.
    pub fn single(&self, span: Span) -> Option<Declaration<'a>> {
        let specifiers = self.specifiers(span.start);
        let declarator = self.whole_declarator(Span::new(specifiers.span.end, span.end))?;
        (specifiers.span.end <= span.end).then_some(Declaration {
            span,
            specifiers,
            declarators: vec![declarator],
        })
    }

    fn whole_declarator(&self, span: Span) -> Option<Declarator<'a>> {
        let tokens = self.tokens;
        let mut declarator = self.declarator(span.start)?;
        let at = declarator.end;
        match tokens.word(at) {
            _ if at == span.end => {}
            "=" => declarator.initializer = Some(Span::new(at + 1, span.end)),
            ":" => declarator.width = Some(Span::new(at + 1, span.end)),
            _ => return None,
        }
        declarator.end = span.end;
        Some(declarator)
    }

    /// Reads a declarator, with the assembler name and the attributes that follow it.
    pub fn declarator(&self, start: usize) -> Option<Declarator<'a>> {
        let tokens = self.tokens;
        let mut declarator = Declarator::default();
        let mut at = self.derive(start, &mut declarator)?;
        declarator.span = Span::new(start, at);
        at = attributes::read(tokens, at, &mut declarator.attributes);
        if (tokens.word(at), tokens.word(at + 1)) == ("__asm__", "(") {
            declarator.assembler_name = Some(tokens.group(at + 1).inside());
            at = attributes::read(tokens, tokens.after(at + 1), &mut declarator.attributes);
        }
        declarator.end = at;
        (declarator.derivations.len() <= NESTING_LIMIT).then_some(declarator)
    }

    fn derive(&self, mut at: usize, declarator: &mut Declarator<'a>) -> Option<usize> {
        let tokens = self.tokens;
        let mut pointers: Vec<Qualifiers> = Vec::new();
        loop {
            at = attributes::read(tokens, at, &mut declarator.attributes);
            if tokens.word(at) == "*" {
                pointers.push(Qualifiers::default());
            } else if !pointers.last_mut().is_some_and(|pointer| pointer.add(tokens.word(at))) {
                break;
            }
            at += 1;
        }
        let direct = at;
        if tokens.word(at) == "(" && self.opens_declarator(at) {
            let inner_end = self.derive(at + 1, declarator)?;
            if attributes::read(tokens, inner_end, &mut declarator.attributes) != tokens.partner(at) {
                return None;
            }
            at = tokens.after(at);
        } else {
            declarator.name = Span::new(at, at + usize::from(tokens.is_identifier(at)));
            at = declarator.name.end;
        }
        loop {
            let inside = tokens.group(at).inside();
            match tokens.word(at) {
                "[" if tokens.word(at + 1) == "[" => {}
                "[" => declarator.derivations.push(Derivation::Array(inside)),
                "(" => {
                    let callee = Span::new(direct, at);
                    declarator.derivations.push(Derivation::Function { callee, parameters: inside });
                }
                _ => break,
            }
            at = tokens.after(at);
        }
        declarator.derivations.extend(pointers.into_iter().rev().map(Derivation::Pointer));
        Some(at)
    }

    /// Tells the parenthesis of `(*name)` from that of a parameter list with no name before it.
    fn opens_declarator(&self, open: usize) -> bool {
        let first = attributes::skip(self.tokens, open + 1);
        match self.tokens.kind(first) {
            Kind::Identifier => !self.is_typedef_name(first),
            _ => matches!(self.tokens.word(first), "*" | "(" | "["),
        }
    }
}
