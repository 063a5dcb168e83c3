//! The C half of alcc's runtime, as the data that the compiler embeds.

pub mod library;

/// `<adaptive_lock.h>`.
pub const HEADER: &str = include_str!("../include/adaptive_lock.h");

/// The compiled C half, for the machine that alcc was built for. It and the Rust half need each other.
pub const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libal_c.a"));

/// A processor that emitted C can be compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    Aarch64,
}

impl Architecture {
    pub const HOST: Self = if cfg!(target_arch = "aarch64") { Self::Aarch64 } else { Self::X86_64 };
}

/// The declarations and fast paths that open every translation. They need no preprocessing.
pub fn prelude(architecture: Architecture) -> String {
    let stack = match architecture {
        Architecture::X86_64 => include_str!("../inline/stack_x86_64.h"),
        Architecture::Aarch64 => include_str!("../inline/stack_aarch64.h"),
    };
    [
        include_str!("../inline/abi.h"),
        stack,
        include_str!("../inline/barriers.h"),
        include_str!("../inline/section.h"),
        include_str!("../inline/clones.h"),
        include_str!("../inline/elision.h"),
        include_str!("../inline/locks.h"),
        include_str!("../inline/libc.h"),
        include_str!("../inline/math.h"),
    ]
    .join("\n")
}
