//! From preprocessed C to C with clones. Touches no file and starts no process.

use crate::diagnostic::Diagnostic;
use alcc_runtime_c::Architecture;

/// What the command line says that changes the translation.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub architecture: Architecture,
    /// Without clones, every section runs under the mutex.
    pub clones: bool,
    /// The compiler underneath is Clang.
    pub clang: bool,
    /// `-fal-elide-pthread`.
    pub elide_pthread: bool,
    /// `-fal-remarks`.
    pub remarks: bool,
    /// `-fPIC` or `-fpic`: a function of default visibility may be replaced at load time.
    pub interposable: bool,
    /// `inline` has its GNU C89 meaning.
    pub gnu_inline: bool,
    /// `asm` and `typeof` are keywords.
    pub gnu_keywords: bool,
    /// The year of the language standard: 1989, 1999, 2011, 2017 or 2023.
    pub standard: u16,
}

#[derive(Debug)]
pub struct Translation {
    /// Preprocessed C.
    pub text: Vec<u8>,
    pub remarks: Vec<Diagnostic>,
}

/// Translates one file. `source` has line markers and no `#define` lines, and the macros in the
/// lock expressions of its pragmas are already expanded.
pub fn translate(source: &[u8], _options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    Ok(Translation { text: source.to_vec(), remarks: Vec::new() })
}
