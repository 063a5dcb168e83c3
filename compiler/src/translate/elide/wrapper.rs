//! Functions that only take or release a lock. A region starts or ends where one is called.

use super::Subject;
use super::evaluate::{Ending, Evaluator, Facts, Value};
use super::operation::{self, Action, Operations, Wrapper};
use super::text::Edits;
use crate::translate::Options;
use crate::translate::form::{LocalKind, Shape};
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::Item;
use std::collections::HashSet;

/// A longer function is not looked at as a wrapper.
const MOST_TOKENS: usize = 400;
/// How deep wrappers of wrappers go.
const MOST_LAYERS: usize = 4;

/// The user's functions that name a lock operation, or a function that may wrap one; and the
/// names of the latter.
pub fn candidates<'i, 'a>(
    tokens: &Tokens<'a>,
    items: &'i [Item<'a>],
) -> (Vec<&'i Item<'a>>, HashSet<&'a str>) {
    let mut short: HashSet<&str> = HashSet::new();
    let mut found = Vec::new();
    for _ in 0..=MOST_LAYERS {
        let is_relevant = |at| {
            tokens.is_identifier(at) && {
                operation::is_libc_operation(tokens.word(at)) || short.contains(tokens.word(at))
            }
        };
        let is_candidate = |item: &&Item| {
            item.name().is_some_and(|name| !tokens.get(name).in_system_header)
                && item.pure.is_none()
                && item
                    .definition
                    .as_ref()
                    .is_some_and(|definition| definition.block.indices().any(is_relevant))
        };
        found = items.iter().filter(is_candidate).collect();
        let known = short.len();
        let names = found.iter().filter(|item| item.span.len() <= MOST_TOKENS).filter_map(|item| item.name());
        short.extend(names.map(|name| tokens.word(name)));
        if short.len() == known {
            break;
        }
    }
    (found, short)
}

pub fn find_all<'a>(subjects: &[Subject<'_, 'a>], options: &Options) -> Operations<'a> {
    let mut operations = Operations::default();
    for _ in 0..MOST_LAYERS {
        let short = subjects.iter().filter(|subject| subject.item.span.len() <= MOST_TOKENS);
        let found: Vec<_> = short.filter_map(|subject| recognize(subject, &operations, options)).collect();
        operations.wrappers.extend(found);
    }
    operations
}

fn recognize<'a>(
    subject: &Subject<'_, 'a>,
    known: &Operations<'a>,
    options: &Options,
) -> Option<(&'a str, Wrapper<'a>)> {
    let Subject { tokens, function, item, .. } = *subject;
    let name = tokens.word(item.name()?);
    let global = subject.file.names.get(name)?;
    let is_replaceable = global.is_weak || options.interposable && !global.is_static;
    let [inner] = &known.calls(subject)[..] else { return None };
    let is_parameter = |id: usize| function.locals[id].kind == LocalKind::Parameter;
    let parameters: Vec<_> = (0..function.locals.len()).filter(|&id| is_parameter(id)).collect();
    let lists = parameter_lists(subject)?;
    let is_prototype = |list: &Span| !list.is_empty() || parameters.is_empty();
    if is_replaceable
        || inner.action == Action::Try
        || !inner.is_repeatable
        || !lists.iter().all(is_prototype)
        || function.nodes_in(lists[1]).next().is_some()
        || !function
            .mentions_in(inner.arguments)
            .all(|(_, id)| is_parameter(id) && !function.locals[id].is_stored)
        || parameters
            .iter()
            .any(|&id| function.locals[id].escapes || function.locals[id].declarator().is_none())
    {
        return None;
    }
    let mut evaluator = Evaluator::new(subject, inner, Facts::new());
    let result = match evaluator.statement(&subject.body.blocks[&subject.block.start])? {
        _ if function.result.is_void() => None,
        Ending::Return(Value::Known(value)) if matches!(function.result.shape, Shape::Integer) => Some(value),
        _ => return None,
    };
    let parameters = parameters.into_iter().map(|id| function.locals[id].name).collect();
    (evaluator.calls == 1).then(|| (name, Wrapper { inner: inner.clone(), parameters, result }))
}

/// Those of the function's first declaration and of its definition. `None` for an old-style one.
fn parameter_lists(subject: &Subject) -> Option<[Span; 2]> {
    let global = subject.file.names.get(subject.tokens.word(subject.item.name()?))?;
    let (first, index) = global.first.as_ref()?;
    let own = subject.item.declaration.as_ref()?.declarators[0].parameters()?;
    let is_old_style = !subject.item.definition.as_ref()?.old_parameters.is_empty();
    (!is_old_style).then_some([first.declarators[*index].parameters()?, own])
}

/// Gives a wrapper its finder, declared as early as the wrapper is.
pub fn add_finder(subject: &Subject, items: &[Item], operations: &Operations, edits: &mut Edits) {
    let (Some(wrapper), Some([first, own]), Some(name)) =
        (operations.wrapper(subject), parameter_lists(subject), subject.item.name())
    else {
        return;
    };
    let finder = operation::finder(subject.tokens.word(name));
    let head = |list| format!(" static __inline__ void *{finder}({})", edits.spell(list));
    let address = wrapper.inner.address(&edits.spell(wrapper.inner.arguments));
    let (declaration, definition) = (head(first) + ";", format!("{} {{ return {address}; }}", head(own)));
    if let Some(item) = items.iter().find(|item| first != own && item.span.contains(first.start)) {
        edits.wrap(item.span, "", declaration);
    }
    edits.wrap(subject.item.span, "", definition);
}
