//! Compiles `c/` and `libc/` into the archive that `alcc` embeds.

use std::{fs, io};

fn main() -> io::Result<()> {
    let mut sources = Vec::new();
    for folder in ["c", "libc", "inline", "include"] {
        println!("cargo::rerun-if-changed={folder}");
        for entry in fs::read_dir(folder)? {
            sources.push(entry?.path());
        }
    }
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    sources.sort();
    cc::Build::new()
        .files(sources)
        .include("include")
        .define("__ALCC__", None)
        .define("_GNU_SOURCE", None)
        // The fortified longjmp refuses the restart of a section that runs on a coroutine's stack.
        .flags(["-std=gnu11", "-fvisibility=hidden", "-U_FORTIFY_SOURCE", "-fno-plt"])
        .opt_level(2)
        .debug(false)
        .pic(true)
        .extra_warnings(true)
        .cargo_metadata(false)
        .compile("al_c");
    Ok(())
}
