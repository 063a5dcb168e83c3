//! From preprocessed bytes to tokens that know their lines and their matching brackets.

mod directives;
mod scan;
mod token;
mod words;

pub use directives::{Effect, Pragma, next_word};
pub use scan::is_identifier_byte;
pub use token::{Kind, Line, Span, Token, Tokens};
pub use words::{PURE, SECTION};

use super::{NESTING_LIMIT, Options};
use crate::diagnostic::Diagnostic;
use directives::Directive;
use std::collections::HashMap;

const SECTION_HELP: &str = "write `#pragma atomic(lock)` on a line of its own";

pub fn lex<'a>(source: &'a [u8], options: &Options) -> Result<Tokens<'a>, Vec<Diagnostic>> {
    let mut lexer = Lexer {
        options,
        tokens: Tokens {
            source,
            list: Vec::new(),
            files: vec![b"<input>"],
            prefix_maps: options.prefix_maps.clone(),
            pragmas: Vec::new(),
        },
        file_numbers: HashMap::new(),
        at: 0,
        line: Line { file: 0, number: 1 },
        in_system_header: false,
        errors: Vec::new(),
    };
    if u32::try_from(source.len()).is_err() {
        lexer.push(Kind::End, "", 0);
        return Err(vec![*lexer.tokens.error(0, "the file is over 4 GiB after preprocessing", None)]);
    }
    lexer.read_until(source.len(), true);
    lexer.push(Kind::End, "", 0);
    if !lexer.errors.is_empty() {
        return Err(lexer.errors);
    }
    let mut tokens = lexer.tokens;
    let all = tokens.all();
    match_brackets(&mut tokens, all).map_err(|error| vec![*error])?;
    Ok(tokens)
}

struct Lexer<'a, 'o> {
    options: &'o Options,
    tokens: Tokens<'a>,
    file_numbers: HashMap<&'a [u8], u32>,
    at: usize,
    line: Line,
    in_system_header: bool,
    errors: Vec<Diagnostic>,
}

impl<'a> Lexer<'a, '_> {
    fn read_until(&mut self, end: usize, directives: bool) {
        while self.at < end {
            let text = &self.tokens.source[self.at..end];
            if let Some(length) = scan::blank(text) {
                self.advance(length);
            } else if directives && text[0] == b'#' && self.at_line_start() {
                self.directive(scan::line(text));
            } else {
                let (kind, word, length) = scan::token(text, self.options);
                self.push(kind, word, length);
            }
        }
    }

    fn at_line_start(&self) -> bool {
        let since_last_token = |last: &Token| &self.tokens.source[last.end as usize..self.at];
        self.tokens.list.last().is_none_or(|last| since_last_token(last).contains(&b'\n'))
    }

    fn advance(&mut self, length: usize) {
        let passed = &self.tokens.source[self.at..self.at + length];
        let newlines = passed.iter().filter(|&&byte| byte == b'\n').count();
        self.line.number = self.line.number.wrapping_add(newlines as u32);
        self.at += length;
    }

    fn push(&mut self, kind: Kind, word: &'a str, length: usize) -> usize {
        let (start, end) = (self.at as u32, (self.at + length) as u32);
        let Self { line, in_system_header, .. } = *self;
        self.tokens.list.push(Token { kind, word, start, end, line, in_system_header, partner: 0 });
        self.advance(length);
        self.tokens.list.len() - 1
    }

    fn directive(&mut self, text: &'a [u8]) {
        let end = self.at + text.len();
        match directives::read(text) {
            Directive::Marker { line, file, system } => {
                // The marker's own newline is still to be counted.
                self.line.number = line.wrapping_sub(1);
                if let Some(file) = file {
                    self.line.file = self.file_number(file);
                    self.in_system_header = system;
                }
            }
            Directive::Section(length) => {
                let (keyword, rest) = self.our_pragma(SECTION, length, end);
                let well_formed = match_brackets(&mut self.tokens, rest).is_ok()
                    && rest.len() > 2
                    && self.tokens.word(rest.start) == "("
                    && self.tokens.group(rest.start) == rest;
                if !well_formed {
                    self.refuse(
                        keyword,
                        "`#pragma atomic` needs a lock in parentheses, and nothing else",
                        SECTION_HELP,
                    );
                }
            }
            Directive::Pure(length) => {
                let (_, rest) = self.our_pragma(PURE, length, end);
                if !rest.is_empty() {
                    self.refuse(
                        rest.start,
                        "`#pragma atomic_pure` takes no argument",
                        "put it before the function",
                    );
                }
            }
            Directive::Misspelt(meant) => {
                let pragma = self.push(Kind::Stray, "", text.trim_ascii_end().len());
                self.refuse(
                    pragma,
                    "unknown pragma, which would be ignored",
                    &format!("did you mean `{meant}`?"),
                );
            }
            Directive::Foreign(effect) => {
                self.tokens.pragmas.push(Pragma { before: self.tokens.list.len(), text, effect });
            }
            Directive::Irrelevant => {}
        }
        self.at = end;
    }

    /// Makes a keyword of the pragma's first `length` bytes, and tokens of the rest of its line.
    fn our_pragma(&mut self, word: &'static str, length: usize, line_end: usize) -> (usize, Span) {
        let keyword = self.push(Kind::Keyword, word, length);
        self.read_until(line_end, false);
        (keyword, Span::new(keyword + 1, self.tokens.list.len()))
    }

    fn file_number(&mut self, file: &'a [u8]) -> u32 {
        *self.file_numbers.entry(file).or_insert_with(|| {
            self.tokens.files.push(file);
            self.tokens.files.len() as u32 - 1
        })
    }

    fn refuse(&mut self, token: usize, message: &str, help: &str) {
        self.errors.push(*self.tokens.error(token, message, Some(help)));
    }
}

fn match_brackets(tokens: &mut Tokens, span: Span) -> Result<(), Box<Diagnostic>> {
    let mut open = Vec::new();
    for index in span.indices() {
        let opening = match tokens.word(index) {
            "(" | "[" | "{" if open.len() == NESTING_LIMIT => {
                return Err(tokens.error(
                    index,
                    format!("brackets nest more than {NESTING_LIMIT} deep"),
                    None,
                ));
            }
            "(" | "[" | "{" => {
                open.push(index);
                continue;
            }
            ")" => "(",
            "]" => "[",
            "}" => "{",
            _ => continue,
        };
        let Some(partner) = open.pop().filter(|&partner| tokens.word(partner) == opening) else {
            return Err(tokens.error(index, format!("this bracket closes no `{opening}`"), None));
        };
        tokens.list[partner].partner = index as u32;
        tokens.list[index].partner = partner as u32;
    }
    open.pop().map_or(Ok(()), |unclosed| Err(tokens.error(unclosed, "this bracket is never closed", None)))
}
