//! Runs a process that may hang or grow without end.

use crate::{Configuration, Statistics};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{fmt, thread};

/// A command with a time limit (two minutes) and a memory cap (4 GiB), and without the caller's
/// `AL_*` variables.
#[must_use]
pub struct Job {
    command: Command,
    timeout: Duration,
    memory_cap: Option<u64>,
}

/// How a job ended. Its output is decoded lossily; `stdout_bytes` is exact.
pub struct Outcome {
    pub status: ExitStatus,
    pub timed_out: bool,
    pub stdout: String,
    pub stdout_bytes: Vec<u8>,
    pub stderr: String,
    command: String,
}

impl Job {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        let mut command = Command::new(program);
        for variable in ["AL_MODE", "AL_POLICY", "AL_STM", "AL_STATS"] {
            command.env_remove(variable);
        }
        command.stdin(Stdio::null());
        Self { command, timeout: Duration::from_secs(120), memory_cap: Some(4 << 30) }
    }

    pub fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, variable: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Self {
        self.command.env(variable, value);
        self
    }

    pub fn env_remove(mut self, variable: impl AsRef<OsStr>) -> Self {
        self.command.env_remove(variable);
        self
    }

    pub fn current_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.command.current_dir(folder);
        self
    }

    pub fn stdin(mut self, input: impl AsRef<[u8]>) -> Self {
        let mut file = unnamed_file();
        file.write_all(input.as_ref()).and_then(|()| file.rewind()).expect("the input is saved");
        self.command.stdin(file);
        self
    }

    pub fn timeout(self, seconds: u64) -> Self {
        Self { timeout: Duration::from_secs(seconds), ..self }
    }

    /// Caps the bytes of writable private memory.
    pub fn memory_cap(self, bytes: u64) -> Self {
        Self { memory_cap: Some(bytes), ..self }
    }

    /// For sanitizers and browsers, which reserve terabytes.
    pub fn uncapped(self) -> Self {
        Self { memory_cap: None, ..self }
    }

    pub fn configured(mut self, configuration: Configuration) -> Self {
        self.command.envs(configuration.variables());
        self
    }

    /// Runs the job, however it ends.
    pub fn run(mut self) -> Outcome {
        let command = format!("{:?}", self.command);
        let (stdout, stderr) = (unnamed_file(), unnamed_file());
        let shared = |file: &File| file.try_clone().expect("a descriptor is free");
        self.command.stdout(shared(&stdout)).stderr(shared(&stderr)).process_group(0);
        let memory_cap = self.memory_cap;
        // SAFETY: `confine` only makes system calls, which is allowed between fork and exec.
        unsafe { self.command.pre_exec(move || confine(memory_cap)) };
        let mut child = self.command.spawn().unwrap_or_else(|error| panic!("{command}: {error}"));

        let group = child.id() as libc::pid_t;
        let (ended, end) = mpsc::channel();
        thread::spawn(move || ended.send(child.wait()));
        let mut timed_out = false;
        let status = end.recv_timeout(self.timeout).unwrap_or_else(|_| {
            timed_out = true;
            // SAFETY: takes no pointer, and the group is the one made for this job.
            unsafe { libc::killpg(group, libc::SIGKILL) };
            end.recv().expect("the waiter reports")
        });

        let stdout_bytes = contents(stdout);
        Outcome {
            status: status.expect("the child can be waited for"),
            timed_out,
            stdout: String::from_utf8_lossy(&stdout_bytes).into_owned(),
            stdout_bytes,
            stderr: String::from_utf8_lossy(&contents(stderr)).into_owned(),
            command,
        }
    }

    /// Runs the job, which must exit with 0. No alcc in it may have had to do without clones.
    #[track_caller]
    pub fn succeed(self) -> Outcome {
        let outcome = self.run();
        assert!(outcome.status.success(), "{outcome}");
        let lost_clones =
            [&outcome.stderr, &outcome.stdout].iter().any(|it| it.contains("is a fault in alcc"));
        assert!(!lost_clones, "{outcome}");
        outcome
    }

    /// Runs the job, which must exit with another status than 0: neither crash nor hang.
    #[track_caller]
    pub fn fail(self) -> Outcome {
        let outcome = self.run();
        assert!(outcome.status.code().is_some_and(|code| code != 0), "expected a refusal: {outcome}");
        outcome
    }

    /// Runs a program that alcc built, which must exit with 0 and write its statistics.
    #[track_caller]
    pub fn measure(self, configuration: Configuration) -> (Outcome, Statistics) {
        let folder = crate::Scratch::new();
        let file = folder.join("statistics.json");
        let outcome = self.configured(configuration).env("AL_STATS", &file).succeed();
        (outcome, Statistics::read(file))
    }
}

impl Outcome {
    /// The line with which the runtime ended the program, if it did.
    pub fn fatal_message(&self) -> Option<&str> {
        let message = self.stderr.lines().rev().find(|line| line.starts_with("alcc: "));
        message.filter(|_| self.status.signal() == Some(libc::SIGABRT))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let end = if self.timed_out { "timed out".to_owned() } else { self.status.to_string() };
        write!(out, "{}: {end}", self.command)?;
        for (name, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            if !text.is_empty() {
                write!(out, "\n--- {name}\n{text:.6000}")?;
            }
        }
        Ok(())
    }
}

fn confine(memory_cap: Option<u64>) -> io::Result<()> {
    let limits = [(libc::RLIMIT_CORE, Some(0)), (libc::RLIMIT_DATA, memory_cap)];
    for (resource, bytes) in limits.into_iter().filter_map(|(resource, bytes)| Some((resource, bytes?))) {
        // SAFETY: the limit outlives the call. It fails only if a tighter limit holds already.
        unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes }) };
    }
    // In a group of its own the job misses the terminal's interrupt, so it dies with the test instead.
    // SAFETY: takes no pointer.
    match unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

fn unnamed_file() -> File {
    tempfile::tempfile().expect("the temporary folder is writable")
}

fn contents(mut file: File) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).expect("the output can be read");
    bytes
}
