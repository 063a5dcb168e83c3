//! Where each jump goes, and so which ones enter or leave a section.

use super::body::{Body, Section};
use crate::diagnostic::Diagnostic;
use crate::translate::lexer::{Kind, Span, Tokens};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug)]
pub struct Jump {
    /// With its semicolon.
    pub span: Span,
    pub kind: JumpKind,
    /// The label that it goes to, or the keyword of the loop or switch that it belongs to.
    pub target: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpKind {
    Return(Span),
    Break,
    Continue,
    Goto(usize),
    /// `goto *operand`.
    Computed(Span),
    /// One of the labels of an `asm goto`.
    Assembly(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub name: usize,
    pub address_taken: bool,
}

/// `&&operand`.
#[derive(Clone, Copy, Debug)]
pub struct LabelAddress {
    pub operand: usize,
    pub label: usize,
}

/// A `case` or a `default`.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub keyword: usize,
    pub switch: usize,
}

impl Jump {
    pub fn is_computed(&self) -> bool {
        matches!(self.kind, JumpKind::Computed(_))
    }
}

impl Body {
    /// Ties each goto and each `&&` to its label.
    pub(super) fn resolve_labels(&mut self, tokens: &Tokens) {
        let mut local_scopes: HashMap<&str, Vec<Span>> = HashMap::new();
        for &(name, block) in &self.local_labels {
            local_scopes.entry(tokens.word(name)).or_default().push(block);
        }
        let identity = |name: usize| {
            let scopes = local_scopes.get(tokens.word(name)).into_iter().flatten();
            (tokens.word(name), scopes.filter(|scope| scope.contains(name)).map(|scope| scope.start).max())
        };
        let labels: HashMap<_, usize> =
            self.labels.iter().enumerate().map(|(index, label)| (identity(label.name), index)).collect();
        for jump in &mut self.jumps {
            if let JumpKind::Goto(name) | JumpKind::Assembly(name) = jump.kind {
                jump.target = labels.get(&identity(name)).map(|&index| self.labels[index].name);
            }
        }
        self.label_addresses.retain_mut(|address| {
            let Some(&index) = labels.get(&identity(address.operand)) else { return false };
            self.labels[index].address_taken = true;
            address.label = self.labels[index].name;
            true
        });
    }

    /// The labels that a computed goto here can reach without entering a section or an expression.
    pub fn computed_targets(&self, goto: usize) -> Vec<usize> {
        let walls = || {
            let sections = self.sections.iter().map(|section| section.body);
            sections.chain(self.blocks.values().map(|block| block.span))
        };
        let taken = self.labels.iter().filter(|label| label.address_taken).map(|label| label.name);
        taken.filter(|&label| walls().all(|wall| wall.contains(goto) || !wall.contains(label))).collect()
    }

    pub fn jumps_in(&self, span: Span) -> impl Iterator<Item = &Jump> {
        // They are listed as they end.
        let first = self.jumps.partition_point(|jump| jump.span.end <= span.start);
        self.jumps[first..].iter().take_while(move |jump| jump.span.end <= span.end)
    }

    /// Refuses each jump that would skip the taking of a lock, or its release.
    pub(super) fn check_jumps(&self, tokens: &Tokens) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for section in &self.sections {
            let mut refuse = |at: usize, message: &str, help: &str| {
                let mut error = *tokens.error(at, message, Some(help));
                error.notes.push((tokens.location(section.head.start), "the section starts here".into()));
                errors.push(error);
            };
            for from in self.entries(section) {
                refuse(
                    from,
                    "jump into a section",
                    "a section can only be entered at its start, which takes the lock",
                );
            }
            for jump in self.jumps_in(section.body) {
                if let JumpKind::Assembly(label) = jump.kind
                    && jump.target.is_some_and(|target| !section.body.contains(target))
                {
                    refuse(
                        label,
                        "`asm goto` cannot leave a section",
                        "go to a label inside it, and `goto` from there",
                    );
                }
            }
        }
        errors.dedup_by(|inner, outer| inner.location == outer.location);
        errors
    }

    /// The gotos and cases that lead into the section from outside.
    fn entries(&self, section: &Section) -> Vec<usize> {
        let inside = |at: usize| section.body.contains(at);
        let only_from_outside = || {
            self.labels.iter().any(|label| label.address_taken && inside(label.name))
                && !self.jumps_in(section.body).any(Jump::is_computed)
        };
        let enters = |jump: &&Jump| match jump.kind {
            JumpKind::Computed(_) => only_from_outside(),
            _ => jump.target.is_some_and(inside),
        };
        let gotos = self.jumps.iter().filter(|jump| !inside(jump.span.start)).filter(enters);
        let cases = self.cases.iter().filter(|case| inside(case.keyword) && !inside(case.switch));
        gotos.map(|jump| jump.span.start).chain(cases.map(|case| case.keyword)).collect()
    }
}

/// The labels that an assembly statement may jump to.
pub(super) fn assembly_labels(tokens: &Tokens, statement: Span) -> Vec<usize> {
    let (Some(_), Some(open)) = (tokens.find(statement, "goto"), tokens.find(statement, "(")) else {
        return Vec::new();
    };
    let lists = tokens.split(tokens.group(open).inside(), ":");
    lists.get(4).map_or(Vec::new(), |labels| labels.indices().step_by(2).collect())
}

/// Whether an `&&` after this token is the binary one. After `(void *)` it is not.
pub(super) fn ends_operand(tokens: &Tokens, at: usize) -> bool {
    match (tokens.kind(at), tokens.word(at)) {
        (_, ")") => {
            let is_cast = tokens.word(at - 1) == "*"
                || tokens.kind(at - 1) == Kind::Keyword
                || tokens.word(at - 1).ends_with("intptr_t");
            !is_cast || tokens.word_before(tokens.partner(at)) == "sizeof"
        }
        (Kind::Punctuator, word) => matches!(word, "]" | "}" | "++" | "--"),
        (kind, _) => kind != Kind::Keyword,
    }
}
