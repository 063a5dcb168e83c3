//! Small concurrent programs that run on the shipped runtime, under loom.
//!
//! `build/` makes the runtime's modules this crate's own. `machine` is what they run on, `program`
//! is what a compiled C program would call, and `models` has the programs.
#![cfg(feature = "loom")]

mod machine;
mod models;
mod program;

include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

pub use models::{MODELS, Model};

/// The name of each fault, and of the model that must find it; or why it could not be planted.
pub const FAULTS: &[(&str, Result<&str, &str>)] = include!(concat!(env!("OUT_DIR"), "/faults.rs"));
