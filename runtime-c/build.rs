//! Compiles `c/` and `libc/` into the archive that `alcc` embeds.

use std::{fs, io};

/// These leave most of their work to libc or to other files, so their size matters more than their speed.
const FOR_SIZE: [&str; 5] = ["format.c", "number.c", "printf.c", "string.c", "wide.c"];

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
    let (small, fast): (Vec<_>, Vec<_>) =
        sources.into_iter().partition(|path| FOR_SIZE.iter().any(|name| path.ends_with(name)));
    let mut build = cc::Build::new();
    build
        .include("include")
        .define("__ALCC__", None)
        .define("_GNU_SOURCE", None)
        // The fortified longjmp refuses the restart of a section that runs on a coroutine's stack.
        .flags(["-std=gnu11", "-fvisibility=hidden", "-U_FORTIFY_SOURCE", "-fno-plt"])
        .debug(false)
        .pic(true)
        .extra_warnings(true)
        .cargo_metadata(false);
    let objects = build.clone().opt_level_str("s").files(small).compile_intermediates();
    build.opt_level(2).files(fast).objects(objects).compile("al_c");
    Ok(())
}
