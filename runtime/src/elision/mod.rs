//! Regions of pthread and C11 locks, under `-fal-elide-pthread`.
//!
//! A region that runs raw holds the program's own lock and nothing else, so whatever it does with
//! that lock means what it always did. Attempts hold the same lock as a *group*. Their mode, their
//! slots and the policy's measurements belong to the lock's *shadow*, an adaptive lock in a table.

mod group;
mod real;
mod region;
mod shadow;
mod wait;

pub use real::{Kind, RealLock};
pub use region::{Region, Seat, begin};
pub use shadow::{Shadow, Shadows};
