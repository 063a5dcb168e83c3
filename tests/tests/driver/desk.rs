//! Where a test of the driver works.

use alcc_tests::{Configuration, Job, Scratch, alcc_path, fixture};
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::ops::Deref;
use std::path::Path;
use std::{env, fs, thread};

/// A folder that holds `fixtures/ledger`. A test fails if it leaves a temporary file behind.
pub struct Desk {
    pub compiler: &'static str,
    scratch: Scratch,
    temporary: Scratch,
    /// Holds a copy of the header, for plain `cc`.
    include: Scratch,
}

impl Desk {
    pub fn new(compiler: &'static str) -> Self {
        let desk =
            Self { compiler, scratch: Scratch::new(), temporary: Scratch::new(), include: Scratch::new() };
        desk.include.write("adaptive_lock.h", alcc_runtime_c::HEADER);
        desk.copy("ledger");
        desk
    }

    pub fn copy(&self, folder: &str) {
        for name in listing(&fixture(folder)) {
            self.write(&name, fs::read(fixture(folder).join(&name)).unwrap());
        }
    }

    /// A program that finds the `alcc` under test on its `PATH`, over this desk's compiler.
    pub fn tool(&self, name: impl AsRef<OsStr>) -> Job {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let folders =
            alcc_path().parent().map(Path::to_owned).into_iter().chain(env::split_paths(&inherited));
        (self.scratch.tool(name).env("PATH", env::join_paths(folders).unwrap()))
            .env("ALCC_CC", self.compiler)
            .env("TMPDIR", self.temporary.path())
            .env("LC_ALL", "C")
            .env_remove("MAKEFLAGS")
            .env_remove("MAKELEVEL")
    }

    /// A command whose words are separated by spaces.
    pub fn command(&self, line: &str) -> Job {
        let mut words = line.split_whitespace();
        self.tool(words.next().unwrap()).args(words)
    }

    pub fn alcc(&self, arguments: &str) -> Job {
        self.tool(alcc_path()).args(arguments.split_whitespace())
    }

    pub fn cc(&self, arguments: &str) -> Job {
        self.tool(self.compiler).args(arguments.split_whitespace())
    }

    /// Plain `cc`, able to read the header. It ignores the pragmas.
    pub fn cc_with_header(&self, arguments: &str) -> Job {
        self.cc(arguments).args(["-D__ALCC__", "-isystem"]).arg(self.include.path())
    }

    /// Runs alcc, which must succeed in silence.
    #[track_caller]
    pub fn build(&self, arguments: &str) {
        let outcome = self.alcc(arguments).succeed();
        assert!(outcome.stderr.is_empty(), "{outcome}");
    }

    /// The program gives the right result, and its sections commit as transactions.
    #[track_caller]
    pub fn assert_works(&self, program: &str) {
        self.program(program).uncapped().measure(Configuration::STM).1.assert_transactional();
    }

    #[track_caller]
    pub fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.join(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "no {old:?} in {name}");
        self.write(name, text.replace(old, new));
    }

    pub fn files(&self) -> BTreeSet<String> {
        listing(self.path())
    }

    pub fn temporary_files(&self) -> BTreeSet<String> {
        listing(self.temporary.path())
    }
}

/// The files and folders under a folder, at any depth.
fn listing(folder: &Path) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        names.extend(listing(&entry.path()).into_iter().map(|inner| format!("{name}/{inner}")));
        names.insert(name);
    }
    names
}

impl Deref for Desk {
    type Target = Scratch;

    fn deref(&self) -> &Scratch {
        &self.scratch
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        assert!(
            thread::panicking() || self.temporary_files().is_empty(),
            "left {:?}",
            self.temporary_files()
        );
    }
}
