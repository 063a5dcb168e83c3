//! The integer constants that a lock call's result is compared with.

use super::Subject;
use crate::translate::form::{GlobalKind, LocalKind};
use crate::translate::lexer::{Kind, Span, Tokens};

/// The value of a literal or an enumerator, if it fits an `int`.
pub fn value(subject: &Subject, span: Span) -> Option<i64> {
    let (tokens, span) = (subject.tokens, subject.tokens.unparenthesized(span));
    if span.len() != 1 || !tokens.is_identifier(span.start) {
        return literal(tokens, span);
    }
    let name = tokens.word(span.start);
    match subject.function.mentions.get(&span.start).map(|&id| &subject.function.locals[id]) {
        Some(local) => enumerator(tokens, Some(local.token).filter(|_| local.kind == LocalKind::Enumerator)?),
        None => {
            let global = subject.file.names.get(name).filter(|it| it.kind == GlobalKind::Enumerator)?;
            match name {
                _ if tokens.word(global.token) == name => enumerator(tokens, global.token),
                "false" => Some(0),
                "true" => Some(1),
                _ => None,
            }
        }
    }
}

fn literal(tokens: &Tokens, span: Span) -> Option<i64> {
    let span = tokens.unparenthesized(span);
    let is_negative = tokens.word(span.start) == "-";
    let at = span.start + usize::from(is_negative);
    if at + 1 != span.end || tokens.kind(at) != Kind::Number {
        return None;
    }
    let text = str::from_utf8(tokens.bytes(at)).ok()?.trim_end_matches(['l', 'L']);
    let text = if is_negative { text } else { text.trim_end_matches(['u', 'U']) };
    let (digits, radix) = match text.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (text, if text.starts_with('0') { 8 } else { 10 }),
    };
    let number = i64::from(i32::from_str_radix(digits, radix).ok()?);
    Some(if is_negative { -number } else { number })
}

/// Counts on from the last enumerator that is given a value.
fn enumerator(tokens: &Tokens, name: usize) -> Option<i64> {
    let mut open = name;
    while tokens.word(open) != "{" {
        let is_closing = matches!(tokens.word(open), ")" | "]" | "}");
        open = if is_closing { tokens.partner(open) } else { open }.checked_sub(1)?;
    }
    let mut value = Some(-1);
    for entry in tokens.split(tokens.group(open).inside(), ",").into_iter().take_while(|it| it.start <= name)
    {
        value = match tokens.find(entry, "=") {
            Some(at) => literal(tokens, Span::new(at + 1, entry.end)),
            None => value.map(|last| last + 1),
        };
    }
    value
}
