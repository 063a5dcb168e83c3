//! The view of an expression that lang-c gets: its operators, with every operand spelled `x`.
//!
//! lang-c rejects much of GNU C, misreads some of it, and takes exponential time on nested type
//! names. None of that is in the view, and it needs no typedef names to read it.

use crate::translate::lexer::{Kind, Span, Tokens};
use crate::translate::outline::Reader;
use std::collections::HashSet;

/// Builtins with an operand that is not an expression.
const SPECIAL_FORMS: &[&str] = &[
    "_Generic",
    "__builtin_bit_cast",
    "__builtin_choose_expr",
    "__builtin_convertvector",
    "__builtin_has_attribute",
    "__builtin_offsetof",
    "__builtin_types_compatible_p",
    "__builtin_va_arg",
];

#[derive(Debug, Default)]
pub struct View {
    pub text: String,
    /// The real tokens of each operand, in order. The missing one of `a ?: b` is empty.
    pub operands: Vec<Span>,
    /// The parentheses that only group.
    pub groups: HashSet<usize>,
    pub length: usize,
}

pub fn mask(reader: &Reader, span: Span) -> Option<View> {
    let tokens = reader.tokens;
    let mut view = View::default();
    let (mut at, mut expect_operand) = (span.start, true);
    while at < span.end {
        let word = tokens.word(at);
        let mut next = at + 1;
        let spelling = if !expect_operand {
            expect_operand = !matches!(word, ")" | "]" | "++" | "--" | "." | "->");
            match word {
                "." | "->" if tokens.is_identifier(next) => {
                    next += 1;
                    ".x"
                }
                _ if tokens.kind(at) == Kind::Punctuator => word,
                _ => return None,
            }
        } else if let Some(end) = operand_end(reader, at) {
            view.operands.push(Span::new(at, end));
            (next, expect_operand) = (end, false);
            "x"
        } else {
            match word {
                "(" if reader.starts_declaration(next) => {
                    next = tokens.after(at);
                    "(int)"
                }
                "(" => {
                    view.groups.insert(at);
                    word
                }
                ")" => {
                    expect_operand = false;
                    word
                }
                "++" | "--" | "&" | "*" | "+" | "-" | "~" | "!" => word,
                // Any prefix operator parses like any other, and the real one is read from its token.
                "sizeof" | "_Alignof" | "__extension__" | "__real__" | "__imag__" => "~",
                _ => return None,
            }
        };
        view.text.extend([spelling, " "]);
        view.length += 1;
        at = next;
    }
    Some(view)
}

/// The end of the operand that starts here, if lang-c is to see it as one name.
fn operand_end(reader: &Reader, at: usize) -> Option<usize> {
    let tokens: &Tokens = reader.tokens;
    let holds_type = |open: usize| tokens.word(open) == "(" && reader.starts_declaration(open + 1);
    let is_literal = |open: usize| tokens.word(tokens.after(open)) == "{";
    Some(match (tokens.kind(at), tokens.word(at)) {
        (_, word) if SPECIAL_FORMS.contains(&word) && tokens.word(at + 1) == "(" => tokens.after(at + 1),
        (Kind::Identifier | Kind::Number | Kind::Character, _) => at + 1,
        (Kind::String, _) => (at..).find(|&next| tokens.kind(next) != Kind::String)?,
        (_, "(") if tokens.word(at + 1) == "{" => tokens.after(at),
        (_, "(") if holds_type(at) && is_literal(at) => tokens.after(tokens.after(at)),
        (_, "sizeof" | "_Alignof") if holds_type(at + 1) && !is_literal(at + 1) => tokens.after(at + 1),
        (_, "&&") if tokens.is_identifier(at + 1) => at + 2,
        (_, ":") if tokens.word_before(at) == "?" => at,
        _ => return None,
    })
}
