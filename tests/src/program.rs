//! A C program that tests itself, and the ways to build it.

use crate::directives::{Directives, Expectation};
use crate::{Configuration, Job, STRICT, Scratch, fixture, root};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// What is underneath alcc.
#[derive(Clone, Debug)]
pub struct Toolchain {
    pub compiler: String,
    pub level: String,
    /// The value of `-fsanitize=`.
    pub sanitizers: Option<String>,
}

impl Toolchain {
    /// From `ALCC_CC`, `ALCC_TEST_LEVEL` and `ALCC_TEST_SANITIZE`; by default, `cc -O2`.
    pub fn from_environment() -> Self {
        Self {
            compiler: env::var("ALCC_CC").unwrap_or_else(|_| "cc".into()),
            level: env::var("ALCC_TEST_LEVEL").unwrap_or_else(|_| "2".into()),
            sanitizers: env::var("ALCC_TEST_SANITIZE").ok(),
        }
    }

    /// alcc over this toolchain, with strict warnings and `programs/check.h` in reach.
    pub fn alcc(&self, scratch: &Scratch) -> Job {
        let sanitizing = self.sanitizers.iter().flat_map(|sanitizers| {
            [format!("-fsanitize={sanitizers}"), "-fno-sanitize-recover=all".into(), "-g1".into()]
        });
        (scratch.alcc().env("ALCC_CC", &self.compiler))
            .arg(format!("-O{}", self.level))
            .args(STRICT)
            .args(sanitizing)
            .arg("-I")
            .arg(Program::folder())
    }

    /// A run of a program that this toolchain built.
    pub fn program(&self, scratch: &Scratch, name: &str) -> Job {
        let job = scratch.program(name).timeout(60);
        if self.sanitizers.is_none() {
            return job;
        }
        let options = "detect_leaks=1:detect_stack_use_after_return=1:allocator_may_return_null=1";
        job.uncapped().env("ASAN_OPTIONS", options)
    }
}

/// A `.c` file, or a folder of them, that exits with 0 and in silence if all is well.
pub struct Program {
    pub name: String,
    sources: Vec<PathBuf>,
    directives: Directives,
}

impl Program {
    pub fn folder() -> PathBuf {
        root().join("tests/programs")
    }

    /// Those in [`Self::folder`], by name.
    pub fn all() -> Vec<Self> {
        Self::all_in(&Self::folder())
    }

    pub fn all_in(folder: &Path) -> Vec<Self> {
        let entries = listing(folder).into_iter();
        entries.filter(|path| path.is_dir() || is_source(path)).map(|path| Self::load(&path)).collect()
    }

    /// The one in [`Self::folder`] whose file is `name`, with `.c`.
    pub fn named(name: &str) -> Self {
        Self::load(&Self::folder().join(name).with_extension("c"))
    }

    pub fn with_flag(mut self, flag: &str) -> Self {
        self.directives.flags.push(flag.to_owned());
        self
    }

    pub fn load(path: &Path) -> Self {
        let mut sources = if path.is_dir() { listing(path) } else { vec![path.to_owned()] };
        sources.retain(|path| is_source(path));
        let mut directives = Directives::default();
        let mut pins_a_mode = false;
        for source in &sources {
            let bytes = fs::read(source).unwrap_or_else(|error| panic!("{source:?}: {error}"));
            let text = String::from_utf8_lossy(&bytes);
            directives.read(&text);
            pins_a_mode |= text.contains("al_set_mode");
        }
        if !pins_a_mode {
            directives.expectations.push(Expectation::new("mutex", "commits == 0"));
        }
        let name = path.file_stem().expect("a file's name").to_string_lossy().into_owned();
        Self { name, sources, directives }
    }

    pub fn suits(&self, toolchain: &Toolchain) -> bool {
        !(self.directives.unsanitized && toolchain.sanitizers.is_some())
    }

    /// Builds the program, and runs it `repeats` times in each configuration.
    pub fn test(&self, toolchain: &Toolchain, configurations: &[Configuration], repeats: usize) {
        let scratch = self.build(toolchain);
        for _ in 0..repeats {
            for &configuration in configurations {
                self.check(|| toolchain.program(&scratch, "program"), configuration);
            }
        }
    }

    /// Gives the folder in which the executable is `program`.
    pub fn build(&self, toolchain: &Toolchain) -> Scratch {
        let scratch = Scratch::new();
        let alcc = || toolchain.alcc(&scratch).args(&self.directives.flags);
        let objects: Vec<_> = (0..self.sources.len()).map(|index| format!("{index}.o")).collect();
        for (source, object) in self.sources.iter().zip(&objects) {
            alcc().arg("-c").arg(source).args(["-o", object]).succeed();
        }
        alcc().args(objects).args(["-o", "program", "-lm"]).succeed();
        scratch
    }

    /// Runs the built program in one configuration, and holds it to its directives.
    pub fn check(&self, program: impl Fn() -> Job, configuration: Configuration) {
        let (outcome, statistics) = program().measure(configuration);
        assert!(outcome.stderr.is_empty(), "{outcome}");
        for expectation in &self.directives.expectations {
            expectation.check(configuration, &statistics);
        }
        // Counting takes the runtime down other paths than those that users run.
        if matches!(configuration, Configuration::MUTEX | Configuration::ADAPTIVE | Configuration::STRESS) {
            let outcome = program().configured(configuration).succeed();
            assert!(outcome.stderr.is_empty(), "{outcome}");
        }
        for run in &self.directives.fatal_runs {
            let outcome = program().configured(configuration).arg(&run.argument).run();
            let says_all = |message: &str| run.phrases.iter().all(|phrase| message.contains(phrase));
            assert!(outcome.fatal_message().is_some_and(says_all), "expected {:?}: {outcome}", run.phrases);
        }
    }
}

/// Builds one file of `fixtures/`, and gives the folder in which the executable is `program`.
pub fn build_fixture(name: &str) -> Scratch {
    let scratch = Scratch::new();
    Toolchain::from_environment().alcc(&scratch).arg(fixture(name)).args(["-o", "program"]).succeed();
    scratch
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "c")
}

fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable entry").path()).collect();
    paths.sort();
    paths
}
