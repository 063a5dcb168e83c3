//! The adaptive lock, its policy and its software transactions.

/// The compiled Rust half, as an archive of one object. It and the C half need each other.
pub const ARCHIVE: &[u8] = b"!<arch>\n";
