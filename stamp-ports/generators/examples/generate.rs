//! Writes inputs for the STAMP ports: `generate FOLDER NAME...`

use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
use std::{env, fs};

const USAGE: &str = "usage: generate FOLDER NAME...
A name is like random-n2048-d16-c16.txt (points), random-x32-y32-z3-n96.txt (a maze) or disc-n633 (a mesh).";

fn main() -> ExitCode {
    run().map_or_else(
        |message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<(), String> {
    let mut arguments = env::args_os().skip(1);
    let folder = PathBuf::from(arguments.next().filter(|_| arguments.len() > 0).ok_or(USAGE)?);
    for name in arguments {
        let files = name.to_str().and_then(stamp_generators::generate);
        for file in files.ok_or_else(|| format!("cannot generate {name:?}\n{USAGE}"))? {
            write_whole(&folder, &file).map_err(|error| format!("{:?}: {error}", folder.join(&file.name)))?;
        }
    }
    Ok(())
}

/// Make must never find half a file, so it gets its name last.
fn write_whole(folder: &Path, file: &stamp_generators::File) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    let draft = folder.join(format!(".draft-{}", process::id()));
    let written = fs::write(&draft, &file.text).and_then(|()| fs::rename(&draft, folder.join(&file.name)));
    written.inspect_err(|_| drop(fs::remove_file(&draft)))
}
