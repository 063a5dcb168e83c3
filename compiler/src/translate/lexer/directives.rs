//! The lines that start with `#` after preprocessing: line markers and pragmas.

use super::scan::is_identifier_byte;

#[derive(Debug, PartialEq, Eq)]
pub enum Directive<'a> {
    /// The next line is `line` of `file`.
    Marker {
        line: u32,
        file: Option<&'a [u8]>,
        system: bool,
    },
    /// `#pragma atomic`; the rest of the line starts at this offset.
    Section(usize),
    /// `#pragma atomic_pure`, likewise.
    Pure(usize),
    /// A pragma that was surely meant to be this one of ours.
    Misspelt(&'static str),
    Foreign(Effect),
    Irrelevant,
}

/// How somebody else's pragma bears on clones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It changes how the code after it is compiled.
    Setting,
    /// OpenMP or OpenACC: locals may be shared between threads without an `&`.
    Parallel,
    /// It makes a symbol weak.
    Weak,
}

#[derive(Debug)]
pub struct Pragma<'a> {
    /// The token that follows it.
    pub before: usize,
    pub text: &'a [u8],
    pub effect: Effect,
}

impl Pragma<'_> {
    pub fn reorders_bytes(&self) -> bool {
        next_word(next_word(&self.text[1..]).1).0 == b"scalar_storage_order"
    }
}

/// Reads a line that starts with `#`.
pub fn read(line: &[u8]) -> Directive<'_> {
    let (first, rest) = next_word(&line[1..]);
    match first {
        b"pragma" => pragma(line, rest),
        b"line" => {
            let (number, rest) = next_word(rest);
            marker(number, rest)
        }
        _ => marker(first, rest),
    }
}

pub fn next_word(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    text.split_at(text.iter().take_while(|&&byte| is_identifier_byte(byte)).count())
}

fn marker<'a>(number: &[u8], rest: &'a [u8]) -> Directive<'a> {
    let Some(line) = str::from_utf8(number).ok().and_then(|digits| digits.parse().ok()) else {
        return Directive::Irrelevant;
    };
    let quote = |byte: &u8| *byte == b'"';
    match (rest.iter().position(quote), rest.iter().rposition(quote)) {
        (Some(open), Some(close)) if open < close => Directive::Marker {
            line,
            file: Some(&rest[open + 1..close]),
            system: rest[close..].contains(&b'3'),
        },
        _ => Directive::Marker { line, file: None, system: false },
    }
}

fn pragma<'a>(line: &[u8], after_pragma: &[u8]) -> Directive<'a> {
    let (name, rest) = next_word(after_pragma);
    match (name, next_word(rest).0) {
        (b"atomic", _) => Directive::Section(line.len() - rest.len()),
        (b"atomic_pure", _) => Directive::Pure(line.len() - rest.len()),
        (b"omp" | b"acc", _) => Directive::Foreign(Effect::Parallel),
        (b"weak", _) => Directive::Foreign(Effect::Weak),
        (b"pack" | b"STDC" | b"float_control" | b"ms_struct" | b"scalar_storage_order", _)
        | (b"GCC", b"target" | b"optimize" | b"push_options" | b"pop_options" | b"reset_options")
        | (b"GCC", b"visibility")
        | (b"clang", b"attribute" | b"fp" | b"optimize") => Directive::Foreign(Effect::Setting),
        _ => near_miss(&name.to_ascii_lowercase()).map_or(Directive::Irrelevant, Directive::Misspelt),
    }
}

/// Ignoring a misspelt pragma, as C does, would drop the locking.
fn near_miss(name: &[u8]) -> Option<&'static str> {
    if edit_distance(name, b"atomic_pure") <= 2 {
        Some("#pragma atomic_pure")
    } else if edit_distance(name, b"atomic") <= 2 || name.windows(6).any(|part| part == b"atomic") {
        Some("#pragma atomic(lock)")
    } else {
        None
    }
}

fn edit_distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for (done, &old) in from.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (column, &new) in to.iter().enumerate() {
            let best = (diagonal + usize::from(old != new)).min(row[column] + 1).min(row[column + 1] + 1);
            diagonal = std::mem::replace(&mut row[column + 1], best);
        }
    }
    row[to.len()]
}

/// The bytes of a file's name, from its spelling in a line marker.
pub fn unescape(mut spelled: &[u8]) -> Vec<u8> {
    let mut name = Vec::new();
    loop {
        let (byte, length) = match *spelled {
            [] => return name,
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                ((high - b'0') << 6 | (middle - b'0') << 3 | (low - b'0'), 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', byte, ..] => (byte, 2),
            [byte, ..] => (byte, 1),
        };
        name.push(byte);
        spelled = &spelled[length..];
    }
}
