//! The calls that take and release locks: libc's own, and those of wrappers.

use super::Subject;
use super::text::widen;
use crate::translate::form::{self, Node, Op};
use crate::translate::lexer::{Span, Tokens};
use std::collections::HashMap;

/// The numbers are the runtime's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mutex,
    C11,
    Read,
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Lock(Kind),
    /// It may give up, and its answer must be about the real lock.
    Try,
    Unlock,
}

fn libc_action(name: &str) -> Option<Action> {
    Some(match name {
        "pthread_mutex_lock" => Action::Lock(Kind::Mutex),
        "mtx_lock" => Action::Lock(Kind::C11),
        "pthread_rwlock_rdlock" => Action::Lock(Kind::Read),
        "pthread_rwlock_wrlock" => Action::Lock(Kind::Write),
        "pthread_mutex_unlock" | "mtx_unlock" | "pthread_rwlock_unlock" => Action::Unlock,
        "pthread_mutex_trylock"
        | "pthread_mutex_timedlock"
        | "pthread_mutex_clocklock"
        | "mtx_trylock"
        | "mtx_timedlock"
        | "pthread_rwlock_tryrdlock"
        | "pthread_rwlock_trywrlock"
        | "pthread_rwlock_timedrdlock"
        | "pthread_rwlock_timedwrlock"
        | "pthread_rwlock_clockrdlock"
        | "pthread_rwlock_clockwrlock" => Action::Try,
        _ => return None,
    })
}

pub fn is_libc_operation(name: &str) -> bool {
    libc_action(name).is_some()
}

pub fn takes_lock(name: &str) -> bool {
    libc_action(name).is_some_and(|action| action != Action::Unlock)
}

/// A function that makes one such call and, if that succeeds, does nothing else.
#[derive(Debug)]
pub struct Wrapper<'a> {
    pub inner: LockCall<'a>,
    pub parameters: Vec<&'a str>,
    /// What it returns on success. `None` if it is `void`.
    pub result: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct LockCall<'a> {
    pub action: Action,
    pub span: Span,
    /// What is between the parentheses.
    pub arguments: Span,
    pub wrapper: Option<&'a str>,
    /// Its value on success. `None` if it is `void`.
    pub result: Option<i64>,
    /// The lock, as people would name it.
    pub name: String,
    /// Whether its arguments could be evaluated twice.
    pub is_repeatable: bool,
}

impl LockCall<'_> {
    /// A guess: the copy of a region compares the addresses.
    pub fn names_same_lock(&self, other: &Self) -> bool {
        let bare = |name: &str| {
            name.replace("->", ".").replace('[', "+").replace(['(', ')', ']', '&', '*', ' '], "")
        };
        bare(&self.name) == bare(&other.name)
    }

    /// C for the lock's address, given C for the arguments.
    pub fn address(&self, arguments: &str) -> String {
        match self.wrapper {
            Some(wrapper) => format!("{}({arguments})", finder(wrapper)),
            None => format!("(void *)({arguments})"),
        }
    }

    /// C for its value on success.
    pub fn success(&self) -> String {
        self.result.map_or("(void)0".into(), |value| value.to_string())
    }
}

/// The function that takes a wrapper's arguments and gives its lock's address.
pub fn finder(wrapper: &str) -> String {
    format!("__al_mutex_of_{}", widen(wrapper.as_bytes()))
}

#[derive(Default)]
pub struct Operations<'a> {
    pub wrappers: HashMap<&'a str, Wrapper<'a>>,
}

impl<'a> Operations<'a> {
    pub fn wrapper(&self, subject: &Subject) -> Option<&Wrapper<'a>> {
        self.wrappers.get(subject.tokens.word(subject.item.name()?))
    }

    /// In the order of the source.
    pub fn calls(&self, subject: &Subject<'_, 'a>) -> Vec<LockCall<'a>> {
        let nodes = form::flatten(&subject.function.nodes);
        let mut calls: Vec<_> = nodes.into_iter().filter_map(|node| self.read(subject, node)).collect();
        calls.sort_by_key(|call| call.span);
        calls
    }

    fn read(&self, subject: &Subject<'_, 'a>, node: &Node<'a>) -> Option<LockCall<'a>> {
        let Op::Call(call) = &node.op else { return None };
        let (tokens, callee) = (subject.tokens, call.name?);
        let global = subject.file.names.get(callee).filter(|global| global.token < node.span.start)?;
        let (action, wrapper, result, name) = match self.wrappers.get(callee) {
            Some(wrapper) if wrapper.parameters.len() == call.arguments.len() => {
                let arguments = call.arguments.iter().map(|&argument| lock_name(tokens, argument));
                let name = substitute(
                    &wrapper.inner.name,
                    wrapper.parameters.iter().copied().zip(arguments).collect(),
                );
                (wrapper.inner.action, Some(callee), wrapper.result, name)
            }
            None if global.definition.is_none() => {
                (libc_action(callee)?, None, Some(0), lock_name(tokens, *call.arguments.first()?))
            }
            _ => return None,
        };
        let only_reads = |part: &&Node| match &part.op {
            Op::Load(place) => !place.ty.qualifiers.volatile && !place.ty.qualifiers.atomic,
            op => matches!(op, Op::Branch),
        };
        let is_repeatable = form::flatten(&node.parts).iter().all(only_reads);
        let arguments = Span::new(call.callee.end, node.span.end).inside();
        Some(LockCall { action, span: node.span, arguments, wrapper, result, name, is_repeatable })
    }
}

/// Without the `&`, casts to pointers, and the parentheses that macros add.
fn lock_name(tokens: &Tokens, mut span: Span) -> String {
    let is_cast = |open: usize| {
        tokens.word(open) == "("
            && tokens.word(tokens.partner(open) - 1) == "*"
            && tokens.word(open - 1) != "sizeof"
    };
    loop {
        span = match tokens.word(span.start) {
            "&" => Span::new(span.start + 1, span.end),
            "(" if tokens.group(span.start) == span => span.inside(),
            _ if is_cast(span.start) => Span::new(tokens.after(span.start), span.end),
            _ => break,
        };
    }
    let (mut kept, mut at) = (Vec::new(), span.start);
    while at < span.end {
        match kept[..] {
            [.., open, inner]
                if tokens.word(at) == ")"
                    && tokens.partner(at) == open
                    && !tokens.is_identifier(open - 1) =>
            {
                kept.truncate(kept.len() - 2);
                kept.push(inner);
            }
            _ if is_cast(at) => at = tokens.partner(at),
            _ => kept.push(at),
        }
        at += 1;
    }
    let mut name = String::new();
    for at in kept {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        if name.as_bytes().last().is_some_and(is_word) && tokens.bytes(at).first().is_some_and(is_word) {
            name.push(' ');
        }
        name += &String::from_utf8_lossy(tokens.bytes(at));
    }
    name
}

/// Puts arguments in the place of the parameters in a lock's name.
fn substitute(name: &str, arguments: HashMap<&str, String>) -> String {
    let is_separator = |each: char| !each.is_alphanumeric() && each != '_';
    let mut result = String::new();
    for piece in name.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let is_member = result.ends_with('.') || result.ends_with("->");
        result += arguments.get(word).filter(|_| !is_member).map_or(word, String::as_str);
        result += &piece[word.len()..];
    }
    result
}
