//! The C projects that tests and benchmarks build, as crates carry them.

use crate::crate_sources;
use std::fs;
use std::path::PathBuf;

pub struct Package {
    /// Holds the sources and their headers.
    pub folder: PathBuf,
    pub flags: &'static [&'static str],
}

impl Package {
    pub fn lua() -> Self {
        Self { folder: crate_sources("lua-src", "551.1.1").join("lua-5.4.9"), flags: &["-DLUA_USE_POSIX"] }
    }

    pub fn zlib() -> Self {
        Self { folder: crate_sources("libz-sys", "1.1.33").join("src/zlib"), flags: &["-DHAVE_UNISTD_H"] }
    }

    pub fn sqlite() -> Self {
        let folder = crate_sources("libsqlite3-sys", "0.41.0").join("sqlite3");
        Self { folder, flags: &[] }
    }

    pub fn sources(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(&self.folder).unwrap_or_else(|error| panic!("{:?}: {error}", self.folder));
        let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable entry").path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
        // Beside SQLite's amalgamation lies a port to another system.
        paths.retain(|path| !path.ends_with("wasm32-wasi-vfs.c"));
        paths.sort();
        paths
    }
}
