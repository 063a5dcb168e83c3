//! Runs one program once, under a time limit, and reads its figure.

use std::env;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::results::Failure;
use crate::workload::Suite;

pub struct Run<'a> {
    pub program: &'a Path,
    pub arguments: &'a [String],
    pub environment: &'a [(&'a str, &'a str)],
    pub suite: Suite,
    pub limit_seconds: u32,
}

impl Run<'_> {
    pub fn figure(&self) -> Result<f64, Failure> {
        let output = self.command().output().map_err(|error| Failure::Run(error.to_string()))?;
        if output.status.signal() == Some(libc::SIGALRM) {
            return Err(Failure::Timeout(self.limit_seconds));
        }
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            let last = errors.lines().last().map(|line| format!(": {line}")).unwrap_or_default();
            return Err(Failure::Run(format!("{}{last}", output.status)));
        }
        let label = self.suite.label();
        String::from_utf8_lossy(&output.stdout)
            .lines()
            .find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse().ok())
            .filter(|figure: &f64| figure.is_finite() && *figure > 0.0)
            .ok_or_else(|| Failure::Run(format!("it printed no positive {label:?} figure")))
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.program);
        for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"AL_")) {
            command.env_remove(name);
        }
        command.args(self.arguments).envs(self.environment.iter().copied()).stdin(Stdio::null());
        command.current_dir(self.program.parent().unwrap_or(Path::new(".")));
        // An alarm outlives exec, so the harness can sleep and leave every core to the program.
        let limit = self.limit_seconds;
        // SAFETY: alarm is async-signal-safe, and the closure does nothing else.
        unsafe {
            command.pre_exec(move || {
                libc::alarm(limit);
                Ok(())
            })
        };
        command
    }
}
