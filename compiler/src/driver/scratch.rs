//! The one temporary folder of a command.

use super::error::{Error, Result};
use super::interrupt;
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub struct Scratch {
    folder: PathBuf,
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
            .map_err(Error::file("create a folder in", &parent))?
            .keep();
        litter.folder = Some(folder.clone());
        Ok(Self { folder, files: Cell::new(0) })
    }

    pub fn root(&self) -> &Path {
        &self.folder
    }

    /// A new path with this name, in a folder of its own for whatever the compiler puts beside it.
    pub fn path(&self, name: impl AsRef<Path>) -> Result<PathBuf> {
        let folder = self.root().join(self.next_number().to_string());
        let _held = interrupt::hold();
        fs::create_dir(&folder).map_err(Error::file("create", &folder))?;
        Ok(folder.join(name))
    }

    /// A temporary path that differs from this name only in its suffix.
    pub fn path_in_working_directory(&self, name: &Path) -> PathBuf {
        let mut suffix = self.folder.file_name().unwrap_or_default().to_owned();
        suffix.push(format!("-{}", self.next_number()));
        let path = Path::new(".").join(name).with_extension(suffix);
        interrupt::hold().strays.push(path.clone());
        path
    }

    fn next_number(&self) -> usize {
        self.files.replace(self.files.get() + 1)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: &[u8]) -> Result<PathBuf> {
        let path = self.path(name)?;
        let _held = interrupt::hold();
        fs::write(&path, contents).map_err(Error::file("write", &path))?;
        Ok(path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        interrupt::hold().remove_files();
    }
}
