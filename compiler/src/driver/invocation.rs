//! A command line, with each word given its meaning.

use super::error::{Error, Result};
use super::flags::{self, Dependency, Own, Role, Value};
use std::ffi::{OsStr, OsString};
use std::os::unix::{ffi::OsStrExt, fs::MetadataExt};
use std::path::{Path, PathBuf};

/// Where a command stops. Of several, the first in this order wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    /// A question for the compiler, such as `--version`.
    Answer,
    Dependencies,
    Preprocess,
    EmitC,
    Check,
    Assembly,
    Object,
    Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Preprocessed,
    /// To be precompiled.
    Header,
    Other,
}

#[derive(Debug)]
pub struct Flag {
    pub role: Role,
    pub words: Vec<OsString>,
    pub value: OsString,
}

#[derive(Debug)]
pub struct Input {
    /// Its place among the arguments.
    pub index: usize,
    pub path: PathBuf,
    pub language: Language,
    /// The `-x` in force.
    pub stated_language: Option<OsString>,
}

#[derive(Debug)]
pub enum Argument {
    Flag(Flag),
    Input(Input),
}

#[derive(Debug)]
pub struct Invocation {
    pub arguments: Vec<Argument>,
    pub goal: Goal,
}

impl Invocation {
    pub fn parse(words: Vec<OsString>) -> Result<Self> {
        let mut arguments = Vec::new();
        let mut stated_language = None;
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            if matches!(word.as_bytes(), [b'-', _, ..]) {
                let flag = Flag::parse(word, &mut words)?;
                if flag.role == Role::Language {
                    stated_language = Some(flag.value.clone()).filter(|name| name != "none");
                }
                arguments.push(Argument::Flag(flag));
            } else {
                let input = Input::new(arguments.len(), word.into(), stated_language.clone());
                arguments.push(Argument::Input(input));
            }
        }
        let mut invocation = Self { arguments, goal: Goal::Answer };
        invocation.goal = invocation.find_goal();
        Ok(invocation)
    }

    fn find_goal(&self) -> Goal {
        let stops = self.all_flags().filter_map(|flag| match flag.role {
            Role::Stop(goal) => Some(goal),
            Role::Dependency(Dependency::List { .. }) => Some(Goal::Dependencies),
            Role::Own(Own::EmitC) => Some(Goal::EmitC),
            _ => None,
        });
        let only_headers = self.inputs().all(|input| input.language == Language::Header);
        match (stops.min().unwrap_or(Goal::Link), self.inputs().next()) {
            (Goal::Link, Some(_)) if only_headers => Goal::Object,
            (Goal::Link, None) if self.has(Role::LinkerInput) => Goal::Link,
            (goal @ Goal::EmitC, _) | (goal, Some(_)) => goal,
            (_, None) => Goal::Answer,
        }
    }

    /// Makes the refusals that the compiler cannot, since it sees one file at a time, or a copy.
    pub fn check(&self) -> Result<()> {
        if let Some(flag) = self.all_flags().find(|flag| flag.role == Role::Own(Own::Unknown)) {
            return Err(Error::UnknownOption(flag.words[0].clone()));
        }
        let sources = self.inputs().filter(|input| input.is_source()).count();
        if self.goal == Goal::EmitC && self.inputs().all(|input| input.language == Language::Other) {
            return Err(Error::NothingToTranslate);
        }
        let Some(output) = self.output() else { return Ok(()) };
        if sources > 1 && matches!(self.goal, Goal::Preprocess | Goal::EmitC | Goal::Assembly | Goal::Object)
        {
            return Err(Error::OneOutputForManyInputs);
        }
        let identity =
            |path: &Path| path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()));
        let overwritten = identity(output).and_then(|output| {
            self.inputs().find(|input| input.is_source() && identity(&input.path) == Some(output))
        });
        overwritten.map_or(Ok(()), |input| Err(Error::OutputIsInput(input.path.clone())))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Input(input) => Some(input),
            Argument::Flag(_) => None,
        })
    }

    pub fn all_flags(&self) -> impl DoubleEndedIterator<Item = &Flag> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Flag(flag) => Some(flag),
            Argument::Input(_) => None,
        })
    }

    /// The words of the compiler's flags that have a wanted role, in order.
    pub fn flags(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = &OsString> {
        self.all_flags()
            .filter(move |flag| !matches!(flag.role, Role::Own(_)) && wanted(flag.role))
            .flat_map(|flag| &flag.words)
    }

    pub fn has(&self, role: Role) -> bool {
        self.value(role).is_some()
    }

    /// The value of the last flag with this role.
    pub fn value(&self, role: Role) -> Option<&OsStr> {
        self.all_flags().rfind(|flag| flag.role == role).map(|flag| &*flag.value)
    }

    pub fn output(&self) -> Option<&Path> {
        self.value(Role::Output).map(Path::new)
    }
}

