//! The structure of a file, read from its tokens alone: declarations, functions, statements, and
//! what each of our pragmas applies to.

pub mod attributes;
mod body;
mod declaration;
mod jumps;
mod specifiers;
mod statement;

pub use body::{Body, Section, Statement, StatementKind};
pub use declaration::{Declaration, Declarator, Derivation, Reader};
pub use jumps::{Jump, JumpKind};
pub use specifiers::{Base, Qualifiers, Specifiers, Storage, Tagged, is_storage_word};
pub use statement::misplaced;

use super::lexer::{PURE, SECTION, Span, Tokens};
use crate::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::rc::Rc;

/// Type names that need no declaration.
pub const BUILTIN_NUMBERS: &[&str] = &[
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
    "__fp16",
    "__bf16",
    "_Float16",
    "_Float32",
    "_Float64",
    "_Float128",
    "_Float32x",
    "_Float64x",
    "_Decimal32",
    "_Decimal64",
    "_Decimal128",
];
pub const VA_LIST: &str = "__builtin_va_list";

/// A declaration or a function's definition, at file scope.
#[derive(Debug)]
pub struct Item<'a> {
    /// With the pragmas before it.
    pub span: Span,
    /// `None` if it is no declaration, or none that alcc can read.
    pub declaration: Option<Rc<Declaration<'a>>>,
    /// Where `#pragma atomic_pure` is, if it has one.
    pub pure: Option<usize>,
    pub definition: Option<Definition>,
}

#[derive(Debug)]
pub struct Definition {
    /// The declarations between an old-style parameter list and the block.
    pub old_parameters: Span,
    pub block: Span,
    /// `None` if there is no section in it and its statements cannot be read.
    pub body: Option<Body>,
}

impl<'a> Item<'a> {
    /// The identifier of its first declarator.
    pub fn name(&self) -> Option<usize> {
        self.declaration.as_ref()?.declarators.first()?.identifier()
    }

    pub fn body(&self) -> Option<&Body> {
        self.definition.as_ref()?.body.as_ref()
    }

    pub fn sections(&self) -> &[Section] {
        self.body().map_or(&[], |body| &body.sections)
    }
}

pub fn outline<'a>(tokens: &Tokens<'a>, standard: u16) -> Result<Vec<Item<'a>>, Vec<Diagnostic>> {
    let mut typedefs: HashSet<&str> = BUILTIN_NUMBERS.iter().copied().chain([VA_LIST]).collect();
    typedefs.extend((standard >= 2023).then_some("bool"));
    let (mut items, mut errors) = (Vec::new(), Vec::new());
    let mut at = 0;
    while at < tokens.all().end {
        let reader = Reader { tokens, is_typedef: &|name| typedefs.contains(tokens.word(name)) };
        let item = read_item(&reader, at, &mut errors);
        if let Some(declaration) =
            item.declaration.as_ref().filter(|it| it.specifiers.storage == Storage::Typedef)
        {
            typedefs.extend(
                declaration.declarators.iter().filter_map(Declarator::identifier).map(|at| tokens.word(at)),
            );
        }
        at = item.span.end;
        items.push(item);
    }
    if errors.is_empty() { Ok(items) } else { Err(errors) }
}

fn read_item<'a>(reader: &Reader<'_, 'a>, start: usize, errors: &mut Vec<Diagnostic>) -> Item<'a> {
    let tokens = reader.tokens;
    let (mut at, mut pure, mut heads) = (start, None, Vec::new());
    while let word @ (PURE | SECTION) = tokens.word(at) {
        if word == PURE {
            errors.extend(pure.replace(at).map(|repeated| *misplaced(tokens, repeated)));
            at += 1;
        } else {
            let head = statement::section_head(tokens, at).map_err(|error| errors.push(*error));
            heads.extend(head);
            at = head.map_or(at + 1, |head| head.end);
        }
    }
    let (declaration, mut definition, end) = declaration_or_definition(reader, at);
    let ours = |span: Span| span.indices().find(|&at| matches!(tokens.word(at), PURE | SECTION));
    let outside_block = Span::new(at, definition.as_ref().map_or(end, |definition| definition.block.start));
    errors.extend(ours(outside_block).map(|keyword| *misplaced(tokens, keyword)));
    match &mut definition {
        Some(Definition { block, body, .. }) => match Body::read(tokens, *block, &heads) {
            Ok(read) => errors.extend(body.insert(read).check_jumps(tokens)),
            Err(error) if !heads.is_empty() || ours(*block).is_some() => errors.push(*error),
            Err(_) => {}
        },
        None => errors.extend(heads.first().map(|head| *misplaced(tokens, head.start))),
    }
    let item = Item { span: Span::new(start, end), declaration: declaration.map(Rc::new), pure, definition };
    if let (Some(_), Some(section)) = (pure, item.sections().first()) {
        errors.push(*tokens.error(
            section.head.start,
            "an `atomic_pure` function cannot enter a section",
            None,
        ));
    }
    item
}

/// Also gives the index after the item.
fn declaration_or_definition<'a>(
    reader: &Reader<'_, 'a>,
    start: usize,
) -> (Option<Declaration<'a>>, Option<Definition>, usize) {
    let tokens = reader.tokens;
    let file_end = tokens.all().end;
    let define = |parameters_start, open| Definition {
        old_parameters: Span::new(parameters_start, open),
        block: tokens.group(open),
        body: None,
    };
    let specifiers = reader.specifiers(start);
    if let Some(declarator) = reader.declarator(specifiers.span.end)
        && declarator.parameters().is_some()
        && (tokens.word(declarator.end) == "{" || reader.starts_declaration(declarator.end))
        && let Some(open) = tokens
            .outermost(Span::new(declarator.end, file_end))
            .find(|&at| tokens.word(at) == "{" && (at == declarator.end || tokens.word(at - 1) == ";"))
    {
        let definition = define(declarator.end, open);
        let declaration =
            Declaration { span: Span::new(start, declarator.end), specifiers, declarators: vec![declarator] };
        return (Some(declaration), Some(definition), tokens.after(open));
    }
    let mut initialized = false;
    for at in tokens.outermost(Span::new(specifiers.span.end, file_end)) {
        match tokens.word(at) {
            "=" => initialized = true,
            ";" => return (reader.declaration(Span::new(start, at)), None, at + 1),
            "{" if !initialized && tokens.word_before(at) == ")" => {
                return (None, Some(define(at, at)), tokens.after(at));
            }
            _ => {}
        }
    }
    (None, None, file_end.max(start))
}
