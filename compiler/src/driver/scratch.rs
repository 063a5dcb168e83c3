//! The one temporary folder of a command.

use super::error::{Error, Result};
use super::interrupt;
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::{env, fs};
use tempfile::TempDir;

pub struct Scratch {
    folder: TempDir,
    files: Cell<usize>,
}

impl Scratch {
    pub fn create() -> Result<Self> {
        let parent = env::temp_dir();
        let mut litter = interrupt::hold();
        let create_in = |parent: &Path| tempfile::Builder::new().prefix("alcc-").tempdir_in(parent);
        // Like GCC, get by when TMPDIR is of no use.
        let folder = interrupt::watch()
            .and_then(|()| create_in(&parent).or_else(|error| create_in(Path::new("/tmp")).or(Err(error))))
            .map_err(Error::file("create a folder in", &parent))?;
        litter.folder = Some(folder.path().to_owned());
        Ok(Self { folder, files: Cell::new(0) })
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    /// A new path with this name, in a folder of its own for whatever the compiler puts beside it.
    pub fn path(&self, name: impl AsRef<Path>) -> Result<PathBuf> {
        let folder = self.root().join(self.files.replace(self.files.get() + 1).to_string());
        let _held = interrupt::hold();
        fs::create_dir(&folder).map_err(Error::file("create", &folder))?;
        Ok(folder.join(name))
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: &[u8]) -> Result<PathBuf> {
        let path = self.path(name)?;
        let _held = interrupt::hold();
        fs::write(&path, contents).map_err(Error::file("write", &path))?;
        Ok(path)
    }
}
