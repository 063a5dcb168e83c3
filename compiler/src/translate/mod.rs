//! From preprocessed C to C with clones. Touches no file and starts no process.

mod check;
mod elide;
mod emit;
mod form;
mod lexer;
mod lower;
mod outline;
mod parse;
mod plan;
mod remarks;

use crate::diagnostic::Diagnostic;
use alcc_runtime_c::Architecture;

/// How deep brackets, statements and declarators may nest.
const NESTING_LIMIT: usize = 512;
/// Enough for the deepest tree that the limits allow. Only what is used takes memory.
const STACK: usize = 256 << 20;

/// What the command line says that changes the translation.
#[derive(Clone, Debug)]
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
    /// `-ffile-prefix-map` and `-fmacro-prefix-map`: old prefixes and their replacements. The last that fits wins.
    pub prefix_maps: Vec<(Vec<u8>, Vec<u8>)>,
}

#[derive(Debug)]
pub struct Translation {
    /// Preprocessed C.
    pub text: Vec<u8>,
    pub remarks: Vec<Diagnostic>,
}

/// Translates one file. `source` has line markers and no `#define` lines, and the macros in the
/// lock expressions of its pragmas are already expanded.
pub fn translate(source: &[u8], options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    std::thread::scope(|scope| {
        let stages = || run_stages(source, options);
        match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, stages) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Ordinary code needs only a little of that stack.
            Err(_) => stages(),
        }
    })
}

fn run_stages(source: &[u8], options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    let is_eliding = options.elide_pthread && options.clones;
    let elision = if is_eliding { elide::elide(source, options)? } else { elide::Elision::default() };
    let tokens = lexer::lex(elision.text.as_deref().unwrap_or(source), options)?;
    let items = outline::outline(&tokens, options.standard)?;
    let plan = plan::Plan::new(&tokens, options, &items);
    check::check_sections(&plan)?;
    let remarks =
        if options.remarks { [elision.remarks, remarks::remarks(&plan)].concat() } else { Vec::new() };
    Ok(Translation { text: emit::emit(&plan), remarks })
}
