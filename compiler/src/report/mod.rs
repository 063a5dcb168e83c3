//! `alcc --report`: explains a statistics file, in the terminal and as a web page.
//!
//! Only this file touches files. `load` parses, `advice` judges, and `terminal` and `page` print.

mod advice;
mod load;
mod page;
mod statistics;
mod terminal;
mod timeline;
mod words;

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::{error, fmt};

use words::Text;

/// Far more than the runtime writes. It keeps a mistyped path, such as a device, from filling memory.
const LARGEST_FILE: u64 = 256 << 20;

/// Why a report could not be made, and the file at fault.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    cause: String,
}

impl Error {
    fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Self { path: path.into(), cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", Text::from(self.path.as_path()), Text::from(self.cause.as_str()))
    }
}

impl error::Error for Error {}

/// Prints the report on `file`, and writes it to `html` as a page too.
pub fn run(file: &Path, html: Option<&Path>) -> Result<(), Error> {
    let bytes = read(file).map_err(|error| Error::new(file, format_args!("cannot read it: {error}")))?;
    let statistics = load::parse(&bytes).map_err(|fault| Error::new(file, fault))?;
    if let Some(html) = html {
        if is_same_file(file, html) {
            return Err(Error::new(html, "the page would overwrite the statistics"));
        }
        let page = page::Page { title: &Text::from(file), statistics: &statistics };
        replace(html, &page.to_string())
            .map_err(|error| Error::new(html, format_args!("cannot write it: {error}")))?;
    }
    match io::stdout().write_all(terminal::Report(&statistics).to_string().as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(Path::new("standard output"), error))
        }
        _ => Ok(()),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut limited = File::open(path)?.take(LARGEST_FILE);
    limited.read_to_end(&mut bytes)?;
    if limited.limit() == 0 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

/// Leaves either the old file or all of the new one.
fn replace(path: &Path, contents: &str) -> io::Result<()> {
    // A rename would put a file in the place of a device, a pipe or a link.
    if fs::metadata(path).is_ok_and(|it| !it.is_file()) {
        return fs::write(path, contents);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut draft =
        tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
    draft.write_all(contents.as_bytes())?;
    draft.persist(&path)?;
    Ok(())
}
