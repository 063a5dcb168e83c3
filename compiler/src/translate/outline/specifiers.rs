//! The words that open a declaration: its storage, its qualifiers and the type that it starts from.

use super::attributes::{self, Attribute};
use super::declaration::Reader;
use crate::translate::lexer::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    #[default]
    Unstated,
    Typedef,
    Extern,
    Static,
    Register,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers {
    pub constant: bool,
    pub volatile: bool,
    pub atomic: bool,
}

impl Qualifiers {
    /// Adds the qualifier that `word` is, if it is one.
    pub fn add(&mut self, word: &str) -> bool {
        match word {
            "const" => self.constant = true,
            "volatile" => self.volatile = true,
            "_Atomic" => self.atomic = true,
            _ => return word == "__restrict__",
        }
        true
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            constant: self.constant || other.constant,
            volatile: self.volatile || other.volatile,
            atomic: self.atomic || other.atomic,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    /// No type is named, which means `int`.
    #[default]
    Implicit,
    Void,
    Boolean,
    /// An integer of at most 64 bits.
    Integer,
    /// Any other arithmetic type.
    Number,
    /// A typedef name.
    Named(usize),
    Tagged(Tagged),
    Typeof(Span),
    Atomic(Span),
    /// `__auto_type`.
    Inferred,
}

/// A `struct`, `union` or `enum` specifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tagged {
    /// From the keyword to the attributes after the body.
    pub span: Span,
    pub tag: Option<usize>,
    /// What is between the braces.
    pub body: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Specifiers<'a> {
    pub span: Span,
    pub storage: Storage,
    pub inline: bool,
    pub qualifiers: Qualifiers,
    pub base: Base,
    /// `_Alignas` is here too, as `aligned`.
    pub attributes: Vec<Attribute<'a>>,
}

impl Specifiers<'_> {
    /// The structure, union or enumeration whose body is here.
    pub fn definition(&self) -> Option<Tagged> {
        match self.base {
            Base::Tagged(tagged) if tagged.body.is_some() => Some(tagged),
            _ => None,
        }
    }
}

/// Whether the word says how a name is stored or linked, and nothing about its type.
pub fn is_storage_word(word: &str) -> bool {
    matches!(
        word,
        "typedef" | "extern" | "static" | "auto" | "register" | "_Thread_local" | "__inline__" | "_Noreturn"
    )
}

fn is_type_word(word: &str) -> bool {
    basic_type(word).is_some()
        || Qualifiers::default().add(word)
        || matches!(word, "struct" | "union" | "enum" | "__typeof__" | "_BitInt" | "_Alignas")
}

fn basic_type(word: &str) -> Option<Base> {
    Some(match word {
        "void" => Base::Void,
        "_Bool" => Base::Boolean,
        "char" | "short" | "int" | "long" | "signed" | "unsigned" => Base::Integer,
        "float" | "double" | "_Complex" | "__int128" => Base::Number,
        "__auto_type" => Base::Inferred,
        _ => return None,
    })
}

impl<'a> Reader<'_, 'a> {
    /// Whether a declaration or a type name starts here.
    pub fn starts_declaration(&self, mut at: usize) -> bool {
        while self.tokens.word(at) == "__extension__" {
            at += 1;
        }
        at = attributes::skip(self.tokens, at);
        let word = self.tokens.word(at);
        is_storage_word(word) || is_type_word(word) || self.is_typedef_name(at)
    }

    pub fn is_typedef_name(&self, at: usize) -> bool {
        self.tokens.is_identifier(at) && (self.is_typedef)(at)
    }

    pub fn specifiers(&self, start: usize) -> Specifiers<'a> {
        let tokens = self.tokens;
        let mut found = Specifiers::default();
        let (mut at, mut auto) = (start, false);
        loop {
            at = attributes::read(tokens, at, &mut found.attributes);
            let word = tokens.word(at);
            if matches!(word, "__typeof__" | "_Atomic" | "_BitInt" | "_Alignas") && tokens.word(at + 1) == "("
            {
                let arguments = tokens.group(at + 1).inside();
                let span = Span::new(at, arguments.end + 1);
                match word {
                    "__typeof__" => found.base = Base::Typeof(arguments),
                    "_Atomic" => found.base = Base::Atomic(arguments),
                    "_BitInt" => found.base = Base::Number,
                    _ => found.attributes.push(Attribute { name: "aligned", span, arguments }),
                }
                at = span.end;
                continue;
            }
            match word {
                "struct" | "union" | "enum" => {
                    let tagged = self.tagged(at);
                    found.base = Base::Tagged(tagged);
                    at = tagged.span.end;
                    continue;
                }
                "typedef" => found.storage = Storage::Typedef,
                "extern" => found.storage = Storage::Extern,
                "static" => found.storage = Storage::Static,
                "register" => found.storage = Storage::Register,
                "__inline__" => found.inline = true,
                "auto" => auto = true,
                "_Thread_local" | "_Noreturn" | "__extension__" => {}
                _ if found.qualifiers.add(word) => {}
                _ if found.base == Base::Implicit && self.is_typedef_name(at) => found.base = Base::Named(at),
                // GCC's `_Float32` and its like are keywords, which alcc knows as typedef names.
                _ if word.starts_with("_Float") && tokens.word_before(at) == "_Complex" => {}
                _ => match basic_type(word) {
                    Some(Base::Integer) if found.base == Base::Number => {}
                    Some(base) => found.base = base,
                    None => break,
                },
            }
            at += 1;
        }
        if auto && found.base == Base::Implicit {
            found.base = Base::Inferred;
        }
        found.span = Span::new(start, at);
        found
    }

    fn tagged(&self, keyword: usize) -> Tagged {
        let tokens = self.tokens;
        let mut at = attributes::skip(tokens, keyword + 1);
        let tag = tokens.is_identifier(at).then_some(at);
        at += usize::from(tag.is_some());
        if tokens.word(keyword) == "enum" && tokens.word(at) == ":" {
            let is_underlying_type = |at| basic_type(tokens.word(at)).is_some() || self.is_typedef_name(at);
            let length = (at + 1..).take_while(|&at| is_underlying_type(at)).count();
            at += if length > 0 && tokens.word(at + 1 + length) == "{" { 1 + length } else { 0 };
        }
        let body = (tokens.word(at) == "{").then(|| tokens.group(at).inside());
        let end = body.map_or(at, |body| attributes::skip(tokens, body.end + 1));
        Tagged { span: Span::new(keyword, end), tag, body }
    }
}
