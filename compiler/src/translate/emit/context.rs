//! Declares again, in a section's clone, the names of block scope that the section uses.
//! Each variable gets a typedef, and a pointer that stands for it in the types of later ones.

use super::declarator::{write_attributes, write_base};
use super::record::bounds;
use super::writer::Writer;
use crate::translate::form::{Local, LocalId, LocalKind, Origin};
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{Base, Declaration, Declarator, Derivation};
use crate::translate::plan::{Region, Routine};

pub fn type_name(id: LocalId, local: &Local) -> String {
    format!("__al_type{id}_{}", local.name)
}

pub fn pointer_name(id: LocalId, local: &Local) -> String {
    format!("__al_at{id}_{}", local.name)
}

/// Text to write, in the order of the source.
#[derive(Clone, Copy)]
enum Piece<'d, 'a> {
    /// The specifiers that a declaration's declarators share, which may define a type.
    Base(&'d Declaration<'a>),
    Tagged(Span),
    Name(LocalId),
}

/// Gives the number of blocks that it has opened.
pub fn write_context(out: &mut Writer, tokens: &Tokens, routine: &Routine, region: &Region) -> usize {
    let function = &routine.function;
    let outer = Span::new(routine.item.span.start, region.span.start);
    let variables = function
        .mentions_in(outer)
        .filter(|(_, id)| region.context.contains(id) && function.locals[*id].is_variable());
    out.own.extend(
        variables.map(|(token, id)| (token, format!("(*{})", pointer_name(id, &function.locals[id])))),
    );
    for address in routine.body.label_addresses.iter().filter(|address| outer.contains(address.operand)) {
        out.own.extend([(address.operand - 1, "(void *)".into()), (address.operand, "0".into())]);
    }
    let bounds: Vec<_> = bounds(routine, region).collect();
    let (mut blocks, mut depth, mut covered, mut last_base) = (0, 0, 0, None);
    for (span, piece_depth, piece) in pieces(routine, region) {
        match piece {
            Piece::Tagged(_) if span.start < covered => continue,
            Piece::Base(_) if last_base.replace(span) == Some(span) => continue,
            _ => covered = covered.max(span.end),
        }
        let opens_block = std::mem::replace(&mut depth, piece_depth) < piece_depth;
        blocks += usize::from(opens_block);
        out.line(
            routine.body.sections[region.section.unwrap_or(0)].head.start,
            1,
            if opens_block { "{ " } else { "" },
        );
        out.flat(|out| match piece {
            Piece::Tagged(span) => _ = out.tokens(span).text(";"),
            Piece::Base(declaration) => {
                write_base(out.text("typedef"), tokens, &declaration.specifiers);
                out.text(format!(" {};", base_name(routine, declaration)));
            }
            Piece::Name(id) => write_name(out, tokens, routine, id, &bounds),
        });
    }
    blocks
}

fn pieces<'r, 'a>(routine: &'r Routine<'_, 'a>, region: &Region) -> Vec<(Span, usize, Piece<'r, 'a>)> {
    let mut pieces = Vec::new();
    for &id in &region.context {
        let local = &routine.function.locals[id];
        match &local.origin {
            Origin::Declarator(declaration, index) => {
                if declaration.specifiers.definition().is_some() {
                    pieces.push((declaration.specifiers.span, local.depth, Piece::Base(declaration)));
                }
                pieces.push((declaration.declarators[*index].span, local.depth, Piece::Name(id)));
            }
            Origin::Tagged { first, definition } => {
                let spans = [*first].into_iter().chain(definition.filter(|it| it.end <= region.span.start));
                pieces.extend(spans.map(|span| (span, local.depth, Piece::Tagged(span))));
            }
            Origin::Implicit => pieces.push((Span::token(local.token), local.depth, Piece::Name(id))),
        }
    }
    pieces.sort_by_key(|&(span, _, piece)| (span.start, !matches!(piece, Piece::Base(_))));
    pieces
}

fn base_name(routine: &Routine, declaration: &Declaration) -> String {
    format!("__al_base{}", declaration.span.start - routine.item.span.start)
}

fn write_name(
    out: &mut Writer,
    tokens: &Tokens,
    routine: &Routine,
    id: LocalId,
    bounds: &[(LocalId, usize)],
) {
    let local = &routine.function.locals[id];
    let name = type_name(id, local);
    let spell = |out: &mut Writer, (declaration, declarator): (&Declaration, &Declarator), name: &str| {
        match declaration.specifiers.definition() {
            Some(_) => _ = out.text(format!(" {}", base_name(routine, declaration))),
            None => write_base(out, tokens, &declaration.specifiers),
        }
        out.replacing(declarator.span, &replacements(id, local, declarator, name, bounds));
    };
    match local.declarator() {
        None => _ = out.text(format!("typedef int {name};")),
        Some(parts @ (declaration, declarator)) if !local.is_variable() => {
            let is_thread_local = tokens.find(declaration.specifiers.span, "_Thread_local").is_some();
            out.text(if local.kind == LocalKind::Extern { "extern" } else { "typedef" });
            spell(out.text(if is_thread_local { " __thread" } else { "" }), parts, local.name);
            out.tokens(Span::new(declarator.span.end, declarator.end));
            write_attributes(
                out,
                declaration.specifiers.attributes.iter().filter(|it| !it.shapes_type()).map(|it| it.span),
            );
            out.text(";");
            return;
        }
        Some((declaration, Declarator { initializer: Some(value), .. }))
            if declaration.specifiers.base == Base::Inferred =>
        {
            let constant = if local.ty.qualifiers.constant { " const" } else { "" };
            out.text(format!("typedef{constant} __typeof__((void)0,"))
                .tokens(*value)
                .text(format!(") {name};"));
        }
        Some(parts @ (_, declarator)) => {
            let initializer = declarator.initializer.filter(|_| local.ty.lacks_bound());
            let is_final = initializer.is_none() && local.written_as.is_none();
            let written = if is_final { name.clone() } else { format!("__al_written{id}") };
            spell(out.text("typedef"), parts, &written);
            write_attributes(
                out,
                declarator.attributes.iter().filter(|it| it.shapes_type()).map(|it| it.span),
            );
            out.text(";");
            if let Some(initializer) = initializer {
                let (open, close) = if tokens.word(initializer.start) == "{" { ("", "") } else { ("{", "}") };
                out.text(format!(" typedef __typeof__(({written}){open}"))
                    .tokens(initializer)
                    .text(format!("{close}) {name};"));
            } else if let Some(written_as) = &local.written_as {
                let element = if written_as.is_array() { "[0]" } else { "" };
                out.text(format!(" typedef __typeof__(&(*({written} *)__al_locals){element}) {name};"));
            }
        }
    }
    out.text(format!(" {name} *{} = __al_locals;", pointer_name(id, local)));
}

/// The new name, and each bound as it was when the function worked it out.
fn replacements(
    id: LocalId,
    local: &Local,
    declarator: &Declarator,
    name: &str,
    bounds: &[(LocalId, usize)],
) -> Vec<(Span, String)> {
    let mut replacements = vec![(declarator.name, name.to_owned())];
    for (position, derivation) in declarator.derivations.iter().enumerate() {
        let &Derivation::Array(bound) = derivation else { continue };
        if let Some(slot) = bounds.iter().position(|&known| known == (id, position)) {
            replacements.push((bound, format!("((unsigned long *)__al_locals)[{slot}]")));
        } else if position == 0 && local.written_as.is_some() {
            replacements.push((bound, String::new()));
        }
    }
    replacements
}
