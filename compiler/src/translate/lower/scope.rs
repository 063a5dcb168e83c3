//! Block scopes, and which declaration each name refers to.

use super::Lowerer;
use crate::translate::form::{Local, LocalId, LocalKind, Origin, Root, Type, Understood};
use crate::translate::lexer::Span;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn scoped<T>(
        &mut self,
        end: usize,
        lower: impl FnOnce(&mut Self) -> Understood<T>,
    ) -> Understood<T> {
        self.scopes.push((end, Vec::new()));
        let lowered = lower(self);
        for id in self.scopes.pop().into_iter().flat_map(|(_, declared)| declared) {
            let local = &self.function.locals[id];
            self.visible.get_mut(&(local.kind == LocalKind::Tag, local.name)).and_then(Vec::pop);
        }
        lowered
    }

    pub(super) fn at_file_scope(&self) -> bool {
        self.scopes.is_empty()
    }

    pub(super) fn declare(&mut self, token: usize, kind: LocalKind, ty: Type, origin: Origin<'a>) -> LocalId {
        let (id, name, depth) = (self.function.locals.len(), self.tokens.word(token), self.scopes.len());
        let scope_end = self.scopes.last_mut().map_or(token, |(end, declared)| {
            declared.push(id);
            *end
        });
        self.visible.entry((kind == LocalKind::Tag, name)).or_default().push(id);
        self.function.mentions.insert(token, id);
        self.function.locals.push(Local {
            name,
            token,
            kind,
            ty,
            origin,
            depth,
            scope_end,
            written_as: None,
            variable_bounds: Vec::new(),
            type_has_effects: false,
            escapes: false,
            is_stored: false,
            is_pinned: false,
        });
        id
    }

    pub(super) fn local(&self, is_tag: bool, name: &'a str) -> Option<LocalId> {
        self.visible.get(&(is_tag, name))?.last().copied()
    }

    /// Finds the local that a token names, and notes that it does.
    pub(super) fn mention(&mut self, is_tag: bool, token: usize) -> Option<LocalId> {
        let id = self.local(is_tag, self.tokens.word(token))?;
        self.function.mentions.insert(token, id);
        Some(id)
    }

    pub(super) fn is_typedef(&self, name: &'a str) -> bool {
        match self.local(false, name) {
            Some(id) => self.function.locals[id].kind == LocalKind::Typedef,
            None => self.file.is_typedef(name),
        }
    }

    /// Notes that a pointer into the object exists from here on.
    pub(super) fn escape(&mut self, root: Root) {
        match root {
            Root::Local(id) if self.evaluating => self.function.locals[id].escapes = true,
            Root::Temporary(start) => _ = self.function.escaping_temporaries.insert(start),
            _ => {}
        }
    }

    /// Assumes the worst of each local whose name is in code that was not read.
    pub(super) fn pin(&mut self, span: Span) {
        let tokens = self.tokens;
        for at in span.indices().filter(|&at| tokens.is_identifier(at)) {
            let is_tag = matches!(tokens.word_before(at), "struct" | "union" | "enum");
            if !matches!(tokens.word_before(at), "." | "->")
                && let Some(id) = self.mention(is_tag, at)
            {
                let local = &mut self.function.locals[id];
                (local.escapes, local.is_stored, local.is_pinned) = (true, true, true);
            }
        }
    }
}
