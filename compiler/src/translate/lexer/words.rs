//! Keywords and punctuators, each reduced to one spelling.

use crate::translate::Options;

/// What `#pragma atomic(lock)` and the keyword macro both become. The lock follows in parentheses.
pub const SECTION: &str = "__al_atomic";
/// What `#pragma atomic_pure` becomes.
pub const PURE: &str = "__al_atomic_pure";

pub fn keyword<'a>(word: &'a str, options: &Options) -> Option<&'a str> {
    let c99 = options.standard >= 1999;
    let c23 = options.standard >= 2023;
    Some(match word {
        "auto" | "break" | "case" | "char" | "const" | "continue" | "default" | "do" | "double" | "else"
        | "enum" | "extern" | "float" | "for" | "goto" | "if" | "int" | "long" | "register" | "return"
        | "short" | "signed" | "sizeof" | "static" | "struct" | "switch" | "typedef" | "union"
        | "unsigned" | "void" | "volatile" | "while" | "_Alignas" | "_Alignof" | "_Atomic" | "_BitInt"
        | "_Bool" | "_Complex" | "_Generic" | "_Noreturn" | "_Static_assert" | "_Thread_local"
        | "__asm__" | "__attribute__" | "__auto_type" | "__extension__" | "__imag__" | "__inline__"
        | "__int128" | "__label__" | "__real__" | "__restrict__" | "__typeof__" | SECTION => word,
        "__alignof" | "__alignof__" => "_Alignof",
        "__asm" => "__asm__",
        "__attribute" => "__attribute__",
        "__complex" | "__complex__" => "_Complex",
        "__const" | "__const__" => "const",
        "__imag" => "__imag__",
        "__inline" => "__inline__",
        "__real" => "__real__",
        "__restrict" => "__restrict__",
        "__signed" | "__signed__" => "signed",
        "__thread" => "_Thread_local",
        "__typeof" | "__typeof_unqual__" => "__typeof__",
        "__volatile" | "__volatile__" => "volatile",
        "_ExtInt" => "_BitInt",
        // Like `restrict`, these qualify a pointer and change nothing that alcc looks at.
        "_Nonnull" | "_Nullable" | "_Null_unspecified" if options.clang => "__restrict__",
        "asm" if options.gnu_keywords => "__asm__",
        "inline" if c99 || options.gnu_keywords => "__inline__",
        "restrict" if c99 => "__restrict__",
        "typeof" if c23 || options.gnu_keywords => "__typeof__",
        "typeof_unqual" if c23 => "__typeof__",
        "alignas" if c23 => "_Alignas",
        "alignof" if c23 => "_Alignof",
        "constexpr" if c23 => "const",
        "static_assert" if c23 => "_Static_assert",
        "thread_local" if c23 => "_Thread_local",
        _ => return None,
    })
}

/// Longer ones come before those that they start with.
const PUNCTUATORS: &[&str] = &[
    "(", ")", ",", ";", "[", "]", "{", "}", "->", "...", ".", "==", "=", "*=", "*", "<<=", "<<", "<=", "<",
    ">>=", ">>", ">=", ">", "++", "+=", "+", "--", "-=", "-", "&&", "&=", "&", "||", "|=", "|", "!=", "!",
    "/=", "/", "%=", "%", "^=", "^", "~", "?", ":",
];

const DIGRAPHS: &[(&[u8], &str)] = &[(b"<:", "["), (b":>", "]"), (b"<%", "{"), (b"%>", "}")];

/// The punctuator that `text` starts with, and its length there.
pub fn punctuator(text: &[u8]) -> Option<(&'static str, usize)> {
    if let Some(&(_, word)) = DIGRAPHS.iter().find(|(digraph, _)| text.starts_with(digraph)) {
        return Some((word, 2));
    }
    PUNCTUATORS.iter().find(|word| text.starts_with(word.as_bytes())).map(|&word| (word, word.len()))
}
