//! What a generated program prints.

use std::str::FromStr;

/// One line of a thread's log. Every cell starts at 0, and no other value is written twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Re-entering a lock is not logged.
    Acquire {
        lock: usize,
    },
    Release {
        lock: usize,
    },
    Read {
        cell: usize,
        value: u64,
    },
    Write {
        cell: usize,
        old: u64,
        new: u64,
    },
}

#[derive(Default)]
pub struct Log {
    pub threads: Vec<Vec<Event>>,
    /// What each cell held once the threads had been joined.
    pub finals: Vec<u64>,
}

impl FromStr for Log {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut log = Self::default();
        for line in text.lines() {
            log.add(line).ok_or_else(|| format!("cannot read the line {line:?}"))?;
        }
        if log.threads.is_empty() || log.finals.is_empty() {
            return Err("the log is incomplete".into());
        }
        Ok(log)
    }
}

impl Log {
    fn add(&mut self, line: &str) -> Option<()> {
        let mut words = line.split_whitespace();
        let kind = words.next()?;
        let mut number = || words.next()?.parse::<u64>().ok();
        let event = match kind {
            "thread" => {
                self.threads.push(Vec::new());
                return Some(());
            }
            "final" => return number().map(|value| self.finals.push(value)),
            "acquire" => Event::Acquire { lock: number()? as usize },
            "release" => Event::Release { lock: number()? as usize },
            "read" => Event::Read { cell: number()? as usize, value: number()? },
            "write" => Event::Write { cell: number()? as usize, old: number()?, new: number()? },
            _ => return None,
        };
        self.threads.last_mut().map(|events| events.push(event))
    }
}
