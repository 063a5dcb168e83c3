//! Shows the translator's errors and remarks against the user's own files.

use super::header;
use super::scan::{self, is_word_byte};
use super::source::Source;
use crate::diagnostic::{Diagnostic, Location, Severity};
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::{Files, SimpleFiles};
use codespan_reporting::term::termcolor::{Buffer, Color, ColorSpec, WriteColor};
use codespan_reporting::term::{self, Chars, Config};
use std::collections::HashMap;
use std::ffi::OsStr;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::{env, fs};

/// Unlike `eprint!`, this does not panic when nobody is listening.
pub fn to_stderr(text: &[u8]) {
    let _ = io::stderr().write_all(text);
}

pub fn show(diagnostics: &[Diagnostic], source: &Source) {
    let colour = io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_some_and(|name| name != "dumb");
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    let mut texts = Texts { source, files: SimpleFiles::new(), known: HashMap::new() };
    for diagnostic in diagnostics {
        // Writing to a buffer cannot fail.
        let _ = match diagnostic.severity {
            Severity::Error => error(&mut out, &mut texts, diagnostic),
            Severity::Remark => lines(&mut out, &mut texts, diagnostic, ("remark", Color::Blue)),
        };
    }
    to_stderr(out.as_slice());
}

fn error(out: &mut Buffer, texts: &mut Texts, diagnostic: &Diagnostic) -> io::Result<()> {
    let mut label = |style, location, message: &str| {
        texts.find(location).map(|(file, range)| Label::new(style, file, range).with_message(message))
    };
    let mut labels = vec![label(LabelStyle::Primary, &diagnostic.location, "")];
    labels
        .extend(diagnostic.notes.iter().map(|(location, note)| label(LabelStyle::Secondary, location, note)));
    let Some(labels) = labels.into_iter().collect() else {
        // A preprocessed file may outlive its source.
        return lines(out, texts, diagnostic, ("error", Color::Red));
    };
    let report = codespan::Diagnostic::error()
        .with_message(&diagnostic.message)
        .with_labels(labels)
        .with_notes(diagnostic.help.iter().map(|help| format!("help: {help}")).collect());
    let config = Config { chars: Chars::ascii(), ..Config::default() };
    term::emit_to_write_style(out, &config, &texts.files, &report).map_err(io::Error::other)
}

/// Lines that start `file:line:column:`, for editors to pick up.
fn lines(
    out: &mut Buffer,
    texts: &mut Texts,
    diagnostic: &Diagnostic,
    kind: (&str, Color),
) -> io::Result<()> {
    let notes = diagnostic.notes.iter().map(|(location, note)| (location, ("note", Color::Cyan), note));
    let help = diagnostic.help.iter().map(|help| (&diagnostic.location, ("help", Color::Green), help));
    for (location, (kind, colour), message) in
        [(&diagnostic.location, kind, &diagnostic.message)].into_iter().chain(notes).chain(help)
    {
        out.set_color(ColorSpec::new().set_bold(true))?;
        out.write_all(&location.file)?;
        write!(out, ":{}:{}: ", location.line, texts.column(location))?;
        out.set_color(ColorSpec::new().set_bold(true).set_fg(Some(colour)))?;
        write!(out, "{kind}:")?;
        out.reset()?;
        writeln!(out, " {message}")?;
    }
    Ok(())
}

/// The files that diagnostics point into, each read once.
struct Texts<'a> {
    source: &'a Source<'a>,
    files: SimpleFiles<String, String>,
    known: HashMap<Vec<u8>, Option<usize>>,
}

impl Texts<'_> {
    fn open(&mut self, name: &[u8]) -> Option<usize> {
        *self.known.entry(name.to_vec()).or_insert_with(|| {
            let path = Path::new(OsStr::from_bytes(name));
            let bytes = match name {
                b"<stdin>" if !self.source.is_preprocessed() => self.source.text().ok()?,
                _ if name == header::NAME.as_bytes() => alcc_runtime_c::HEADER.into(),
                _ => path.is_file().then(|| fs::read(path).ok())??,
            };
            let text =
                String::from_utf8_lossy(scan::without_bom(&bytes)).replace("\r\n", "\n").replace('\r', "\n");
            Some(self.files.add(path.display().to_string(), text))
        })
    }

    fn find(&mut self, location: &Location) -> Option<(usize, Range<usize>)> {
        let file = self.open(&location.file)?;
        let line = self.files.line_range(file, location.line.checked_sub(1)? as usize).ok()?;
        let token = find_token(&self.files.source(file).ok()?[line.clone()], location);
        Some((file, line.start + token.start..line.start + token.end))
    }

    fn column(&mut self, location: &Location) -> usize {
        let found = self.find(location).and_then(|(file, range)| self.files.location(file, range.start).ok());
        found.map_or(location.column as usize, |found| found.column_number)
    }
}

/// The token's nearest occurrence in the real line, or all of the line if a macro made the token.
fn find_token(line: &str, location: &Location) -> Range<usize> {
    let token = String::from_utf8_lossy(&location.token);
    let token = if token == "__al_atomic" { "atomic" } else { &token };
    let joins = |left: Option<u8>, right: Option<u8>| {
        left.is_some_and(is_word_byte) && right.is_some_and(is_word_byte)
    };
    let is_whole = |range: &Range<usize>| {
        !range.is_empty()
            && !joins(line[..range.start].bytes().last(), token.bytes().next())
            && !joins(token.bytes().last(), line[range.end..].bytes().next())
    };
    let occurrences = line.match_indices(token).map(|(start, _)| start..start + token.len()).filter(is_whole);
    let nearest = occurrences.min_by_key(|range| (range.start + 1).abs_diff(location.column as usize));
    nearest.unwrap_or_else(|| {
        let start = line.len() - line.trim_start().len();
        if start == line.len() { 0..0 } else { start..line.trim_end().len() }
    })
}
