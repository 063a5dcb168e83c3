//! Names in the copy of a region, which stands just before the lock call.
//!
//! A variable that is declared in the region and outlives it must be the same in the copy and in
//! the user's text. So its declaration moves to the top of the function, and leaves an assignment.

use super::Subject;
use super::region::{Proved, Region, refuse};
use super::text::Edits;
use crate::translate::form::{Local, LocalId, LocalKind, Origin};
use crate::translate::lexer::Span;
use crate::translate::outline::{Base, Declaration, Declarator, Derivation};
use std::collections::BTreeSet;

fn is_in_scope(local: &Local, at: usize) -> bool {
    local.token < at && at < local.scope_end
}

/// The locals to hoist. With each come the others of its declaration.
pub fn needed(subject: &Subject, region: &Region) -> Proved<BTreeSet<LocalId>> {
    let function = subject.function;
    let declared: BTreeSet<_> =
        region.texts().flat_map(|text| function.declared_in(text)).map(|(id, _)| id).collect();
    let ends = || region.exits.keys().copied().chain([region.start]);
    let mut hoisted = BTreeSet::new();
    for local in declared.iter().map(|&id| &function.locals[id]) {
        if local.kind == LocalKind::Static || ends().any(|end| is_in_scope(local, end)) {
            let whole =
                local.declarator().map_or(Span::token(local.token), |(declaration, _)| declaration.span);
            for (id, each) in function.declared_in(whole).filter(|(_, each)| each.depth == local.depth) {
                if !can_move(subject, each) {
                    return refuse(
                        each.token,
                        format!(
                            "`{}` is declared in it, outlives it, and cannot be declared earlier",
                            each.name
                        ),
                    );
                }
                hoisted.insert(id);
            }
        }
    }
    for at in region.texts().flat_map(Span::indices).filter(|&at| subject.tokens.is_identifier(at)) {
        let meant = function.mentions.get(&at).copied();
        if !meant.is_some_and(|id| declared.contains(&id)) && meaning_at(subject, at, region.start) != meant {
            return refuse(
                at,
                format!("`{}` means something else where the lock is taken", subject.tokens.word(at)),
            );
        }
    }
    check_cleanups(subject, region.extent(subject))?;
    Ok(hoisted)
}

/// The local that the identifier at `token` would name if it stood at `place`.
fn meaning_at(subject: &Subject, token: usize, place: usize) -> Option<LocalId> {
    let tokens = subject.tokens;
    if matches!(tokens.word_before(token), "." | "->") {
        return None;
    }
    let is_tag = !tokens.is_ordinary_name(token);
    subject.function.locals.iter().rposition(|local| {
        local.name == tokens.word(token)
            && (local.kind == LocalKind::Tag) == is_tag
            && is_in_scope(local, place)
    })
}

/// A cleanup function must run on the same side of the unlock, so no such scope may start or end in a region.
fn check_cleanups(subject: &Subject, extent: Span) -> Proved {
    for local in &subject.function.locals {
        if let Origin::Declarator(declaration, index) = &local.origin
            && declaration.attributes(*index).any(|attribute| attribute.name == "cleanup")
            && (extent.contains(local.token) || extent.contains(local.scope_end - 1))
        {
            return refuse(local.token, format!("`{}` has a cleanup function", local.name));
        }
    }
    Ok(())
}

fn can_move(subject: &Subject, local: &Local) -> bool {
    let Some((declaration, declarator)) = local.declarator() else { return false };
    let (function, specifiers) = (subject.function, &declaration.specifiers);
    let names_no_local = |span| function.mentions_in(span).all(|(at, _)| at == local.token);
    let keeps_names =
        names_no_local(specifiers.span) && specifiers.definition().is_none() && !local.ty.variable;
    let can_be_assigned = || {
        let has_hidden_const = declarator.derivations.is_empty()
            && match specifiers.base {
                Base::Named(at) => {
                    subject.file.names.get(subject.tokens.word(at)).is_none_or(|it| it.ty.qualifiers.constant)
                }
                Base::Typeof(_) => local.ty.qualifiers.constant,
                _ => false,
            };
        let has_const_member = subject.file.record(&local.ty).is_some_and(|record| record.contents.constant);
        !local.ty.is_array() && !has_hidden_const && !has_const_member
    };
    let is_movable = match local.kind {
        LocalKind::Static => names_no_local(Span::new(declarator.span.start, declarator.end)),
        LocalKind::Automatic => {
            names_no_local(before_initializer(declarator))
                && specifiers.base != Base::Inferred
                && declarator.assembler_name.is_none()
                && (is_fixed(subject, local)
                    || (declarator.initializer.is_none() || can_be_assigned())
                        && !shows_const(subject, local))
        }
        _ => false,
    };
    keeps_names && is_movable && !(local.is_pinned && is_ambiguous(subject, local))
}

