//! The commands that do not compile, and the help.

use super::error::{Error, Result};
use super::flags::{Own, Role};
use super::invocation::{Argument, Invocation};
use clap::{Arg, ArgAction, Command, value_parser};
use std::path::PathBuf;

pub enum Request {
    Compile,
    Print(String),
    Report { file: PathBuf, html: Option<PathBuf> },
}

/// clap cannot parse these, which have one dash and stand among the compiler's flags.
const COMPILING: &str = "\
Options for compiling:
  -fal-clone          Clone this file's functions, so that sections elsewhere can call them
  -fal-elide-pthread  Treat default pthread_mutex_t regions as sections
  -fal-emit-c         Write the translated C, to -o or standard output, and stop
  -fal-remarks        Say for each section what would force it under the mutex
  Every other option goes to the C compiler.

Environment:
  ALCC_CC             The C compiler, with any launcher, such as \"distcc gcc\" [default: cc]

Environment of a built program:
  AL_MODE             adaptive, mutex, stm, read or stress
  AL_POLICY           measured or paper
  AL_STM              commit or encounter
  AL_STATS            A file that gets the statistics at exit; %p is the process id

See alcc(1).";

fn command() -> Command {
    let path = |name, value| Arg::new(name).long(name).value_name(value).value_parser(value_parser!(PathBuf));
    Command::new("alcc")
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .version(env!("CARGO_PKG_VERSION"))
        .override_usage("alcc [OPTION]... FILE...\n       alcc --report FILE [--html OUT]")
        .after_help(COMPILING)
        .no_binary_name(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(path("report", "FILE").help("Explain the statistics that a program wrote to AL_STATS"))
        .arg(path("html", "OUT").requires("report").help("Also write the report as a page"))
        .arg(
            Arg::new("version")
                .long("alcc-version")
                .action(ArgAction::Version)
                .help("Print alcc's version; --version prints the C compiler's"),
        )
        .arg(Arg::new("help").long("help").action(ArgAction::Help).help("Print this help"))
}

pub fn request(invocation: &Invocation) -> Result<Request> {
    if !invocation.has(Role::Own(Own::Request)) {
        return Ok(Request::Compile);
    }
    // --help wins wherever it stands; --report allows nothing beside it.
    let alone =
        invocation.all_flags().any(|flag| flag.role == Role::Own(Own::Request) && !flag.value.is_empty());
    let words = invocation.arguments.iter().flat_map(|argument| match argument {
        Argument::Flag(flag) if alone || flag.role == Role::Own(Own::Request) => flag.words.clone(),
        Argument::Input(input) if alone => vec![input.path.clone().into()],
        Argument::Flag(_) | Argument::Input(_) => Vec::new(),
    });
    match command().try_get_matches_from(words) {
        Ok(mut matches) => Ok(Request::Report {
            file: matches.remove_one("report").unwrap_or_default(),
            html: matches.remove_one("html"),
        }),
        Err(answer) if !answer.use_stderr() => Ok(Request::Print(answer.to_string())),
        Err(error) => {
            super::render::to_stderr(format!("alcc: {error}").as_bytes());
            Err(Error::Reported(1))
        }
    }
}
