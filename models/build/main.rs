//! Copies both halves of the runtime, and connects the copy to the machine of `src/machine`.
//! It differs from what ships in where its atomics and libc come from, and in a few counts.

mod faults;

use faults::{Edit, FAULTS};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const FOLDERS: [&str; 4] = ["runtime/src", "runtime-c/c", "runtime-c/inline", "runtime-c/include"];
/// What the machine provides, under the name `machine_NAME`.
const LIBC: &[&str] = &[
    "sched_getcpu",
    "syscall",
    "clock_gettime",
    "sched_yield",
    "sched_getaffinity",
    "secure_getenv",
    "mmap",
    "munmap",
    "madvise",
    "pthread_mutex_trylock",
    "pthread_mutex_unlock",
];
/// Counts that would take a model too many steps to reach.
const SHRUNK: &[(&str, u32)] =
    &[("BUCKET_SPINS", 1), ("STRIPE_SPINS", 1), ("SHORTEST_INTERVAL", 1), ("STREAK", 2)];
/// They deal with the dynamic linker and real threads. `c/program.c` stands in for them.
const START_UP: [&str; 2] = ["start.c", "statistics.c"];

fn main() -> Outcome {
    if cfg!(not(feature = "loom")) {
        println!("cargo::rerun-if-changed=build");
        return Ok(());
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed=../{folder}");
        let _ = fs::remove_dir_all(out.join(folder));
        copy(&Path::new("..").join(folder), &out.join(folder))?;
    }
    let planted = if cfg!(feature = "faults") { FAULTS } else { &[] };
    let mut table = String::new();
    for fault in planted {
        let planting = fault.edits.iter().try_for_each(|edit| plant(&out, fault.name, edit));
        write!(
            table,
            "({:?}, {:?}),",
            fault.name,
            planting.map(|()| fault.model).map_err(|why| why.to_string())
        )?;
    }
    fs::write(out.join("faults.rs"), format!("&[{table}]"))?;
    fs::write(out.join("runtime.rs"), modules(&out.join("runtime/src"))?)?;
    compile_c(&out)
}

fn copy(from: &Path, to: &Path) -> Outcome {
    if from.is_dir() {
        fs::create_dir_all(to)?;
        for entry in fs::read_dir(from)? {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))?;
        }
        return Ok(());
    }
    let text = fs::read_to_string(from)?;
    Ok(fs::write(to, if is_rust(from) { text.lines().map(connect).collect() } else { text })?)
}

fn is_rust(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "rs")
}

fn connect(line: &str) -> String {
    let function = line.trim_start().trim_start_matches("safe ").strip_prefix("fn ");
    if let Some((name, _)) = function.and_then(|rest| rest.split_once('('))
        && LIBC.contains(&name)
    {
        return format!("#[link_name = \"machine_{name}\"] {line}\n");
    }
    if let Some((name, count)) = SHRUNK.iter().find(|(name, _)| line.starts_with(&format!("const {name}:"))) {
        return format!("const {name}: u32 = {count};\n");
    }
    // The machine is weakly ordered, so it gets the fences that x86 does without.
    line.replace("cfg!(target_arch = \"x86_64\")", "false")
        .replace("core::sync::atomic", "crate::machine::atomic")
        + "\n"
}

/// Declares the runtime's modules as this crate's own.
fn modules(source: &Path) -> Outcome<String> {
    let mut text = String::new();
    for line in fs::read_to_string(source.join("lib.rs"))?.lines() {
        if let Some(name) = line.trim_start_matches("pub ").strip_prefix("mod ") {
            let base = source.join(name.trim_end_matches(';'));
            let file = if base.is_dir() { base.join("mod.rs") } else { base.with_extension("rs") };
            writeln!(text, "#[allow(warnings, clippy::all, clippy::restriction)] #[path = {file:?}] {line}")?;
        }
    }
    Ok(text)
}

fn plant(out: &Path, fault: &str, edit: &Edit) -> Outcome {
    let file = out.join(edit.file);
    let text = fs::read_to_string(&file)?;
    let [before, right, after] = edit.place.split(['«', '»']).collect::<Vec<_>>()[..] else {
        return Err("mark one expression with « and »".into());
    };
    let (old, wrong) = ([before, right, after].concat(), edit.wrong);
    if text.matches(&old).count() != 1 {
        return Err(format!("{} must have `{old}` exactly once", edit.file).into());
    }
    let switch = if is_rust(&file) {
        format!("(if crate::machine::has_fault(c{fault:?}) {{ {wrong} }} else {{ {right} }})")
    } else {
        format!("(machine_has_fault({fault:?}) ? {wrong} : {right})")
    };
    Ok(fs::write(file, text.replace(&old, &[before, &switch, after].concat()))?)
}

fn compile_c(out: &Path) -> Outcome {
    println!("cargo::rerun-if-changed=c");
    // One translation unit compiles in a fraction of the time.
    let mut whole = String::from("#include \"machine.h\"\n");
    for entry in fs::read_dir(out.join("runtime-c/c"))? {
        let name = entry?.file_name().display().to_string();
        if name.ends_with(".c") && !START_UP.contains(&name.as_str()) {
            writeln!(whole, "#include \"{name}\"")?;
        }
    }
    fs::write(out.join("whole.c"), whole + "#include \"program.c\"\n")?;
    cc::Build::new()
        .file(out.join("whole.c"))
        .includes(["c".into(), out.join("runtime-c/c"), out.join("runtime-c/include")])
        .define("__ALCC__", None)
        .define("_GNU_SOURCE", None)
        .flags(["-std=gnu11", "-U_FORTIFY_SOURCE", "-Wno-attributes"])
        .opt_level(1)
        .compile("al_modelled");
    Ok(())
}
