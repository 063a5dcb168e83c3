//! Lends `<adaptive_lock.h>` to the compiler, without letting its temporary path leak.

use super::error::Result;
use super::scratch::Scratch;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// What line markers and messages call it. ccache knows that a name in brackets is no file.
pub const NAME: &str = "<adaptive_lock.h>";
pub const MACRO: &str = "__ALCC__";

pub struct Header {
    folder: PathBuf,
    /// The end of its path, which is unique and which no tool has cause to escape.
    tail: Vec<u8>,
}

impl Header {
    pub fn write(scratch: &Scratch) -> Result<Self> {
        let text = format!("#line 1 \"{NAME}\"\n{}", alcc_runtime_c::HEADER);
        let mut path = scratch.write("adaptive_lock.h", text.as_bytes())?;
        let parent = scratch.root().parent().unwrap_or(scratch.root());
        let tail = path.strip_prefix(parent).unwrap_or(&path).as_os_str().as_bytes().to_vec();
        path.pop();
        Ok(Self { folder: path, tail })
    }

    /// What a file that uses alcc is compiled with.
    pub fn flags(&self) -> [&OsStr; 5] {
        ["-D".as_ref(), MACRO.as_ref(), "-pthread".as_ref(), "-isystem".as_ref(), self.folder.as_ref()]
    }

    /// Whether this path, however it is escaped, is the header's.
    pub fn is_at(&self, path: &[u8]) -> bool {
        path.ends_with(&self.tail)
    }
}
