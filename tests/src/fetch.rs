//! Other people's C, from the crates that carry it.

use crate::Scratch;
use serde_json::Value;
use std::path::PathBuf;

/// The folder in which cargo has unpacked one version of a crate. Nothing of it is built.
/// The folder belongs to cargo's cache, so it must not be written to.
pub fn crate_sources(name: &str, version: &str) -> PathBuf {
    let scratch = Scratch::new();
    scratch.write("src/lib.rs", "");
    scratch.write(
        "Cargo.toml",
        format!(
            "[workspace]\n[package]\nname = 'fetch'\nedition = '2024'\n\
             [dependencies]\n{name} = {{ version = '={version}', default-features = false }}\n"
        ),
    );
    let metadata = || scratch.tool(env!("CARGO")).args(["metadata", "--format-version=1"]).timeout(300);
    let cached = metadata().arg("--offline").run();
    let outcome = if cached.status.success() { cached } else { metadata().succeed() };

    let json: Value = serde_json::from_str(&outcome.stdout).expect("cargo prints JSON");
    let mut packages = json["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name).expect("cargo lists the crate");
    let manifest = PathBuf::from(package["manifest_path"].as_str().expect("a crate has a manifest"));
    manifest.parent().expect("a manifest is in a folder").to_owned()
}
