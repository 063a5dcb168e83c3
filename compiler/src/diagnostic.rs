//! What the translator says about the user's source. The driver renders it.

/// A place in one of the user's files, as the line markers give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The path's bytes, unescaped.
    pub file: Vec<u8>,
    pub line: u32,
    /// From 1, in the preprocessed line.
    pub column: u32,
    /// The token there. Preprocessing moves columns, so the driver looks for it in the real line.
    pub token: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Remark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub location: Location,
    /// Other places that explain it, in the order to read them.
    pub notes: Vec<(Location, String)>,
    pub help: Option<String>,
}
