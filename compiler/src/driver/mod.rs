//! The command: everything that touches files and processes.
//!
//! Each C source is first preprocessed, to see whether it uses alcc (`survey`). One that does is
//! translated and compiled by itself (`unit`). What is left of the command goes to the compiler
//! underneath as the user wrote it, with the runtime added if it links (`link`).

mod compiler;
mod dependencies;
mod dialect;
mod error;
mod flags;
mod header;
mod interrupt;
mod invocation;
mod link;
mod options;
mod outputs;
mod pragmas;
mod render;
mod response;
mod scan;
mod scratch;
mod source;
mod stand_in;
mod survey;
mod translated;
mod unit;
mod warnings;

use compiler::Compiler;
use error::{Error, Result};
use invocation::{Goal, Invocation, Language};
use link::Remainder;
use options::Request;
use scratch::Scratch;
use std::ffi::OsString;
use std::process::ExitCode;
use unit::Outcome;

/// What every step of one command needs.
struct Job<'a> {
    invocation: &'a Invocation,
    compiler: &'a Compiler<'a>,
    scratch: &'a Scratch,
}

/// Runs `alcc` with these arguments.
pub fn run(arguments: Vec<OsString>) -> ExitCode {
    match serve(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => ExitCode::from(error.report()),
    }
}

fn serve(arguments: Vec<OsString>) -> Result<()> {
    let invocation = Invocation::parse(response::expand(arguments)?)?;
    match options::request(&invocation)? {
        Request::Print(text) => outputs::write(None, text.as_bytes()),
        Request::Report { file, html } => crate::report::run(&file, html.as_deref()).map_err(Error::Report),
        Request::Compile => {
            let scratch = Scratch::create()?;
            let compiler = Compiler::from_environment(&scratch)?;
            build(&Job { invocation: &invocation, compiler: &compiler, scratch: &scratch })
        }
    }
}

fn build(job: &Job) -> Result<()> {
    let invocation = job.invocation;
    invocation.check()?;
    match invocation.goal {
        Goal::Answer => return job.compiler.command().args(invocation.flags(|_| true)).run(),
        Goal::Dependencies => return dependencies::list(job),
        _ => {}
    }
    let mut remainder = Remainder::default();
    let mut failure = None;
    for input in invocation.inputs().filter(|input| input.language != Language::Other) {
        match unit::build(job, input) {
            Ok(Outcome::Untouched) => {}
            Ok(Outcome::Done { object, clang }) => remainder.replace(input, object, clang),
            // Like cc, go on to report the errors of the other files.
            Err(error) => {
                failure = Some(Error::Reported(error.report()));
                remainder.replace(input, None, false);
            }
        }
    }
    match (invocation.goal, failure) {
        (Goal::Link, None) => link::link(job, &remainder),
        (Goal::EmitC, failure) => failure.map_or(Ok(()), Err),
        (_, failure) => {
            let rest = remainder.compile(job);
            failure.map_or(rest, Err)
        }
    }
}
