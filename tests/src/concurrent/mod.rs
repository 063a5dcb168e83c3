//! Random concurrent C programs, which log what their sections saw, and the checker of those logs.

mod explain;
mod generate;
mod log;

pub use explain::explain;
pub use generate::generate;
pub use log::Log;

use crate::{Configuration, Scratch, Statistics, Toolchain};

/// The program of one seed, built.
pub struct Generated<'a> {
    seed: u64,
    toolchain: &'a Toolchain,
    scratch: Scratch,
}

impl<'a> Generated<'a> {
    pub fn build(seed: u64, toolchain: &'a Toolchain) -> Self {
        let scratch = Scratch::new();
        let source = scratch.write(format!("seed_{seed}.c"), generate(seed));
        scratch.write("support.h", include_str!("support.h"));
        toolchain.alcc(&scratch).arg(source).arg("-o").arg(format!("seed_{seed}")).succeed();
        Self { seed, toolchain, scratch }
    }

    /// Runs it, and gives the text of its log.
    pub fn run(&self, configuration: Configuration) -> (String, Statistics) {
        let program = self.toolchain.program(&self.scratch, &format!("seed_{}", self.seed));
        let (outcome, statistics) = program.measure(configuration);
        (outcome.stdout, statistics)
    }

    /// Runs it, and requires that mutexes could have given the same log.
    pub fn check(&self, configuration: Configuration) -> Statistics {
        let (text, statistics) = self.run(configuration);
        if let Err(reason) = text.parse().and_then(|log| explain(&log)) {
            self.scratch.write("log", text);
            panic!("seed {}, {configuration}: {reason}", self.seed);
        }
        statistics
    }
}
