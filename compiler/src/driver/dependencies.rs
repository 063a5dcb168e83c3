//! Dependency files, which must not name the header: it is gone when make looks for it.

use super::compiler::Command;
use super::dialect::Dialect;
use super::error::Result;
use super::flags::{Dependency, Role};
use super::invocation::{Argument, Goal};
use super::source::Source;
use super::{Job, outputs, survey};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const FILE: Role = Role::Dependency(Dependency::File);
const TARGET: Role = Role::Dependency(Dependency::Target);
const STYLE: Role = Role::Dependency(Dependency::Style);

/// `-M` and `-MM`.
pub fn list(job: &Job) -> Result<()> {
    let invocation = job.invocation;
    let is_redirection =
        |role| matches!(role, FILE | Role::Output | Role::Dependency(Dependency::Write { .. }));
    let mut command = job.compiler.command().args(job.compiler.header.flags());
    for argument in &invocation.arguments {
        command = match argument {
            Argument::Flag(flag) if is_redirection(flag.role) || matches!(flag.role, Role::Own(_)) => command,
            Argument::Flag(flag) => command.args(&flag.words),
            Argument::Input(input) => command.arg(&input.path),
        };
    }
    let rules = without_header(&command.read()?, |path| job.compiler.header.is_at(path));
    outputs::write(invocation.value(FILE).map(Path::new).or(invocation.output()), &rules)
}

/// Writes the file that `-MD` and its kin ask for, if they do.
pub fn write(job: &Job, source: &Source, dialect: &Dialect) -> Result<()> {
    let invocation = job.invocation;
    let request = invocation.all_flags().rev().find_map(|flag| match flag.role {
        Role::Dependency(Dependency::Write { system }) => Some((system, None)),
        Role::Dependency(Dependency::WriteTo { system }) => Some((system, Some(flag.value.as_bytes()))),
        _ => None,
    });
    let Some((system, direct)) = request.filter(|_| !source.is_preprocessed()) else { return Ok(()) };
    // -Wp,-MD,file may go on with more of the preprocessor's flags.
    let mut direct_words =
        direct.into_iter().flat_map(|it| it.split(|&byte| byte == b',')).map(OsStr::from_bytes);
    let direct_file = direct_words.next();
    let more: Vec<_> = direct_words.collect();
    let mut command: Command = survey::reading_source(job).args(["-w", if system { "-M" } else { "-MM" }]);
    command = command.args(invocation.flags(|role| matches!(role, TARGET | STYLE))).args(&more);
    // GCC's preprocessor is told of the output only by its driver, and only when that compiles.
    let knows_output = dialect.is_clang() || direct.is_none() && invocation.goal != Goal::Preprocess;
    if let Some(output) =
        invocation.output().filter(|_| knows_output && !invocation.has(TARGET) && more.is_empty())
    {
        command = command.arg("-MQ").arg(output);
    }
    let rules = source.feed(command).capture()?.into_text()?;
    let path = (invocation.value(FILE).or(direct_file).map(PathBuf::from))
        .or_else(|| Some(invocation.output()?.with_extension("d")))
        .unwrap_or_else(|| outputs::side_file(invocation, source.input, dialect, ".d"));
    outputs::write(Some(&path), &without_header(&rules, |path| job.compiler.header.is_at(path)))
}

/// Drops the header as a prerequisite, with the space before it, and the rule that `-MP` gives it.
fn without_header(rules: &[u8], is_header: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let mut kept = Vec::new();
    let mut rest = rules;
    while !rest.is_empty() {
        let mut start = 0;
        while let [b' ' | b'\n', ..] | [b'\\', b'\n', ..] = rest[start..] {
            start += 1;
        }
        let mut end = start;
        while rest.get(end).is_some_and(|byte| !matches!(byte, b' ' | b'\n')) {
            end += if rest[end..].starts_with(b"\\ ") { 2 } else { 1 };
        }
        let word = &rest[start..end];
        if !is_header(word.strip_suffix(b":").unwrap_or(word)) {
            kept.extend_from_slice(&rest[..end]);
        }
        rest = &rest[end..];
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::without_header;

    #[test]
    fn the_header_goes_and_the_rest_stays() {
        let rules = b"a.o: a\\ b.c \\\n /my\\ tmp/al.h c.h\n\n/my\\ tmp/al.h:\n\nc.h:\n";
        assert_eq!(without_header(rules, |path| path.ends_with(b"/al.h")), b"a.o: a\\ b.c c.h\n\nc.h:\n");
    }
}
