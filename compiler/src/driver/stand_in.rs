//! Replaces each of alcc's pragmas by a use of its lock, in text whose macros are not yet expanded.
//! The compiler then warns as it would of the same code under a mutex.
//!
//! Only the preprocessed text shows which pragmas count and where a function's body opens. So
//! the places are found there, and looked up in the other text by file and line.

use super::pragmas;
use super::scan::{self, Piece, scan};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The header's definition, for text that is past including it.
pub const KEYWORD: &str = "#define __al_atomic(...) if ((void)(__VA_ARGS__), 0) {} else\n";

/// A file's path and a line.
type Place = (Vec<u8>, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Statement,
    Function,
    /// `atomic_pure` has no lock.
    Nothing,
}

struct Body {
    /// Which of the line's opening braces it is.
    brace: usize,
    pragma: Place,
}

#[derive(Default)]
pub struct StandIns {
    pragmas: BTreeMap<Place, Subject>,
    bodies: BTreeMap<Place, Vec<Body>>,
    /// The pragmas whose stand-in is not yet in place.
    missing: BTreeSet<Place>,
    /// A section is all that an `if` governs, so the `else` of its stand-in seems to dangle.
    pub dangles: bool,
}

fn place(piece: &Piece) -> Place {
    (scan::unescape(piece.file), piece.line)
}

/// Numbers the opening braces of each line.
#[derive(Default)]
struct Braces<'a> {
    line: (&'a [u8], u32),
    seen: usize,
}

impl<'a> Braces<'a> {
    fn number(&mut self, brace: &Piece<'a>) -> usize {
        self.seen = if self.line == (brace.file, brace.line) { self.seen + 1 } else { 0 };
        self.line = (brace.file, brace.line);
        self.seen
    }
}

impl StandIns {
    pub fn plan(preprocessed: &[u8]) -> Self {
        let mut plan = Self::default();
        let mut braces = Braces::default();
        let mut depth = 0usize;
        let mut awaiting_body = Vec::new();
        let mut previous: &[u8] = b"";
        // Whether a statement that starts here, or after each open parenthesis closes, is under a bare `if`.
        let mut under_if = false;
        let mut parentheses = Vec::new();
        for piece in scan(preprocessed, b"") {
            if pragmas::resembles_ours(&piece) {
                let subject = match pragmas::lock_of(&piece) {
                    None => Subject::Nothing,
                    Some(_) if depth > 0 => Subject::Statement,
                    Some(_) => Subject::Function,
                };
                awaiting_body.extend((subject == Subject::Function).then(|| place(&piece)));
                plan.dangles |= under_if;
                plan.pragmas.insert(place(&piece), subject);
            }
            match piece.text {
                _ if piece.is_directive => continue,
                b"{" => {
                    let brace = braces.number(&piece);
                    // A structure or an enumeration may be defined on the way.
                    if depth == 0 && parentheses.is_empty() && matches!(previous, b")" | b";" | b"]") {
                        for pragma in awaiting_body.drain(..) {
                            plan.bodies.entry(place(&piece)).or_default().push(Body { brace, pragma });
                        }
                    }
                    depth += 1;
                }
                b"}" => depth = depth.saturating_sub(1),
                b"(" => parentheses.push(under_if || previous == b"if"),
                b"__al_atomic" => plan.dangles |= under_if,
                _ => {}
            }
            under_if = match piece.text {
                b")" => parentheses.pop().unwrap_or(false),
                b"for" | b"while" | b"switch" | b"__al_atomic" => under_if,
                _ => false,
            };
            previous = piece.text;
        }
        plan.missing = plan.pragmas.keys().cloned().collect();
        plan
    }

    /// Every pragma has its stand-in. One that a `_Pragma` makes never gets one.
    pub fn is_complete(&self) -> bool {
        self.missing.is_empty()
    }

