//! Preprocesses a source, to learn whether it uses alcc.

use super::compiler::Command;
use super::dialect::Dialect;
use super::error::Result;
use super::flags::{Own, Role};
use super::scan::{self, scan};
use super::source::Source;
use super::{Job, header, pragmas, warnings};
use memchr::memmem;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

/// Keeps the header from defining the keyword away, so that it reaches the translator.
pub const KEEP_KEYWORD: &str = "-D__al_atomic=__al_atomic";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    None,
    /// It only asks whether alcc is there.
    Asks,
    /// It is the output of `-fal-emit-c` or `-save-temps`.
    AlreadyTranslated,
    Translated,
}

pub struct Survey {
    /// The preprocessed text, with its `#define` lines.
    pub listing: Vec<u8>,
    pub dialect: Dialect,
}

impl Survey {
    pub fn take(job: &Job, source: &Source) -> Result<Self> {
        let list = reading_source(job).args([KEEP_KEYWORD, "-w", "-E", "-dD"]);
        if source.is_preprocessed() {
            let dialect = Dialect::read(&list.args(["-x", "c", "/dev/null"]).capture()?.into_text()?);
            return Ok(Self { listing: with_first_marker(source)?, dialect });
        }
        let run = source.feed(list).capture()?;
        if run.rejected() {
            // The compiler proper has more to say than its preprocessor, and says it in colour.
            warnings::explain_failure(job, source)?;
        }
        let listing = run.into_text()?;
        Ok(Self { dialect: Dialect::read(&listing), listing })
    }

    pub fn usage(&self, job: &Job, source: &Source) -> Use {
        let declares = |name: &[u8]| {
            memmem::find(&self.listing, name).is_some() && scan(&self.listing, b"").any(|it| it.text == name)
        };
        if declares(b"__al_site") {
            Use::AlreadyTranslated
        } else if [Own::Clone, Own::ElidePthread].into_iter().any(|own| job.invocation.has(Role::Own(own)))
            || declares(b"__al_lock")
            || scan(&self.listing, b"").any(|piece| pragmas::resembles_ours(&piece))
        {
            Use::Translated
        } else if !source.is_preprocessed() && self.asks_for_alcc(job, source) {
            Use::Asks
        } else {
            Use::None
        }
    }

    /// Even an unused `-D` can show in an object, so only a file that could tell gets alcc's flags.
    fn asks_for_alcc(&self, job: &Job, source: &Source) -> bool {
        let asks = |text: &[u8]| {
            [header::MACRO, "adaptive_lock.h"].iter().any(|it| memmem::find(text, it.as_bytes()).is_some())
        };
        job.invocation.flags(|role| role == Role::Preprocessor).any(|word| asks(word.as_bytes()))
            || self.texts(source).any(|text| asks(&text))
    }

    /// The source and the files that it includes, as they were written.
    fn texts(&self, source: &Source) -> impl Iterator<Item = Vec<u8>> {
        let included = self.included_files(|_| true).into_iter().filter_map(|path| fs::read(path).ok());
        source.text().into_iter().chain(included)
    }

    /// The macros that a `pop_macro` pragma may restore, which no listing shows.
    pub fn popped_macros(&self, source: &Source) -> BTreeSet<Vec<u8>> {
        const PRAGMA: &[u8] = b"pop_macro";
        let mut names = BTreeSet::new();
        for text in self.texts(source) {
            for start in memmem::find_iter(&text, PRAGMA) {
                let mut words = text[start + PRAGMA.len()..].split(|&byte| !scan::is_word_byte(byte));
                names.extend(words.find(|word| !word.is_empty()).map(<[u8]>::to_vec));
            }
        }
        names
    }

    /// The files that are included through a wanted chain of others.
    pub fn included_files(&self, wanted: impl Fn(&[&[u8]]) -> bool) -> BTreeSet<PathBuf> {
        let mut names = BTreeSet::new();
        let mut includers: Vec<&[u8]> = Vec::new();
        for piece in scan(&self.listing, b"") {
            match piece.marker().map(|marker| (marker.file, marker.flags)) {
                Some((name, [b' ', b'1', ..])) => {
                    includers.push(piece.file);
                    names.extend(name.filter(|_| wanted(&includers)));
                }
                Some((_, [b' ', b'2', ..])) => drop(includers.pop()),
                _ => {}
            }
        }
        let paths = names.into_iter().map(|name| PathBuf::from(OsString::from_vec(scan::unescape(name))));
        paths.filter(|path| path.is_file()).collect()
    }
}

/// A command with all that the user's own text needs.
pub fn reading_source<'a>(job: &Job<'a>) -> Command<'a> {
    job.compiler.command().args(job.compiler.header.flags()).args(job.invocation.flags(Role::shapes_source))
}

/// A preprocessed file may have no line marker, and would then be named after its temporary copy.
fn with_first_marker(source: &Source) -> Result<Vec<u8>> {
    let text = source.text()?;
    let text = scan::without_bom(&text);
    if scan(text, b"").next().is_some_and(|piece| piece.start == 0 && piece.marker().is_some()) {
        return Ok(text.to_vec());
    }
    let name = if source.is_piped() { b"<stdin>" } else { source.input.path.as_os_str().as_bytes() };
    Ok([b"# 1 \"", &*scan::escape(name), b"\"\n", text].concat())
}