impl Flag {
    fn parse(word: OsString, rest: &mut impl Iterator<Item = OsString>) -> Result<Self> {
        Ok(match flags::classify(word.as_bytes()) {
            (role, Value::From(start)) => {
                Self { role, value: OsStr::from_bytes(&word.as_bytes()[start..]).into(), words: vec![word] }
            }
            (role, Value::NextWord) => {
                let value = rest.next().ok_or_else(|| Error::MissingValue(word.clone()))?;
                let flag = Self { role, words: vec![word, value.clone()], value };
                if role == Role::Forwards { flag.forwarded(rest) } else { flag }
            }
        })
    }

    /// CMake asks for a precompiled header with `-Xclang -include-pch -Xclang FILE`.
    fn forwarded(mut self, rest: &mut impl Iterator<Item = OsString>) -> Self {
        let (role, value) = flags::classify(self.value.as_bytes());
        let is_for_some_runs = matches!(role, Role::Preprocessor | Role::SideOutput);
        if is_for_some_runs && value == Value::NextWord {
            self.words.extend(rest.take(2));
        }
        Self { role: if is_for_some_runs { role } else { Role::General }, ..self }
    }
}

impl Input {
    fn new(index: usize, path: PathBuf, stated_language: Option<OsString>) -> Self {
        let stated = stated_language.as_deref().map(OsStr::as_bytes);
        let language = match (stated, suffix(&path)) {
            (Some(b"c"), _) | (None, b"c") => Language::C,
            (Some(b"cpp-output"), _) | (None, b"i") => Language::Preprocessed,
            (Some(b"c-header"), _) | (None, b"h") => Language::Header,
            // As under -E, where it needs no -x.
            (None, _) if path == Path::new("-") => Language::C,
            _ => Language::Other,
        };
        Self { index, path, language, stated_language }
    }

    /// It is compiled or assembled, and not just linked.
    pub fn is_source(&self) -> bool {
        const OTHERS: &[&str] =
            &["s", "S", "sx", "cc", "cp", "cpp", "cxx", "c++", "C", "ii", "m", "ll", "bc"];
        self.language != Language::Other
            || self.stated_language.is_some()
            || OTHERS.iter().any(|other| other.as_bytes() == suffix(&self.path))
    }
}

fn suffix(path: &Path) -> &[u8] {
    let path = path.as_os_str().as_bytes();
    memchr::memrchr(b'.', path).map_or(&[], |dot| &path[dot + 1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Invocation {
        Invocation::parse(line.split(' ').map(OsString::from).collect()).unwrap()
    }

    #[test]
    fn the_earliest_stop_wins() {
        for (line, goal) in [
            ("a.c", Goal::Link),
            ("-lmain", Goal::Link),
            ("-v", Goal::Answer),
            ("a.h", Goal::Object),
            ("-c -S a.c", Goal::Assembly),
            ("-E -c -MD a.c", Goal::Preprocess),
            ("-E -MM a.c", Goal::Dependencies),
        ] {
            assert_eq!(parse(line).goal, goal, "{line}");
        }
    }

    #[test]
    fn values_are_not_inputs_and_x_lasts_until_the_next() {
        let invocation = parse("-include a.h -o b.c -MT c.c d.i -x c e.txt -xnone f.txt");
        let inputs: Vec<_> = invocation.inputs().map(|it| (it.path.to_str().unwrap(), it.language)).collect();
        assert_eq!(
            inputs,
            [("d.i", Language::Preprocessed), ("e.txt", Language::C), ("f.txt", Language::Other)]
        );
    }
}
