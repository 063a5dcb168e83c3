//! alcc: a drop-in `cc` that gives C programs adaptive locks.

pub mod diagnostic;
pub mod driver;
pub mod report;
pub mod translate;
