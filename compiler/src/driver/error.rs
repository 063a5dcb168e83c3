//! The ways in which a command fails.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// The user has been told why. Holds the exit status.
    Reported(u8),
    MissingValue(OsString),
    UnknownOption(OsString),
    ResponseFileLoop(PathBuf),
    OneOutputForManyInputs,
    OutputIsInput(PathBuf),
    NothingToTranslate,
    UnsupportedTarget(PathBuf),
    CompilerIsAlcc,
    Report(crate::report::Error),
    CannotRun(OsString, io::Error),
    File {
        action: &'static str,
        path: PathBuf,
        cause: io::Error,
    },
}

impl Error {
    pub fn file(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { action, path: path.to_owned(), cause }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        if let Self::Reported(status) = self {
            return status;
        }
        super::render::to_stderr(format!("alcc: error: {self}\n").as_bytes());
        1
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Reported(status) => write!(f, "exit status {status}"),
            Self::MissingValue(flag) => write!(f, "missing argument to '{}'", flag.display()),
            Self::UnknownOption(flag) => {
                write!(f, "unknown option '{}'; 'alcc --help' lists alcc's own", flag.display())
            }
            Self::ResponseFileLoop(path) => write!(f, "'@{}' includes itself", path.display()),
            Self::OneOutputForManyInputs => {
                write!(f, "cannot specify '-o' with '-c', '-S', '-E' or '-fal-emit-c' and several files")
            }
            Self::OutputIsInput(path) => {
                write!(f, "input file '{}' is the same as the output file", path.display())
            }
            Self::NothingToTranslate => write!(f, "'-fal-emit-c' needs a C file"),
            Self::UnsupportedTarget(path) => write!(
                f,
                "{}: adaptive locks need a 64-bit, little-endian Linux target: x86-64 or AArch64",
                path.display()
            ),
            Self::CompilerIsAlcc => {
                write!(f, "the compiler underneath is alcc itself; set ALCC_CC to gcc or clang")
            }
            Self::Report(error) => error.fmt(f),
            Self::CannotRun(program, cause) => {
                write!(f, "cannot run '{}': {cause}; ALCC_CC names the C compiler", program.display())
            }
            Self::File { action, path, cause } => write!(f, "cannot {action} '{}': {cause}", path.display()),
        }
    }
}
