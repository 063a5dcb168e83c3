//! A folder for one test.

use crate::{Job, alcc};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs, thread};
use tempfile::TempDir;

/// Removed when dropped, unless the test is failing and `ALCC_TEST_KEEP` is set.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::with_prefix("alcc-test-").expect("the temporary folder is writable"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.join(name);
        fs::create_dir_all(path.parent().expect("inside the folder"))
            .and_then(|()| fs::write(&path, contents))
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        path
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        let path = self.join(name);
        let bytes = fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The compiler under test, run in this folder.
    pub fn alcc(&self) -> Job {
        alcc().current_dir(self.path())
    }

    /// A tool from `PATH`, run in this folder.
    pub fn tool(&self, name: impl AsRef<OsStr>) -> Job {
        Job::new(name).current_dir(self.path())
    }

    /// A program in this folder, run in it.
    pub fn program(&self, name: impl AsRef<Path>) -> Job {
        self.tool(self.join(name))
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if thread::panicking() && env::var_os("ALCC_TEST_KEEP").is_some() {
            self.0.disable_cleanup(true);
            eprintln!("kept {}", self.path().display());
        }
    }
}
