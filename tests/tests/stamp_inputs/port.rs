//! One port, built in a scratch folder with its inputs.

use alcc_tests::{Configuration, Job, Outcome, Scratch, Toolchain, root};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Port {
    name: &'static str,
    toolchain: Toolchain,
    pub scratch: Scratch,
}

/// What a port printed, but for its time.
#[derive(Debug, PartialEq)]
pub struct Report(pub Vec<String>);

impl Port {
    pub fn build(name: &'static str) -> Self {
        Self::build_edited(name, |source| source)
    }

    /// The port with one piece of its source replaced, to see that its check notices.
    pub fn with_fault(name: &'static str, right: &str, wrong: &str) -> Self {
        let mut planted = 0;
        let port = Self::build_edited(name, |source| {
            planted += source.matches(right).count();
            source.replace(right, wrong)
        });
        assert_eq!(planted, 1, "{name} should say {right:?} once");
        port
    }

    fn build_edited(name: &'static str, mut edit: impl FnMut(String) -> String) -> Self {
        let (toolchain, scratch) = (Toolchain::from_environment(), Scratch::new());
        let ports = root().join("stamp-ports");
        for source in files_in(&ports.join(name)) {
            let text = fs::read_to_string(&source).expect("the source is readable");
            scratch.write(source.file_name().expect("a file's name"), edit(text));
        }
        (toolchain.alcc(&scratch).arg("-I").arg(ports.join("lib")))
            .args([&format!("{name}.c"), "-lm", "-o", name])
            .succeed();
        Self { name, toolchain, scratch }
    }

    pub fn generate(&self, input: &str) {
        for file in stamp_generators::generate(input).expect("a valid name") {
            self.scratch.write(file.name, file.text);
        }
    }

    /// Unpacks STAMP's own inputs for this port; false if they are not beside the checkout.
    pub fn unpack_public_inputs(&self) -> bool {
        let folder = root().join("../shared/stamp/inputs").join(self.name);
        if !folder.is_dir() {
            eprintln!("{} is missing: only generated inputs are checked", folder.display());
            return false;
        }
        for file in files_in(&folder) {
            let name = file.file_name().expect("a file's name").to_string_lossy();
            let contents = Job::new("gzip").arg("-dcf").arg(&file).succeed().stdout_bytes;
            self.scratch.write(name.trim_end_matches(".gz"), contents);
        }
        true
    }

    fn job(&self, arguments: &str) -> Job {
        self.toolchain.program(&self.scratch, self.name).args(arguments.split(' '))
    }

    #[track_caller]
    pub fn report(&self, arguments: &str) -> Report {
        Report::of(&self.job(arguments).succeed())
    }

    #[track_caller]
    pub fn report_from_transactions(&self, arguments: &str) -> Report {
        let (outcome, statistics) = self.job(arguments).measure(Configuration::STM);
        statistics.assert_transactional();
        Report::of(&outcome)
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, message: &str) {
        // A port leaves its memory to the system when it gives up.
        let outcome = self.job(arguments).env("ASAN_OPTIONS", "detect_leaks=0").fail();
        assert!(outcome.stderr.starts_with(&format!("error: {message}")), "expected {message:?}: {outcome}");
    }

    /// Each case is the file's text, and the message from its line number on.
    #[track_caller]
    pub fn refuses_texts(&self, arguments: &str, file: &str, cases: &[(&str, &str)]) {
        for (text, message) in cases {
            self.scratch.write(file, text);
            self.refuses(arguments, &format!("{file}:{message}"));
        }
    }

    /// Rewrites the files as other systems and editors would, which must not change the result.
    pub fn reads_all_spellings(&self, arguments: &str, files: &[&str]) {
        let spellings: [fn(&str) -> String; 7] = [
            |text| text.replace('\n', "\r\n"),
            |text| text.replace(' ', "\t"),
            |text| format!("\n{}", text.replace('\n', " \n\t\n  ")),
            |text| format!("\u{feff}{text}"),
            |text| format!("\u{feff}# A title\n{}", text.replace('\n', " # a remark\n")),
            |text| text.trim_end().to_owned(),
            |text| text.to_owned(),
        ];
        let expected = self.report(arguments);
        let originals: Vec<_> = files.iter().map(|file| self.scratch.read(file)).collect();
        for (index, spell) in spellings.into_iter().enumerate() {
            for (file, original) in files.iter().zip(&originals) {
                self.scratch.write(file, spell(original));
            }
            assert_eq!(self.report(arguments), expected, "spelling {index}");
        }
    }
}

impl Report {
    fn of(outcome: &Outcome) -> Self {
        assert!(outcome.stdout.ends_with("verified\n") && outcome.stderr.is_empty(), "{outcome}");
        Self(outcome.stdout.lines().filter(|line| !line.starts_with("time: ")).map(str::to_owned).collect())
    }

    /// The number on the line `label: number`.
    #[track_caller]
    pub fn number(&self, label: &str) -> f64 {
        let number =
            self.0.iter().find_map(|line| line.strip_prefix(label)?.strip_prefix(": ")?.parse().ok());
        number.unwrap_or_else(|| panic!("no {label:?} in {self:?}"))
    }

    #[track_caller]
    pub fn assert_near(&self, label: &str, expected: f64, percent: f64) {
        let error = (self.number(label) - expected).abs();
        assert!(error <= expected.abs() * percent / 100.0, "expected {label} {expected}: {self:?}");
    }
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    entries.map(|entry| entry.expect("a readable entry").path())
}
