//! The adaptive lock, its policy and its software transactions.
//!
//! `build.rs` compiles this crate again with `--cfg embedded`, on `core` alone, into [`ARCHIVE`].
//! That copy ends up in users' programs. The ordinary build is for the compiler, which wants the
//! archive, and for tests.
#![cfg_attr(embedded, no_std)]

pub mod actions;
pub mod adapt;
pub mod condition;
pub mod config;
mod cores;
pub mod elision;
#[cfg(any(embedded, clippy))]
mod ffi;
pub mod lock;
pub mod log;
pub mod os;
pub mod pace;
pub mod policy;
pub mod process;
pub mod queue;
pub mod registry;
pub mod roster;
pub mod section;
pub mod slot;
pub mod stats;
pub mod stm;
pub mod sync;
pub mod thread;
pub mod watch;

/// The compiled Rust half, as an archive of one object. It and the C half need each other.
#[cfg(not(embedded))]
pub const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libal_embedded.a"));

#[cfg(embedded)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    os::die(format_args!("internal error in the runtime"))
}
