//! The user's own text, copied byte for byte around what is added to it.

use super::writer::marker;
use crate::translate::lexer::{Span, Tokens};
use std::collections::BTreeMap;

#[derive(Default)]
struct Edit {
    before: Vec<u8>,
    replacement: Option<String>,
    after: Vec<u8>,
}

#[derive(Default)]
pub struct Edits(BTreeMap<usize, Edit>);

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Later openings go inside earlier ones.
    pub fn open(&mut self, token: usize, text: impl AsRef<[u8]>) {
        self.0.entry(token).or_default().before.extend(text.as_ref());
    }

    /// Later closings go inside earlier ones.
    pub fn close(&mut self, token: usize, text: impl AsRef<[u8]>) {
        self.0.entry(token).or_default().after.splice(0..0, text.as_ref().iter().copied());
    }

    pub fn replace(&mut self, token: usize, text: impl Into<String>) {
        self.0.entry(token).or_default().replacement = Some(text.into());
    }

    pub fn remove(&mut self, span: Span) {
        span.indices().for_each(|token| self.replace(token, ""));
    }

    /// Appends the source from byte `from` on.
    pub fn apply(&self, tokens: &Tokens, mut from: usize, out: &mut Vec<u8>) {
        for (&index, edit) in &self.0 {
            let token = tokens.get(index);
            let add = |out: &mut Vec<u8>, text: &[u8], indentation: &[u8]| {
                out.extend(text);
                if text.contains(&b'\n') {
                    out.extend([&marker(tokens, index), indentation].concat());
                }
            };
            out.extend(&tokens.source[from..token.start as usize]);
            add(out, &edit.before, if edit.before.is_empty() { b"" } else { tokens.indentation(index) });
            out.extend(edit.replacement.as_ref().map_or(tokens.bytes(index), String::as_bytes));
            add(out, &edit.after, b"");
            from = token.end as usize;
        }
        out.extend(&tokens.source[from..]);
    }
}
