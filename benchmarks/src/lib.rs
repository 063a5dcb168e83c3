//! The one harness: builds every workload for every column, times them in pairs, and reports.
//!
//! `workload` and `column` say what there is to measure. `build`, `run` and `measure` fill in `results`,
//! and `summary`, `tables`, `plot` and `publish` know nothing else. docs/performance.md has the method.

pub mod build;
pub mod column;
pub mod machine;
pub mod measure;
pub mod plot;
mod progress;
pub mod publish;
pub mod results;
mod run;
pub mod summary;
pub mod tables;
pub mod verify;
pub mod workload;
