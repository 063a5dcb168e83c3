//! Tokens, runs of them, and the way back from a token to its place in the user's source.

use super::directives::{Pragma, unescape};
use crate::diagnostic::{Diagnostic, Location, Severity};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    Keyword,
    Number,
    Character,
    String,
    Punctuator,
    /// Bytes that start no token of C.
    Stray,
    End,
}

/// A line of one of the user's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    pub file: u32,
    pub number: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// An identifier's name, or the one spelling that stands for all those of a keyword or a
    /// punctuator. Empty for a literal.
    pub word: &'a str,
    pub start: u32,
    pub end: u32,
    pub line: Line,
    pub in_system_header: bool,
    /// For a bracket, the index of the one that matches it.
    pub(super) partner: u32,
}

/// A run of tokens, by index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end: end.max(start) }
    }

    pub fn token(index: usize) -> Self {
        Self::new(index, index + 1)
    }

    /// Without the first and the last token, which are brackets.
    pub fn inside(self) -> Self {
        Self::new(self.start + 1, self.end.saturating_sub(1))
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn contains(self, index: usize) -> bool {
        self.indices().contains(&index)
    }

    pub fn indices(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A whole file. Its brackets match, and any index past its last token gives `Kind::End`.
#[derive(Debug)]
pub struct Tokens<'a> {
    pub source: &'a [u8],
    pub(super) list: Vec<Token<'a>>,
    /// Each file's name as its line markers spell it, without the quotes.
    pub files: Vec<&'a [u8]>,
    pub(super) prefix_maps: Vec<(Vec<u8>, Vec<u8>)>,
    /// The pragmas of others that a clone has to respect, in order.
    pub pragmas: Vec<Pragma<'a>>,
}

impl<'a> Tokens<'a> {
    pub fn all(&self) -> Span {
        Span::new(0, self.list.len() - 1)
    }

    pub fn get(&self, index: usize) -> &Token<'a> {
        &self.list[index.min(self.list.len() - 1)]
    }

    pub fn word(&self, index: usize) -> &'a str {
        self.get(index).word
    }

    pub fn word_before(&self, index: usize) -> &'a str {
        index.checked_sub(1).map_or("", |before| self.word(before))
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.get(index).kind
    }

    pub fn is_identifier(&self, index: usize) -> bool {
        self.kind(index) == Kind::Identifier
    }

    /// Whether this is an identifier that names neither a member nor a tag.
    pub fn is_ordinary_name(&self, index: usize) -> bool {
        self.is_identifier(index)
            && !matches!(self.word_before(index), "." | "->" | "struct" | "union" | "enum")
    }

    pub fn bytes(&self, index: usize) -> &'a [u8] {
        let token = self.get(index);
        &self.source[token.start as usize..token.end as usize]
    }

    pub fn partner(&self, bracket: usize) -> usize {
        self.get(bracket).partner as usize
    }

    /// The index after this token or, if it opens a bracket, after the one that closes it.
    pub fn after(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    /// A bracket, the one that closes it, and all between them.
    pub fn group(&self, open: usize) -> Span {
        Span::new(open, self.after(open))
    }

    /// Without any parentheses that enclose all of it.
    pub fn unparenthesized(&self, mut span: Span) -> Span {
        while self.word(span.start) == "(" && self.group(span.start) == span {
            span = span.inside();
        }
        span
    }

    /// The tokens of `span` that no bracket within it encloses; an opening one stands for its group.
    pub fn outermost(&self, span: Span) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(span.start), |&index| Some(self.after(index)))
            .take_while(move |&index| index < span.end)
    }

    pub fn find(&self, span: Span, word: &str) -> Option<usize> {
        self.outermost(span).find(|&index| self.word(index) == word)
    }

    /// The parts between outermost separators. An empty last part is left out.
    pub fn split(&self, span: Span, separator: &str) -> Vec<Span> {
        let mut parts = Vec::new();
        let mut start = span.start;
        let mut open_conditionals = 0usize;
        for index in self.outermost(span) {
            match self.word(index) {
                word if word == separator && open_conditionals == 0 => {
                    parts.push(Span::new(start, index));
                    start = index + 1;
                }
                "?" => open_conditionals += 1,
                ":" => open_conditionals = open_conditionals.saturating_sub(1),
                _ => {}
            }
        }
        parts.extend((start < span.end).then(|| Span::new(start, span.end)));
        parts
    }

    /// The text of `span` on one line, for people to read.
    pub fn text(&self, span: Span) -> String {
        let mut text = String::new();
        for index in span.indices() {
            if index > span.start && self.get(index - 1).end != self.get(index).start {
                text.push(' ');
            }
            text += &String::from_utf8_lossy(self.bytes(index));
        }
        text
    }

    pub fn pragmas_in(&self, span: Span) -> &[Pragma<'a>] {
        let first = self.pragmas.partition_point(|pragma| pragma.before < span.start);
        let end = self.pragmas.partition_point(|pragma| pragma.before < span.end);
        &self.pragmas[first..end]
    }

    /// The path of the file that a token is in.
    pub fn file_name(&self, index: usize) -> Vec<u8> {
        unescape(self.files[self.get(index).line.file as usize])
    }

    /// That path as a program may keep it, which is as `__FILE__` gives it.
    pub fn recorded_file_name(&self, index: usize) -> Vec<u8> {
        let name = self.file_name(index);
        let mut maps = self.prefix_maps.iter().rev();
        maps.find_map(|(old, new)| Some([new, name.strip_prefix(&old[..])?].concat())).unwrap_or(name)
    }

    /// The blanks before a token, if it starts its line.
    pub fn indentation(&self, index: usize) -> &'a [u8] {
        let before = &self.source[..self.get(index).start as usize];
        let start =
            before.len() - before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if before[..start].ends_with(b"\n") { &before[start..] } else { b"" }
    }

    pub fn location(&self, index: usize) -> Location {
        let token = self.get(index);
        let before = &self.source[..token.start as usize];
        Location {
            file: self.file_name(index),
            line: token.line.number,
            column: before.iter().rev().take_while(|&&byte| byte != b'\n').count() as u32 + 1,
            token: self.bytes(index).to_vec(),
        }
    }

    pub fn error(&self, index: usize, message: impl Into<String>, help: Option<&str>) -> Box<Diagnostic> {
        Box::new(Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            location: self.location(index),
            notes: Vec::new(),
            help: help.map(String::from),
        })
    }
}
