//! Runs what is left of the user's command, and adds the runtime if it links.

use super::Job;
use super::compiler::Command;
use super::error::Result;
use super::flags::Role;
use super::invocation::{Argument, Goal, Input};
use super::outputs;
use elf::{ElfStream, endian::AnyEndian};
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// The user's command, without the sources that alcc has dealt with.
#[derive(Default)]
pub struct Remainder {
    /// By the input's index: the object that stands for it, if any.
    replaced: HashMap<usize, Option<PathBuf>>,
    clang: bool,
}

impl Remainder {
    pub fn replace(&mut self, input: &Input, object: Option<PathBuf>, clang: bool) {
        self.replaced.insert(input.index, object);
        self.clang |= clang;
    }

    /// Compiles the other sources, without linking.
    pub fn compile(&self, job: &Job) -> Result<()> {
        let is_left = |input: &Input| !self.replaced.contains_key(&input.index);
        match job.invocation.goal {
            _ if self.replaced.is_empty() => self.command(job).run(),
            _ if !job.invocation.inputs().any(|input| is_left(input) && input.is_source()) => Ok(()),
            // A source has failed, so only the others' messages are of use.
            Goal::Link => self.command(job).args(["-fsyntax-only", "-w"]).capture()?.into_text().map(drop),
            _ => self.command(job).run(),
        }
    }

    fn command<'a>(&self, job: &Job<'a>) -> Command<'a> {
        let mut command = job.compiler.command().args(self.clang.then_some("-Qunused-arguments"));
        // Each -x is given again where it is needed, since an object may now follow it.
        let mut language = None;
        for argument in &job.invocation.arguments {
            let (path, wanted) = match argument {
                Argument::Flag(flag) => {
                    if !matches!(flag.role, Role::Own(_) | Role::Language) {
                        command = command.args(&flag.words);
                    }
                    continue;
                }
                Argument::Input(input) => match self.replaced.get(&input.index) {
                    None => (&input.path, input.stated_language.as_deref()),
                    Some(Some(object)) => (object, None),
                    Some(None) => continue,
                },
            };
            if language != wanted {
                language = wanted;
                command = command.arg("-x").arg(wanted.unwrap_or("none".as_ref()));
            }
            command = command.arg(path);
        }
        command
    }
}

pub fn link(job: &Job, remainder: &Remainder) -> Result<()> {
    let invocation = job.invocation;
    let command = remainder.command(job);
    if invocation.has(Role::Relocatable) {
        return command.run();
    }
    let command = command.args(runtime_flags(job)?);
    if !invocation.has(Role::Shared) {
        return command.run();
    }
    // Other modules may come to use a library's runtime, so one that has it must stay loaded.
    // Only the linker knows whether it has: guess, and link again if the guess was wrong.
    let library = invocation.output().unwrap_or(Path::new("a.out"));
    let linking = |pinned: bool| command.clone().args(pinned.then_some("-Wl,-z,nodelete"));
    let objects = invocation
        .inputs()
        .map(|input| remainder.replaced.get(&input.index).and_then(Option::as_ref).unwrap_or(&input.path));
    let guess = objects.into_iter().any(|path| seems_to_need_runtime(path));
    linking(guess).run()?;
    if library.is_file() && contains_runtime(library) != guess {
        linking(!guess).capture()?.into_text().inspect_err(|_| outputs::discard(library))?;
    }
    Ok(())
}

/// Archives, so that a program which uses nothing of them gets nothing.
fn runtime_flags(job: &Job) -> Result<Vec<OsString>> {
    // With the suffix `.a`, CMake would note them as libraries that every C program needs.
    let rust = job.scratch.write("alcc-runtime", alcc_runtime::ARCHIVE)?;
    let c = job.scratch.write("alcc-runtime-c", alcc_runtime_c::ARCHIVE)?;
    let words =
        ["--no-whole-archive".into(), "--start-group".into(), rust.into(), c.into(), "--end-group".into()];
    let mut flags: Vec<OsString> = words.into_iter().flat_map(|word| ["-Xlinker".into(), word]).collect();
    if !job.invocation.has(Role::NoDefaultLibraries) {
        flags.push("-pthread".into());
    }
    Ok(flags)
}

fn seems_to_need_runtime(object: &Path) -> bool {
    object.is_file() && fs::read(object).is_ok_and(|bytes| memchr::memmem::find(&bytes, b"\0__al_").is_some())
}

fn contains_runtime(library: &Path) -> bool {
    let elf = File::open(library).ok().and_then(|file| ElfStream::<AnyEndian, _>::open_stream(file).ok());
    elf.is_some_and(|mut elf| matches!(elf.section_header_by_name(".note.alcc"), Ok(Some(_))))
}
