//! What the tests share.
//!
//! ```no_run
//! use alcc_tests::{Configuration, Scratch};
//!
//! let scratch = Scratch::new();
//! scratch.write("main.c", "int main(void) { return 0; }");
//! scratch.alcc().args(["main.c", "-o", "main"]).succeed();
//! let (_, statistics) = scratch.program("main").measure(Configuration::STM);
//! assert_eq!(statistics.total("irrevocable"), 0);
//! ```

pub mod concurrent;
mod configuration;
pub mod csmith;
mod directives;
mod fetch;
mod job;
pub mod markdown;
mod packages;
mod program;
mod project;
mod scratch;
mod statistics;
mod threaded;

pub use configuration::Configuration;
pub use fetch::crate_sources;
pub use job::{Job, Outcome};
pub use packages::Package;
pub use program::{Program, Toolchain, build_fixture};
pub use project::{alcc, alcc_path, fixture, root};
pub use scratch::Scratch;
pub use statistics::Statistics;
pub use threaded::Threaded;

/// The warnings that every C program in the tests is free of.
pub const STRICT: [&str; 3] = ["-Wall", "-Wextra", "-Werror"];