/// Such a variable moves with its value and its `const`.
fn is_fixed(subject: &Subject, local: &Local) -> bool {
    subject.function.fixed_value(subject.tokens, subject.file, local).is_some()
}

/// Whether the program could tell that a variable has lost its `const`.
fn shows_const(subject: &Subject, local: &Local) -> bool {
    let tokens = subject.tokens;
    let scope = || local.token..local.scope_end;
    let compares_types = |at| matches!(tokens.word(at), "_Generic" | "__builtin_types_compatible_p");
    let asks_about_it = |at| {
        (compares_types(at) || tokens.word(at) == "__typeof__")
            && tokens.group(at + 1).indices().any(|it| tokens.word(it) == local.name)
    };
    local.ty.qualifiers.constant
        && scope().any(compares_types)
        && (local.escapes || scope().any(asks_about_it))
}

fn before_initializer(declarator: &Declarator) -> Span {
    Span::new(declarator.span.start, declarator.initializer.map_or(declarator.end, |value| value.start - 1))
}

/// Whether its name also means something else in the function.
fn is_ambiguous(subject: &Subject, local: &Local) -> bool {
    let Subject { tokens, function, .. } = *subject;
    let names_it =
        |at| function.mentions.get(&at).is_some_and(|&id| function.locals[id].token == local.token);
    subject
        .item
        .span
        .indices()
        .any(|at| tokens.word(at) == local.name && tokens.is_ordinary_name(at) && !names_it(at))
}

/// Moves the declarations, and gives their text for the top of the function.
pub fn carry_out(subject: &Subject, hoisted: &BTreeSet<LocalId>, edits: &mut Edits) -> String {
    let function = subject.function;
    for (&at, &id) in function.mentions.iter().filter(|(_, id)| hoisted.contains(id)) {
        if is_ambiguous(subject, &function.locals[id]) {
            edits.replace(Span::token(at), format!("{}__al{id}", edits.spell(Span::token(at))));
        }
    }
    let mut top = String::new();
    for local in hoisted.iter().map(|&id| &function.locals[id]) {
        match &local.origin {
            Origin::Declarator(declaration, 0) if local.kind == LocalKind::Static => {
                top += &format!(" {};", edits.spell(declaration.span));
                edits.replace(declaration.span, "");
            }
            Origin::Declarator(declaration, 0) => top += &split(subject, declaration, edits),
            _ => {}
        }
    }
    top
}

/// Leaves `a = 1, (void)0` of `const int a = 1, *b`, and gives `int a; const int *b;`.
fn split(subject: &Subject, declaration: &Declaration, edits: &mut Edits) -> String {
    let tokens = subject.tokens;
    let mut top = String::new();
    for declarator in &declaration.declarators {
        let (name, head) = (edits.spell(declarator.name), before_initializer(declarator));
        if subject.function.declared_in(declarator.name).any(|(_, local)| is_fixed(subject, local)) {
            let whole = Span::new(head.start, declarator.initializer.map_or(head.end, |value| value.end));
            top += &format!(" {} {};", edits.spell(declaration.specifiers.span), edits.spell(whole));
            edits.replace(whole, "(void)0");
            continue;
        }
        // The qualifiers of the variable itself follow its nearest `*`, if it is a pointer.
        let qualified = match declarator.derivations.first() {
            None => declaration.specifiers.span,
            Some(Derivation::Pointer(_)) => {
                let star = (head.start..declarator.name.start).rfind(|&at| tokens.word(at) == "*");
                Span::new(star.unwrap_or(head.start), declarator.name.start)
            }
            Some(_) => Span::default(),
        };
        let own_const: Vec<_> =
            tokens.outermost(qualified).filter(|&at| tokens.word(at) == "const").collect();
        for at in
            declaration.specifiers.span.indices().chain(head.indices()).filter(|at| !own_const.contains(at))
        {
            top += &format!(" {}", edits.spell(Span::token(at)));
        }
        top += ";";
        edits.replace(head, if declarator.initializer.is_some() { &name } else { "(void)0" });
        if declarator.initializer.is_some_and(|value| tokens.word(value.start) == "{") {
            edits.replace(Span::token(head.end), format!("= (__typeof__({name}))"));
        }
    }
    edits.replace(declaration.specifiers.span, "");
    top
}
