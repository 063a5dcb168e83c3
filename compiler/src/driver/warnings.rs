//! Gets the compiler's warnings and errors, once, from the user's own text.
//!
//! The translation cannot give them: it is preprocessed, and holds each section several times.

use super::compiler::Command;
use super::dialect::Dialect;
use super::error::Result;
use super::flags::Role;
use super::invocation::Goal;
use super::scan::scan;
use super::source::Source;
use super::stand_in::{self, StandIns};
use super::survey::Survey;
use super::{Job, render};
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

/// What a pragma that is left in place could be blamed for, since the compiler ignores its lock.
pub const PRAGMA_IGNORED: [&str; 8] = [
    "-Wno-unknown-pragmas",
    "-Wno-unused-variable",
    "-Wno-unused-const-variable",
    "-Wno-unused-parameter",
    "-Wno-unused-but-set-variable",
    "-Wno-unused-but-set-parameter",
    "-Wno-unused-function",
    "-Wno-unused-macros",
];

/// For a translation, whose warnings the user has had. GCC's notes on the ABI are not warnings, to `-w`.
pub const SILENCE: [&str; 2] = ["-w", "-Wno-psabi"];

/// Unlike `-Xclang`, distcc does not pass this on to a machine that lacks the files.
const TO_PREPROCESSOR: &str = "-Xpreprocessor";

fn shapes_warnings(role: Role) -> bool {
    role.shapes_source() || role == Role::Warning
}

/// The order of the user's flags matters: `-Wall -Wno-unused`.
pub fn warning_of_source<'a>(job: &Job<'a>) -> Command<'a> {
    job.compiler.command().args(job.compiler.header.flags()).args(job.invocation.flags(shapes_warnings))
}

/// Shows the warnings, and fails if there are errors.
pub fn show(job: &Job, source: &Source, survey: &Survey, preprocessed: &[u8]) -> Result<()> {
    let mut stand_ins = StandIns::plan(preprocessed);
    let dialect = &survey.dialect;
    let rewritten = if source.is_preprocessed() {
        Some(of_preprocessed(job, dialect, &mut stand_ins, preprocessed)?)
    } else if stand_ins.is_complete() {
        None
    } else if dialect.is_clang() {
        with_files_replaced(job, source, survey, &mut stand_ins)?
    } else {
        with_includes_flattened(job, source, survey, &mut stand_ins)?
    };
    let mut command =
        rewritten.unwrap_or_else(|| source.feed(warning_of_source(job))).args(dialect.tolerance());
    if !stand_ins.is_complete() {
        command = command.args(PRAGMA_IGNORED);
    }
    if stand_ins.dangles {
        command = command.arg("-Wno-dangling-else");
    }
    if job.invocation.goal == Goal::Check || job.invocation.has(Role::NoWarnings) {
        command.arg("-fsyntax-only").run()
    } else {
        // Many warnings come from the optimiser.
        command.args(["-g0", "-S", "-o"]).arg(job.scratch.path("warnings.s")?).run()
    }
}

/// Clang can be told to read one file in place of another.
fn with_files_replaced<'a>(
    job: &Job<'a>,
    source: &Source,
    survey: &Survey,
    stand_ins: &mut StandIns,
) -> Result<Option<Command<'a>>> {
    let mut command = warning_of_source(job);
    let main = Some(source.input.path.clone()).filter(|_| !source.is_piped());
    // What `-include` brings may have been precompiled, and must then stay as it is.
    let headers = survey.included_files(|chain| !chain.contains(&b"<built-in>".as_slice()));
    for path in main.into_iter().chain(headers) {
        let name = path.as_os_str().as_bytes();
        if stand_ins.is_complete() || name.contains(&b';') {
            continue;
        }
        if let Some(text) = fs::read(&path).ok().and_then(|text| stand_ins.apply(&text, name)) {
            let replacement = job.scratch.write("replacement", &text)?;
            let pair = [name, b";", replacement.as_os_str().as_bytes()].concat();
            command =
                command.args([TO_PREPROCESSOR, "-remap-file", TO_PREPROCESSOR]).arg(OsStr::from_bytes(&pair));
        }
    }
    Ok(Some(source.feed(command)))
}

