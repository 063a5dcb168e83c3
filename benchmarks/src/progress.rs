//! Progress on standard error: one line that changes on a terminal, and a line now and then in a log.

use std::fmt::Arguments;
use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

const LOG_INTERVAL: Duration = Duration::from_secs(10);
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Default)]
pub struct Progress {
    last_logged: Option<Instant>,
}

impl Progress {
    pub fn show(&mut self, status: Arguments) {
        if stderr().is_terminal() {
            eprint!("{CLEAR_LINE}{status}");
        } else if self.last_logged.is_none_or(|last| last.elapsed() >= LOG_INTERVAL) {
            eprintln!("{status}");
            self.last_logged = Some(Instant::now());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if stderr().is_terminal() {
            eprint!("{CLEAR_LINE}");
        }
    }
}