    /// Gives the text with stand-ins, or `None` if it needs none. Every token keeps its line and column.
    pub fn apply(&mut self, text: &[u8], path: &[u8]) -> Option<Vec<u8>> {
        let name = scan::escape(path);
        let mut edits: Vec<(Range<usize>, Vec<u8>)> = Vec::new();
        let mut locks = BTreeMap::new();
        let mut braces = Braces::default();
        let mut system = false;
        let mut pieces = scan(text, &name).peekable();
        while let Some(piece) = pieces.next() {
            if let Some(marker) = piece.marker().filter(|_| piece.directive("line").is_none()) {
                system = marker.flags.contains(&b'3');
            } else if pragmas::is_definition(&piece) {
                // A lock's macros might mean something else by the time its function's body opens.
                locks.clear();
            } else if let Some((pragma, subject)) = self.pragma_at(&piece) {
                let lock = pragmas::lock_of(&piece);
                let kept = match (subject, lock) {
                    (Subject::Statement, Some(lock)) => lock,
                    (Subject::Nothing, _) | (Subject::Function, Some(_)) => &[],
                    (_, None) => continue,
                };
                edits.push((piece.range(), in_place_of(&piece, kept)));
                match lock {
                    Some(lock) if subject == Subject::Function => {
                        locks.insert(pragma, Moved::new(lock, &piece, text));
                    }
                    _ => drop(self.missing.remove(&pragma)),
                }
            } else if piece.text == b"{" && !locks.is_empty() {
                let brace = braces.number(&piece);
                // Local labels must come first in their block, and `#line` would end a system header.
                if system || pieces.peek().is_some_and(|next| next.text == b"__label__") {
                    continue;
                }
                let bodies = self.bodies.get(&place(&piece)).into_iter().flatten();
                let found = bodies
                    .filter(|body| body.brace == brace)
                    .filter_map(|body| locks.remove_entry(&body.pragma));
                let (pragmas, used): (Vec<_>, Vec<_>) = found.unzip();
                if !used.is_empty() {
                    self.missing.retain(|pragma| !pragmas.contains(pragma));
                    edits.push((piece.range(), opening_with(&used, &piece, text)));
                }
            }
        }
        (!edits.is_empty()).then(|| scan::splice(text, edits))
    }

    /// Compilers differ in which line of a continued pragma they name.
    fn pragma_at(&self, piece: &Piece) -> Option<(Place, Subject)> {
        piece.directive("pragma")?;
        let (file, line) = place(piece);
        let (place, &subject) =
            self.pragmas.range((file.clone(), line)..=(file, piece.last_line())).next()?;
        Some((place.clone(), subject))
    }
}

/// The keyword with the lock, which ends the pragma, or just blanks.
fn in_place_of(pragma: &Piece, lock: &[u8]) -> Vec<u8> {
    let keyword: &[u8] = if lock.is_empty() { b"" } else { b"__al_atomic" };
    let head = &pragma.text[..pragma.text.len() - lock.len()];
    let covered = head.iter().take(keyword.len()).take_while(|&&byte| byte != b'\n').count();
    let blanks: Vec<u8> =
        head[covered..].iter().map(|&byte| if byte == b'\n' { byte } else { b' ' }).collect();
    [keyword, &blanks, lock].concat()
}

/// A function's lock, on its way from the pragma to the body.
struct Moved<'a> {
    lock: &'a [u8],
    line: u32,
    column: usize,
}

impl<'a> Moved<'a> {
    fn new(lock: &'a [u8], pragma: &Piece, text: &[u8]) -> Self {
        let lines_of_lock = memchr::memchr_iter(b'\n', lock).count() as u32;
        Self {
            lock,
            line: pragma.last_line() - lines_of_lock,
            column: column(text, pragma.range().end - lock.len()),
        }
    }
}

fn column(text: &[u8], offset: usize) -> usize {
    offset - memchr::memrchr(b'\n', &text[..offset]).map_or(0, |at| at + 1)
}

/// A brace and a declaration, since a statement would put the user's own declarations after one.
fn opening_with(locks: &[Moved], brace: &Piece, text: &[u8]) -> Vec<u8> {
    let go_to =
        |line: u32, column: usize| format!("\n#line {}\n{}", line.max(1), " ".repeat(column)).into_bytes();
    let mut opening = b"{ int __al_used __attribute__((__unused__)) = (".to_vec();
    for moved in locks {
        opening.extend([b"(void)", &*go_to(moved.line, moved.column), moved.lock, b", "].concat());
    }
    [&*opening, b"0);", &go_to(brace.line, column(text, brace.range().end))].concat()
}
