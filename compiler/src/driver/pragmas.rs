//! Expands the macros in lock expressions, which no compiler does inside a pragma it does not know.

use super::error::{Error, Result};
use super::flags::Role;
use super::header::{self, Header};
use super::scan::{self, Piece, scan};
use super::source::Source;
use super::survey::Survey;
use super::{Job, render};
use crate::diagnostic::{Diagnostic, Location, Severity};
use std::cell::LazyCell;
use std::collections::HashSet;

/// Stands before each lock expression in the text that is expanded.
const SEPARATOR: &[u8] = b"__al_next_lock";
/// What a macro expands to there if its definition is not known.
const UNKNOWN: &[u8] = b"__al_unknown_macro";

/// Whether it is one of alcc's pragmas, or near enough that the translator must have a look.
pub fn resembles_ours(piece: &Piece) -> bool {
    let name = piece.directive("pragma").and_then(|mut words| words.next());
    name.is_some_and(|name| {
        name.text == b"__al_atomic" || name.text.to_ascii_lowercase().starts_with(b"atomic")
    })
}

/// The `(lock)` of a section's pragma. A `_Pragma` made by a macro has had its keyword expanded.
pub fn lock_of<'a>(piece: &Piece<'a>) -> Option<&'a [u8]> {
    let mut words = piece.directive("pragma")?;
    words.next().filter(|name| matches!(name.text, b"atomic" | b"__al_atomic"))?;
    let open = words.next().filter(|word| word.text == b"(")?;
    Some(&piece.text[open.start..])
}

pub fn is_definition(piece: &Piece) -> bool {
    piece.words().next().is_some_and(|name| matches!(name.text, b"define" | b"undef"))
}

fn is_balanced(lock: &[u8]) -> bool {
    let depth = scan(lock, b"").try_fold(0usize, |depth, piece| match piece.text {
        b"(" => Some(depth + 1),
        b")" => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// The `(lock)` of each section's pragma in a listing, in order, as it is written.
pub fn written_locks(listing: &[u8]) -> Vec<Vec<u8>> {
    scan(listing, b"").filter_map(|piece| lock_of(&piece).map(<[u8]>::to_vec)).collect()
}

/// The same, expanded. The preprocessor is given the listing's definitions again, with the locks among them.
pub fn expanded_locks(job: &Job, source: &Source, survey: &Survey) -> Result<Vec<Vec<u8>>> {
    let popped = LazyCell::new(|| survey.popped_macros(source));
    let mut locks = Vec::new();
    let mut pending = Vec::new();
    let mut macros = HashSet::new();
    let mut replay = Vec::new();
    for piece in scan(&survey.listing, b"").filter(|piece| piece.is_directive) {
        if is_definition(&piece) {
            macros.extend(piece.words().nth(1).map(|name| name.text));
            replay.extend([piece.text, b"\n"].concat());
        } else if let Some(lock) = lock_of(&piece) {
            // Built-in macros, such as __LINE__, have no definition.
            let has_macro =
                scan(lock, b"").any(|word| macros.contains(word.text) || word.text.starts_with(b"__"));
            if has_macro && is_balanced(lock) {
                for name in popped.iter().filter(|name| macros.contains(&name[..])) {
                    replay.extend([b"#undef ", &**name, b"\n#define ", name, b" ", UNKNOWN, b"\n"].concat());
                }
                let line = format!("#line {} \"", piece.line.max(1));
                replay.extend([line.as_bytes(), piece.file, b"\"\n", SEPARATOR, lock, b"\n"].concat());
                pending.push((locks.len(), piece));
            }
            locks.push(lock.to_vec());
        }
    }
    if !pending.is_empty() {
        let command = job.compiler.command().args(job.invocation.flags(Role::shapes_code));
        let command = command.args(["-w", "-E", "-P", "-undef", "-nostdinc"]);
        let expanded = command.arg(job.scratch.write("locks.c", &replay)?).capture()?.into_text()?;
        for ((index, pragma), lock) in pending.into_iter().zip(split_locks(&expanded)) {
            if memchr::memmem::find(&lock, UNKNOWN).is_some() {
                render::show(&[popped_macro_error(&pragma)], source);
                return Err(Error::Reported(1));
            }
            locks[index] = lock;
        }
    }
    Ok(locks)
}

fn popped_macro_error(pragma: &Piece) -> Diagnostic {
    Diagnostic {
        severity: Severity::Error,
        message: "this lock depends on a macro that `#pragma pop_macro` restores, which alcc cannot follow"
            .into(),
        location: Location {
            file: scan::unescape(pragma.file),
            line: pragma.line,
            column: 1,
            token: Vec::new(),
        },
        notes: Vec::new(),
        help: Some("write the section as `atomic (lock) { ... }`".into()),
    }
}

fn split_locks(expanded: &[u8]) -> Vec<Vec<u8>> {
    let mut locks: Vec<Vec<u8>> = Vec::new();
    let mut end = 0;
    for piece in scan(expanded, b"").filter(|piece| !piece.is_directive) {
        if piece.text == SEPARATOR {
            locks.push(Vec::new());
        } else if let Some(lock) = locks.last_mut() {
            lock.extend((piece.start > end).then_some(b' '));
            lock.extend(piece.text);
        }
        end = piece.range().end;
    }
    locks
}

/// Puts the expanded locks into the preprocessor's output, and the header's name for its path.
pub fn finish_listing(listing: &[u8], locks: &[Vec<u8>], header: &Header) -> Vec<u8> {
    // A listing that keeps the groups that `#if` skips may have other pragmas.
    let mut locks = if written_locks(listing).len() == locks.len() { locks } else { &[] }.iter();
    let edits = scan(listing, b"").filter_map(|piece| {
        let text = match piece.marker() {
            Some(marker) if marker.file.is_some_and(|file| header.is_at(file)) => {
                [format!("# {} \"{}\"", marker.line, header::NAME).as_bytes(), marker.flags].concat()
            }
            _ => [b"#pragma atomic", &**lock_of(&piece).and_then(|_| locks.next())?].concat(),
        };
        Some((piece.range(), text))
    });
    scan::splice(listing, edits)
}

/// Blanks the definitions, and drops the blank lines and repeated markers that this leaves.
pub fn without_definitions(listing: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(listing.len());
    let mut copied = 0;
    for piece in scan(listing, b"").filter(|piece| piece.is_directive) {
        text.extend_from_slice(&listing[copied..piece.start]);
        copied = piece.start;
        if is_definition(&piece) {
            copied = piece.range().end;
        } else if piece.marker().is_some_and(|marker| marker.file.is_some()) && !text.is_empty() {
            text.truncate(text.trim_ascii_end().len());
            if piece.text.ends_with(b">\"") && text.ends_with(piece.text) {
                copied = piece.range().end;
            } else {
                text.push(b'\n');
            }
        }
    }
    text.extend_from_slice(&listing[copied..]);
    text
}

/// Blanks the pragmas that would make the compiler speak in spite of `-w`.
pub fn silence(translation: &[u8]) -> Vec<u8> {
    let speaks = |piece: &Piece| {
        let words: Vec<_> =
            piece.directive("pragma").into_iter().flatten().take(3).map(|it| it.text).collect();
        matches!(
            words[..],
            [b"message", ..]
                | [b"GCC", b"warning", ..]
                | [b"GCC" | b"clang", b"diagnostic", b"error" | b"fatal"]
        )
    };
    scan::splice(translation, scan(translation, b"").filter(speaks).map(|piece| (piece.range(), Vec::new())))
}
