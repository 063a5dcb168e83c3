//! Where one token or comment ends.

use super::token::Kind;
use super::words;
use crate::translate::Options;

pub fn is_identifier_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// The length of the blank, comment or byte-order mark that `text` starts with.
pub fn blank(text: &[u8]) -> Option<usize> {
    match text {
        [b' ' | b'\t' | b'\r' | b'\n' | 0 | 0x0b | 0x0c, ..] => Some(1),
        [0xef, 0xbb, 0xbf, ..] => Some(3),
        [b'/', b'*', rest @ ..] => Some(position(rest, b"*/").map_or(text.len(), |end| end + 4)),
        [b'/', b'/', ..] => Some(line(text).len()),
        _ => None,
    }
}

/// `text` up to its first newline.
pub fn line(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(|&byte| byte == b'\n').unwrap_or(text.len())]
}

/// The kind, word and length of the token that `text` starts with.
pub fn token<'a>(text: &'a [u8], options: &Options) -> (Kind, &'a str, usize) {
    match text {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, "", number(text, options)),
        [b'"' | b'\'', ..] => quoted(text, 0),
        [b'\\', b'u' | b'U', ..] => name(text, options),
        [first, ..] if is_identifier_byte(*first) => name(text, options),
        _ => words::punctuator(text)
            .map_or((Kind::Stray, "", 1), |(word, length)| (Kind::Punctuator, word, length)),
    }
}

fn name<'a>(text: &'a [u8], options: &Options) -> (Kind, &'a str, usize) {
    let continues =
        |at: usize| is_identifier_byte(text[at]) || matches!(text[at..], [b'\\', b'u' | b'U', ..]);
    let length = (0..text.len()).take_while(|&at| continues(at)).count();
    let Ok(word) = str::from_utf8(&text[..length]) else { return (Kind::Stray, "", length) };
    match (word, text.get(length)) {
        ("L" | "u" | "U" | "u8", Some(b'"' | b'\'')) => quoted(text, length),
        ("R" | "LR" | "uR" | "UR" | "u8R", Some(b'"')) if options.gnu_keywords => raw_string(text, length),
        _ => match words::keyword(word, options) {
            Some(keyword) => (Kind::Keyword, keyword, length),
            None => (Kind::Identifier, word, length),
        },
    }
}

fn number(text: &[u8], options: &Options) -> usize {
    let continues = |at: usize| match text[at] {
        b'+' | b'-' => matches!(text[at - 1], b'e' | b'E' | b'p' | b'P'),
        b'\'' => options.standard >= 2023 && text.get(at + 1).is_some_and(u8::is_ascii_alphanumeric),
        byte => byte == b'.' || is_identifier_byte(byte),
    };
    1 + (1..text.len()).take_while(|&at| continues(at)).count()
}

fn quoted(text: &[u8], open: usize) -> (Kind, &'static str, usize) {
    let kind = if text[open] == b'"' { Kind::String } else { Kind::Character };
    let mut at = open + 1;
    loop {
        match text[at..] {
            [] | [b'\n', ..] => return (Kind::Stray, "", at),
            [b'\\', escaped, ..] if escaped != b'\n' => at += 2,
            [byte, ..] if byte == text[open] => return (kind, "", at + 1),
            _ => at += 1,
        }
    }
}

fn raw_string(text: &[u8], open: usize) -> (Kind, &'static str, usize) {
    const LONGEST_DELIMITER: usize = 16;
    let rest = &text[open + 1..];
    let Some(delimiter) = rest.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(') else {
        return quoted(text, open);
    };
    let closing = [b")", &rest[..delimiter], b"\""].concat();
    match position(rest, &closing) {
        Some(end) => (Kind::String, "", open + 1 + end + closing.len()),
        None => (Kind::Stray, "", text.len()),
    }
}

fn position(text: &[u8], part: &[u8]) -> Option<usize> {
    text.windows(part.len()).position(|window| window == part)
}
