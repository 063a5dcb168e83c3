//! Changes to the text of a file that leave every token on its line.

use crate::translate::emit;
use crate::translate::lexer::{SECTION, Span, Tokens};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// C text in which each byte is one `char`, since literals need not be UTF-8.
pub type Text = String;

pub fn widen(bytes: &[u8]) -> Text {
    bytes.iter().copied().map(char::from).collect()
}

struct Wrapping {
    span: Span,
    opening: Text,
    closing: Text,
}

pub struct Edits<'e, 'a> {
    tokens: &'e Tokens<'a>,
    replacements: BTreeMap<usize, Text>,
    wrappings: Vec<Wrapping>,
}

impl<'e, 'a> Edits<'e, 'a> {
    pub fn new(tokens: &'e Tokens<'a>) -> Self {
        Self { tokens, replacements: BTreeMap::new(), wrappings: Vec::new() }
    }

    pub fn replace(&mut self, span: Span, text: impl Into<Text>) {
        let texts = std::iter::once(text.into()).chain(std::iter::repeat(Text::new()));
        self.replacements.extend(span.indices().zip(texts));
    }

    /// Wrappings nest as their spans do.
    pub fn wrap(&mut self, span: Span, opening: impl Into<Text>, closing: impl Into<Text>) {
        self.wrappings.push(Wrapping { span, opening: opening.into(), closing: closing.into() });
    }

    /// The tokens on one line, with the replacements so far and without the wrappings.
    pub fn spell(&self, span: Span) -> Text {
        let spell = |at| match self.replacements.get(&at) {
            Some(replacement) => replacement.clone(),
            None if self.tokens.word(at) == SECTION => SECTION.into(),
            None => widen(self.tokens.bytes(at)),
        };
        span.indices().map(spell).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// A line marker that puts what follows on this token's line.
    pub fn marker(&self, at: usize) -> Text {
        widen(&emit::marker(self.tokens, at))
    }

    pub fn apply(mut self) -> Vec<u8> {
        self.wrappings.sort_by_key(|wrapping| (wrapping.span.start, Reverse(wrapping.span.end)));
        let mut changes: BTreeMap<usize, (Text, Text)> =
            self.replacements.keys().map(|&at| (at, Default::default())).collect();
        for Wrapping { span, opening, closing } in &self.wrappings {
            changes.entry(span.start).or_default().0 += opening;
            changes.entry(span.end - 1).or_default().1.insert_str(0, closing);
        }
        let (source, mut out, mut copied) = (self.tokens.source, Vec::new(), 0);
        for (at, (before, after)) in changes {
            let token = self.tokens.get(at);
            let own = self.replacements.get(&at).cloned().unwrap_or_else(|| widen(self.tokens.bytes(at)));
            // A pragma must start its line.
            let gap = if own.starts_with('#') { self.marker(at) } else { Text::new() };
            out.extend(&source[copied..token.start as usize]);
            out.extend([before, gap, own, after].concat().chars().map(|each| each as u8));
            copied = token.end as usize;
        }
        out.extend(&source[copied..]);
        out
    }
}
