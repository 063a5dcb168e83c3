//! A C input, which the compiler must be able to read several times.

use super::Job;
use super::compiler::Command;
use super::error::{Error, Result};
use super::invocation::{Input, Language};
use std::fs;
use std::io::{self, Read};
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

pub struct Source<'a> {
    pub input: &'a Input,
    /// What came from standard input or a pipe.
    copy: Option<PathBuf>,
}

impl<'a> Source<'a> {
    pub fn open(job: &Job, input: &'a Input) -> Result<Self> {
        let path = &*input.path;
        let text = if path == Path::new("-") {
            let mut text = Vec::new();
            io::stdin().read_to_end(&mut text).map(|_| text)
        } else if path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo()) {
            fs::read(path)
        } else {
            return Ok(Self { input, copy: None });
        };
        let copy = job.scratch.write("stdin", &text.map_err(Error::file("read", path))?)?;
        Ok(Self { input, copy: Some(copy) })
    }

    pub fn is_piped(&self) -> bool {
        self.copy.is_some()
    }

    pub fn is_preprocessed(&self) -> bool {
        self.input.language == Language::Preprocessed
    }

    pub fn text(&self) -> Result<Vec<u8>> {
        let path = self.copy.as_ref().unwrap_or(&self.input.path);
        fs::read(path).map_err(Error::file("read", path))
    }

    /// Makes it the command's input.
    pub fn feed<'c>(&self, command: Command<'c>) -> Command<'c> {
        let stated = self.input.stated_language.iter().flat_map(|name| ["-x".as_ref(), name.as_os_str()]);
        match &self.copy {
            None => command.args(stated).arg(&self.input.path),
            Some(copy) => {
                let language = if self.is_preprocessed() { "cpp-output" } else { "c" };
                command.args(["-x", language, "-"]).stdin(copy)
            }
        }
    }
}