/// GCC can obey the directives in one run, and keep the comments and macros for another.
fn with_includes_flattened<'a>(
    job: &Job<'a>,
    source: &Source,
    survey: &Survey,
    stand_ins: &mut StandIns,
) -> Result<Option<Command<'a>>> {
    // It drops the pragmas whose macros it would expand, lines and all, and forgets what `pop_macro` restores.
    let mut pragmas = scan(&survey.listing, b"").filter_map(|piece| piece.directive("pragma")?.next());
    if pragmas.any(|name| matches!(name.text, b"message" | b"redefine_extname" | b"acc"))
        || !survey.popped_macros(source).is_empty()
    {
        return Ok(None);
    }
    // What the second run warns of again is left to it.
    let mut flatten = warning_of_source(job).args(["-E", "-fdirectives-only", "-Wno-unknown-pragmas"]);
    if let Some(version) = survey.dialect.openmp() {
        flatten = flatten.arg("-fno-openmp").arg(format!("-D_OPENMP={version}"));
    }
    flatten = flatten.arg("-fno-openmp-simd");
    let run = source.feed(flatten).capture()?;
    // It refuses -Wunused-macros, and __COUNTER__ inside #if.
    if !run.succeeded() {
        return Ok(None);
    }
    let messages = run.messages().to_vec();
    let Some(text) = stand_ins.apply(&run.into_text()?, b"") else { return Ok(None) };
    render::to_stderr(&messages);
    Ok(Some(warning_of_copy(job, &text)?.arg("-fdirectives-only")))
}

fn of_preprocessed<'a>(
    job: &Job<'a>,
    dialect: &Dialect,
    stand_ins: &mut StandIns,
    text: &[u8],
) -> Result<Command<'a>> {
    let rewritten = stand_ins.apply(text, b"");
    defining(job, dialect, stand_in::KEYWORD, rewritten.as_deref().unwrap_or(text))
}

/// Compiles preprocessed text with one macro.
fn defining<'a>(job: &Job<'a>, dialect: &Dialect, definition: &str, text: &[u8]) -> Result<Command<'a>> {
    let text = [b"# 1 \"<built-in>\" 3\n", definition.as_bytes(), text].concat();
    Ok(warning_of_copy(job, &text)?
        .args(dialect.no_macros())
        .args((!dialect.is_clang()).then_some("-fdirectives-only")))
}

fn warning_of_copy<'a>(job: &Job<'a>, text: &[u8]) -> Result<Command<'a>> {
    let flags = job.invocation.flags(|role| role.shapes_code() || role == Role::Warning);
    Ok(job.compiler.command().args(flags).arg(job.scratch.write("warnings.i", text)?))
}

/// Fails, with the compiler's own message, if the text is not C even with its sections ignored.
pub fn require_c(job: &Job, source: &Source, survey: &Survey, preprocessed: &[u8]) -> Result<()> {
    let command = if source.is_preprocessed() {
        defining(job, &survey.dialect, "#define __al_atomic(...)\n", preprocessed)?
    } else {
        source.feed(warning_of_source(job).arg("-D__al_atomic(...)="))
    };
    let command = command.args(PRAGMA_IGNORED).arg("-fsyntax-only");
    if command.clone().arg("-w").capture()?.rejected() { command.run() } else { Ok(()) }
}

/// Fails with the compiler's own message for a source that cannot be preprocessed.
pub fn explain_failure(job: &Job, source: &Source) -> Result<()> {
    let stop = if job.invocation.goal == Goal::Preprocess { "-E" } else { "-fsyntax-only" };
    source.feed(warning_of_source(job).args(PRAGMA_IGNORED).arg(stop)).read().map(drop)
}
