//! Threaded libraries that know nothing of alcc, for `-fal-elide-pthread`.

use crate::{Job, Package, crate_sources, fixture};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A library, and the program in `fixtures/elision` that drives it from several threads.
pub struct Threaded {
    pub name: &'static str,
    arguments: Vec<OsString>,
}

fn sources(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    Package { folder, flags: &[] }.sources().into_iter()
}

impl Threaded {
    pub fn zstd() -> Self {
        let root = crate_sources("zstd-sys", "2.0.16").join("zstd/lib");
        let files =
            ["common", "compress", "decompress"].into_iter().flat_map(|part| sources(root.join(part)));
        Self::new("zstd", &["-DZSTD_MULTITHREAD", "-DZSTD_DISABLE_ASM"], [root.clone()], files)
    }

    pub fn liblzma() -> Self {
        let root = crate_sources("lzma-sys", "0.1.20");
        let parts = ["api", "common", "lzma", "lz", "check", "delta", "rangecoder", "simple"];
        let parts = parts.map(|part| root.join("xz-5.2/src/liblzma").join(part));
        let is_alternative =
            |path: &Path| ["_small.c", "tablegen.c"].iter().any(|end| path.to_string_lossy().ends_with(end));
        let common = root.join("xz-5.2/src/common");
        let files = parts.clone().into_iter().flat_map(sources).filter(|path| !is_alternative(path));
        let files = files.chain(["tuklib_cpucores.c", "tuklib_physmem.c"].map(|file| common.join(file)));
        Self::new("liblzma", &["-DHAVE_CONFIG_H", "-std=c99"], parts.into_iter().chain([common, root]), files)
    }

    pub fn sqlite() -> Self {
        let package = Package::sqlite();
        Self::new(
            "sqlite",
            &["-DSQLITE_THREADSAFE=1"],
            [package.folder.clone()],
            package.sources().into_iter(),
        )
    }

    fn new(
        name: &'static str,
        flags: &[&str],
        headers: impl IntoIterator<Item = PathBuf>,
        files: impl Iterator<Item = PathBuf>,
    ) -> Self {
        let mut arguments: Vec<OsString> = flags.iter().map(Into::into).collect();
        arguments.extend(headers.into_iter().flat_map(|folder| ["-I".into(), folder.into()]));
        arguments.extend(files.chain([fixture(&format!("elision/{name}.c"))]).map(Into::into));
        Self { name, arguments }
    }

    /// Has the compiler build the program under this name, and gives what it said.
    pub fn build(&self, compiler: Job, program: &Path) -> String {
        let compiler = compiler.args(&self.arguments).args(["-w", "-pthread", "-lm", "-o"]).arg(program);
        compiler.timeout(900).succeed().stderr
    }
}
