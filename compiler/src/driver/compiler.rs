//! Runs the compiler underneath.

use super::error::{Error, Result};
use super::scratch::Scratch;
use super::{header::Header, interrupt, outputs, render, response};
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::os::unix::{ffi::OsStrExt, process::ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{self, ExitStatus, Output, Stdio};

/// Set for the compiler, so that an alcc that finds itself in that role stops.
const NESTED: &str = "__ALCC_RUNNING";
/// Linux lets any command have this many bytes. A longer one goes through a response file.
const LONGEST_COMMAND: usize = 128 * 1024;

pub struct Compiler<'a> {
    /// The program, after any launcher.
    words: Vec<OsString>,
    scratch: &'a Scratch,
    pub header: Header,
}

impl<'a> Compiler<'a> {
    pub fn from_environment(scratch: &'a Scratch) -> Result<Self> {
        if env::var_os(NESTED).is_some() {
            return Err(Error::CompilerIsAlcc);
        }
        let setting = env::var_os("ALCC_CC").unwrap_or_default();
        let is_path = setting.as_bytes().contains(&b'/') && Path::new(&setting).is_file();
        let mut words = if is_path { vec![setting] } else { response::split(setting.as_bytes()) };
        if words.is_empty() {
            words.push("cc".into());
        }
        Ok(Self { words, scratch, header: Header::write(scratch)? })
    }

    pub fn command(&self) -> Command<'_> {
        Command { compiler: self, arguments: Vec::new(), stdin: None }
    }
}

#[derive(Clone)]
#[must_use]
pub struct Command<'a> {
    compiler: &'a Compiler<'a>,
    arguments: Vec<OsString>,
    stdin: Option<PathBuf>,
}

/// A finished run whose output the user has not seen.
pub struct Captured(Output);

impl Command<'_> {
    pub fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().to_owned()));
        self
    }

    pub fn stdin(self, file: &Path) -> Self {
        Self { stdin: Some(file.to_owned()), ..self }
    }

    /// Runs it in the user's sight.
    pub fn run(self) -> Result<()> {
        verdict(self.finish(Stdio::inherit(), Stdio::inherit())?.status)
    }

    /// Gives its standard output, and lets the user see its messages.
    pub fn read(self) -> Result<Vec<u8>> {
        Captured(self.finish(Stdio::piped(), Stdio::inherit())?).into_text()
    }

    pub fn capture(self) -> Result<Captured> {
        self.finish(Stdio::piped(), Stdio::piped()).map(Captured)
    }

    fn finish(self, stdout: Stdio, stderr: Stdio) -> Result<Output> {
        let program = &self.compiler.words[0];
        let mut command = process::Command::new(program);
        command.args(&self.compiler.words[1..]).env(NESTED, "1").stdout(stdout).stderr(stderr);
        if self.arguments.iter().map(|word| word.len() + 1 + size_of::<usize>()).sum::<usize>()
            > LONGEST_COMMAND
        {
            let mut word = OsString::from("@");
            word.push(self.compiler.scratch.write("arguments", &response::join(&self.arguments))?);
            command.arg(word);
        } else {
            command.args(&self.arguments);
        }
        if let Some(path) = &self.stdin {
            command.stdin(File::open(path).map_err(Error::file("read", path))?);
        }
        let cannot_run = |cause| Error::CannotRun(program.clone(), cause);
        let mut litter = interrupt::hold();
        let child = command.spawn().map_err(cannot_run)?;
        litter.child = Some(child.id());
        drop(litter);
        let output = child.wait_with_output();
        interrupt::hold().child = None;
        output.map_err(cannot_run)
    }
}

impl Captured {
    pub fn succeeded(&self) -> bool {
        self.0.status.success()
    }

    /// The compiler found fault with its input, and did not crash.
    pub fn rejected(&self) -> bool {
        self.0.status.code() == Some(1)
    }

    pub fn messages(&self) -> &[u8] {
        &self.0.stderr
    }

    /// Lets the user see all that it printed.
    pub fn show(self) -> Result<()> {
        render::to_stderr(&self.0.stderr);
        verdict(self.0.status)?;
        outputs::write(None, &self.0.stdout)
    }

    /// Gives its standard output. If it failed, shows its messages.
    pub fn into_text(self) -> Result<Vec<u8>> {
        verdict(self.0.status).inspect_err(|_| render::to_stderr(&self.0.stderr))?;
        Ok(self.0.stdout)
    }
}

fn verdict(status: ExitStatus) -> Result<()> {
    match (status.code(), status.signal()) {
        (Some(0), _) => Ok(()),
        (Some(code), _) => Err(Error::Reported(code as u8)),
        (None, signal) => {
            if signal != Some(libc::SIGPIPE) {
                render::to_stderr(format!("alcc: error: the C compiler ended with {status}\n").as_bytes());
            }
            Err(Error::Reported(128 + signal.unwrap_or(0) as u8))
        }
    }
}
