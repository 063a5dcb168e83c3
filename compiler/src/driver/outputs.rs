//! Names the files that a command makes as the compiler would, and writes those that alcc makes.

use super::dialect::Dialect;
use super::error::{Error, Result};
use super::flags::{Place, Role};
use super::interrupt;
use super::invocation::{Goal, Input, Invocation};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Writes a file whole or not at all. No path, or `-`, is standard output.
pub fn write(path: Option<&Path>, contents: &[u8]) -> Result<()> {
    let Some(path) = path.filter(|&path| path != Path::new("-")) else {
        let mut stdout = io::stdout();
        return stdout.write_all(contents).and_then(|()| stdout.flush()).map_err(|cause| {
            match cause.kind() {
                io::ErrorKind::BrokenPipe => Error::Reported(1),
                _ => Error::file("write", Path::new("standard output"))(cause),
            }
        });
    };
    // Writing to a pipe may take for ever, and a signal must still end it.
    let _held = (path.is_file() || !path.exists()).then(interrupt::hold);
    let mut file = File::create(path).map_err(Error::file("write", path))?;
    file.write_all(contents).inspect_err(|_| discard(path)).map_err(Error::file("write", path))
}

/// Removes an output that would be stale or partial, unless it is such a thing as `/dev/null`.
pub fn discard(path: &Path) {
    if path != Path::new("-") && path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
        let _ = fs::remove_file(path);
    }
}

/// The input's name, without its folder and with another suffix.
pub fn named_after(input: &Input, suffix: &str) -> PathBuf {
    let mut name = input.path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    name.into()
}

/// What GCC puts before the names of an input's side files when the command also links.
pub fn link_prefix(invocation: &Invocation, input: &Input, dialect: &Dialect) -> OsString {
    if invocation.goal != Goal::Link || !dialect.has_dump_prefix() {
        return OsString::new();
    }
    let program =
        invocation.output().filter(|&path| path != Path::new("/dev/null")).unwrap_or("a.out".as_ref());
    let program = if program.ends_with("a.out") { program.with_extension("") } else { program.to_owned() };
    if invocation.inputs().count() == 1 && program.file_name() == input.path.file_stem() {
        return program.with_file_name("").into();
    }
    let mut prefix = program.into_os_string();
    prefix.push("-");
    prefix
}

/// Where a side file of this input goes.
pub fn side_file(invocation: &Invocation, input: &Input, dialect: &Dialect, suffix: &str) -> PathBuf {
    let mut path = link_prefix(invocation, input, dialect);
    path.push(named_after(input, suffix));
    path.into()
}

/// Where `-save-temps` keeps the intermediate file with this suffix, if it is given.
pub fn saved_temporary(
    invocation: &Invocation,
    input: &Input,
    dialect: &Dialect,
    suffix: &str,
) -> Option<PathBuf> {
    let place = invocation.all_flags().rev().find_map(|flag| match flag.role {
        Role::SaveTemps(place) => Some(place),
        _ => None,
    })?;
    let side_file = side_file(invocation, input, dialect, suffix);
    let path = match invocation.output().filter(|&path| path != Path::new("/dev/null")) {
        Some(output) if !dialect.has_dump_prefix() => output.with_file_name(side_file),
        Some(output) if invocation.goal != Goal::Link => {
            output.with_extension(suffix.trim_start_matches('.'))
        }
        _ => side_file,
    };
    let is_beside_output =
        place == Place::BesideOutput || place == Place::CompilersChoice && dialect.has_dump_prefix();
    if is_beside_output { Some(path) } else { path.file_name().map(PathBuf::from) }
}
