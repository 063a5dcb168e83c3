//! Builds this crate a second time, without `std`, into the archive that `alcc` embeds.
//!
//! The archive that rustc writes carries `compiler_builtins`, whose `sqrt` and `fmod` would replace
//! libm's in users' programs. So only the one object that link-time optimisation leaves is kept.

use std::{env, error::Error, path::PathBuf, process::Command};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let status = Command::new(env::var("RUSTC")?)
        .args(["src/lib.rs", "--edition=2024", "--crate-name=al_rust", "--crate-type=staticlib"])
        .args(["--cfg=embedded", "--cap-lints=allow", "--emit=link,obj", "--target", &env::var("TARGET")?])
        .args(["-Copt-level=2", "-Clto", "-Cpanic=abort", "-Ccodegen-units=1", "-Crelocation-model=pic"])
        // Most of its loops run a few times, and unrolled they are slower as well as larger.
        .args(["-Cno-vectorize-loops", "-Cllvm-args=-unroll-runtime=false -unroll-full-max-count=8"])
        // The hot paths say `#[inline]`, which has a threshold of its own.
        .arg("-Cllvm-args=-inline-threshold=75 -inlinecold-threshold=45")
        .arg("--out-dir")
        .arg(&out)
        .status()?;
    if !status.success() {
        return Err("the embedded runtime does not compile".into());
    }
    cc::Build::new().object(out.join("al_rust.o")).cargo_metadata(false).try_compile("al_embedded")?;
    Ok(())
}
