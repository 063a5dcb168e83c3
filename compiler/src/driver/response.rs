//! Response files (`@file`), in GCC's syntax.

use super::error::{Error, Result};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

const DEEPEST: usize = 64;

/// Replaces each `@file` by its words. One that cannot be read stays, as in GCC.
pub fn expand(words: Vec<OsString>) -> Result<Vec<OsString>> {
    let mut expanded = Vec::new();
    expand_into(&mut expanded, words, 0)?;
    Ok(expanded)
}

fn expand_into(expanded: &mut Vec<OsString>, words: Vec<OsString>, depth: usize) -> Result<()> {
    for word in words {
        let path = word.as_bytes().strip_prefix(b"@").map(|name| Path::new(OsStr::from_bytes(name)));
        match path.and_then(|path| Some((path, fs::read(path).ok()?))) {
            Some((path, _)) if depth == DEEPEST => return Err(Error::ResponseFileLoop(path.to_owned())),
            Some((_, text)) => expand_into(expanded, split(super::scan::without_bom(&text)), depth + 1)?,
            None => expanded.push(word),
        }
    }
    Ok(())
}

/// Splits at white space, minding quotes and backslashes.
pub fn split(text: &[u8]) -> Vec<OsString> {
    let mut words = Vec::new();
    let mut word: Option<Vec<u8>> = None;
    let mut quote = None;
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b'\\', _) => word.get_or_insert_default().extend(bytes.next()),
            (_, Some(open)) if byte == open => quote = None,
            (b'\'' | b'"', None) => {
                quote = Some(byte);
                word.get_or_insert_default();
            }
            (_, None) if byte.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}

pub fn join(words: &[OsString]) -> Vec<u8> {
    let mut text = Vec::new();
    for word in words {
        text.push(b'"');
        for &byte in word.as_bytes() {
            if matches!(byte, b'"' | b'\\') {
                text.push(b'\\');
            }
            text.push(byte);
        }
        text.extend(b"\"\n");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_backslashes_keep_words_whole() {
        let words = split(b" -DA='b c'\r\n\"it's\" d\\ e '' \\\\\\\"");
        assert_eq!(words, ["-DA=b c", "it's", "d e", "", "\\\""]);
        assert_eq!(split(&join(&words)), words);
    }
}
