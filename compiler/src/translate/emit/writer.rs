//! Writes tokens and generated text, with the line markers that tie both to the user's lines.

use crate::translate::lexer::{Line, Span, Tokens};
use std::collections::HashMap;
use std::fmt::Write;

/// Other text for some tokens. An empty one removes the token.
pub type Spellings = HashMap<usize, String>;

pub struct Writer<'w, 'a> {
    tokens: &'w Tokens<'a>,
    /// Those of the whole function, and those of this text alone, which come first.
    shared: &'w Spellings,
    pub own: Spellings,
    out: Vec<u8>,
    /// The user's line that the output is on.
    line: Option<Line>,
    /// The token that the output ends with.
    last: Option<usize>,
    /// Everything goes on one line.
    is_flat: bool,
}

impl<'w, 'a> Writer<'w, 'a> {
    pub fn new(tokens: &'w Tokens<'a>, shared: &'w Spellings) -> Self {
        Self {
            tokens,
            shared,
            own: Spellings::new(),
            out: Vec::new(),
            line: None,
            last: None,
            is_flat: false,
        }
    }

    pub fn finish(self) -> Vec<u8> {
        self.out
    }

    pub fn position(&self) -> usize {
        self.out.len()
    }

    /// Adds text on one line at an earlier position.
    pub fn insert(&mut self, position: usize, write: impl FnOnce(&mut Self)) {
        let rest = self.out.split_off(position);
        let outer = (std::mem::replace(&mut self.is_flat, true), self.last.take());
        write(self);
        (self.is_flat, self.last) = outer;
        self.out.extend(rest);
    }

    /// Writes tokens from elsewhere without leaving the line.
    pub fn flat(&mut self, write: impl FnOnce(&mut Self)) {
        self.insert(self.position(), write);
        self.last = None;
    }

    pub fn text(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.out.extend(text.as_ref().as_bytes());
        self.last = None;
        self
    }

    /// Starts a line of generated text, which debuggers show as the line of `token`.
    pub fn line(&mut self, token: usize, depth: usize, text: impl AsRef<str>) -> &mut Self {
        self.start_line(token);
        self.text("    ".repeat(depth)).text(text)
    }

    /// Moves to where `token` would be written, for text that takes its place.
    pub fn reach(&mut self, token: usize) -> &mut Self {
        let tokens = self.tokens;
        if !self.is_flat && self.line != Some(tokens.get(token).line) {
            self.start_line(token);
            self.out.extend(tokens.indentation(token));
        } else if self.needs_space(token) {
            self.out.push(b' ');
        }
        self.last = None;
        self
    }

    fn needs_space(&self, token: usize) -> bool {
        match self.last {
            Some(last) if last + 1 == token => self.tokens.get(last).end != self.tokens.get(token).start,
            _ => {
                !matches!(self.out.last(), Some(b' ' | b'(' | b'[' | b'\t' | b'\n'))
                    && !matches!(self.tokens.word(token), ")" | "]" | ";" | "," | "(" | "[" | "->")
                    || self.out.last() == Some(&b',')
            }
        }
    }

    fn start_line(&mut self, token: usize) {
        let wanted = self.tokens.get(token).line;
        let ahead = self
            .line
            .filter(|line| line.file == wanted.file)
            .map(|line| wanted.number.wrapping_sub(line.number));
        match ahead {
            Some(lines @ 1..=3) => self.out.extend(std::iter::repeat_n(b'\n', lines as usize)),
            _ => self.out.extend(marker(self.tokens, token)),
        }
        self.line = Some(wanted);
    }

    pub fn token(&mut self, token: usize) -> &mut Self {
        let spelling = self.own.get(&token).or(self.shared.get(&token)).map(|it| it.as_bytes().to_vec());
        if spelling.as_ref().is_none_or(|spelling| !spelling.is_empty()) {
            self.reach(token);
            self.out.extend(spelling.as_deref().unwrap_or(self.tokens.bytes(token)));
            self.last = Some(token).filter(|_| spelling.is_none());
            // A raw string may hold newlines.
            self.line = self.line.filter(|_| !self.tokens.bytes(token).contains(&b'\n'));
        }
        self
    }

    pub fn tokens(&mut self, span: Span) -> &mut Self {
        span.indices().fold(self, Self::token)
    }

    /// Writes tokens from elsewhere without leaving the line.
    pub fn quote(&mut self, span: Span) -> &mut Self {
        self.flat(|writer| _ = writer.tokens(span));
        self
    }

    /// Writes `span` with other text in the place of some parts of it, which are in order and may be empty.
    pub fn replacing(&mut self, span: Span, replacements: &[(Span, String)]) -> &mut Self {
        let mut at = span.start;
        for (part, text) in replacements {
            self.tokens(Span::new(at, part.start));
            if !text.is_empty() {
                self.reach(part.start).text(text);
            }
            at = part.end;
        }
        self.tokens(Span::new(at, span.end))
    }
}

/// A line of its own that says that the next one is that of `token`.
pub fn marker(tokens: &Tokens, token: usize) -> Vec<u8> {
    let token = tokens.get(token);
    let flags: &[u8] = if token.in_system_header { b"\" 3\n" } else { b"\"\n" };
    [format!("\n# {} \"", token.line.number).as_bytes(), tokens.files[token.line.file as usize], flags]
        .concat()
}

/// A C string literal.
pub fn literal(text: impl AsRef<[u8]>) -> String {
    let mut literal = String::from("\"");
    for &byte in text.as_ref() {
        match byte {
            // A `?` could start a trigraph.
            b'"' | b'\\' | b'?' => literal.extend(['\\', char::from(byte)]),
            b' '..=b'~' => literal.push(char::from(byte)),
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal + "\""
}

/// The literal `"file:line"` that the runtime names a place by.
pub fn place_literal(tokens: &Tokens, token: usize) -> String {
    literal(
        [tokens.recorded_file_name(token), format!(":{}", tokens.get(token).line.number).into_bytes()]
            .concat(),
    )
}
