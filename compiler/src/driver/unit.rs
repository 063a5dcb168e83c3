//! Takes one C source as far as the command asks.

use super::compiler::Command;
use super::error::Result;
use super::flags::Role;
use super::invocation::{Goal, Input, Language};
use super::source::Source;
use super::survey::{self, Survey, Use};
use super::translated::Translated;
use super::{Job, dependencies, outputs, pragmas, warnings};
use std::path::{Path, PathBuf};

pub enum Outcome {
    /// It stays in the user's command.
    Untouched,
    /// With the object to link in its place, and whether Clang made it.
    Done { object: Option<PathBuf>, clang: bool },
}

pub struct Unit<'a> {
    pub job: &'a Job<'a>,
    pub source: Source<'a>,
    pub survey: Survey,
}

pub fn build(job: &Job, input: &Input) -> Result<Outcome> {
    let goal = job.invocation.goal;
    if goal == Goal::Preprocess && input.language == Language::Preprocessed {
        return Ok(Outcome::Untouched);
    }
    let product = match goal {
        Goal::Object if input.language != Language::Header => Some(outputs::named_after(input, ".o")),
        Goal::Assembly => Some(outputs::named_after(input, ".s")),
        _ => None,
    };
    let product = product.map(|default| job.invocation.output().map_or(default, PathBuf::from));
    let outcome = Source::open(job, input).and_then(|source| {
        let survey = Survey::take(job, &source)?;
        Unit { job, source, survey }.build(product.clone())
    });
    outcome.inspect_err(|_| product.iter().for_each(|stale| outputs::discard(stale)))
}

impl Unit<'_> {
    fn build(&self, product: Option<PathBuf>) -> Result<Outcome> {
        let Self { job, source, survey } = self;
        let (invocation, goal) = (job.invocation, job.invocation.goal);
        let usage = survey.usage(job, source);
        // Files that -E prints must keep their order, and pipes have been drained.
        if usage == Use::None && !source.is_piped() && !matches!(goal, Goal::Preprocess | Goal::EmitC) {
            return Ok(Outcome::Untouched);
        }
        let is_header = source.input.language == Language::Header;
        let object = (goal == Goal::Link && !is_header).then(|| self.object_to_link()).transpose()?;
        let product = object.clone().or(product);
        match (goal, usage) {
            (Goal::Preprocess, _) => self.preprocess(usage)?,
            (Goal::EmitC, Use::Translated) => {
                outputs::write(invocation.output(), &Translated::new(self)?.text)?
            }
            (Goal::EmitC, _) => outputs::write(invocation.output(), &self.preprocessed()?)?,
            (_, Use::Translated) if !is_header => {
                let translated = Translated::new(self)?;
                product.map_or(Ok(()), |product| translated.compile(&product))?;
            }
            _ => self.compile_as_it_is(usage, product.as_deref())?,
        }
        dependencies::write(job, source, &survey.dialect)?;
        Ok(Outcome::Done { object, clang: survey.dialect.is_clang() })
    }

    fn object_to_link(&self) -> Result<PathBuf> {
        let (job, input, dialect) = (self.job, self.source.input, &self.survey.dialect);
        let name = outputs::named_after(input, ".o");
        match outputs::saved_temporary(job.invocation, input, dialect, ".o") {
            Some(saved) => Ok(saved),
            // Side files lie beside the object, unless the compiler can be told otherwise.
            None if job.invocation.has(Role::SideFiles) && !dialect.has_dump_prefix() => {
                Ok(job.scratch.path_in_working_directory(&name))
            }
            None => job.scratch.path(name),
        }
    }

    fn locks(&self) -> Result<Vec<Vec<u8>>> {
        if self.source.is_preprocessed() {
            return Ok(pragmas::written_locks(&self.survey.listing));
        }
        pragmas::expanded_locks(self.job, &self.source, &self.survey)
    }

    /// The user's flags, but for those that name files or are for the linker.
    fn as_the_user_asked(&self, usage: Use) -> Command<'_> {
        let job = self.job;
        let is_kept = |role: Role| {
            !role.is_for_linker()
                && !matches!(role, Role::Stop(_) | Role::Output | Role::Language | Role::Dependency(_))
        };
        let ours = (usage != Use::None).then(|| job.compiler.header.flags());
        let command = job.compiler.command().args(ours.into_iter().flatten());
        command.args(job.invocation.flags(is_kept)).args(self.survey.dialect.tolerance())
    }

    /// `-E`. ccache hashes this, so it shows the lock expressions expanded.
    fn preprocess(&self, usage: Use) -> Result<()> {
        let command = self.as_the_user_asked(usage).arg("-E");
        let command = match usage {
            Use::Translated => command.arg(survey::KEEP_KEYWORD),
            Use::Asks | Use::AlreadyTranslated => command,
            // For -dM to show.
            Use::None => command.args(["-D", super::header::MACRO]),
        };
        let listing = self.source.feed(command).read()?;
        let listing = pragmas::finish_listing(&listing, &self.locks()?, &self.job.compiler.header);
        outputs::write(self.job.invocation.output(), &listing)
    }

    /// What the translator reads.
    pub fn preprocessed(&self) -> Result<Vec<u8>> {
        let listing =
            pragmas::finish_listing(&self.survey.listing, &self.locks()?, &self.job.compiler.header);
        Ok(pragmas::without_definitions(&listing))
    }

    fn compile_as_it_is(&self, usage: Use, product: Option<&Path>) -> Result<()> {
        let mut command = self.as_the_user_asked(usage);
        if usage == Use::AlreadyTranslated {
            command = command.args(warnings::SILENCE);
        } else if usage == Use::Translated {
            command = command.args(warnings::PRAGMA_IGNORED);
            // Clang would look for the files of a precompiled header again, and alcc's is gone by then.
            if self.survey.dialect.is_clang() {
                command = command.args(["-Xclang", "-fmodules-embed-all-files"]);
            }
        }
        self.source.feed(self.making(command, product)).run()
    }

    /// Adds where to stop, and where to write.
    pub fn making<'c>(&self, mut command: Command<'c>, product: Option<&Path>) -> Command<'c> {
        let (invocation, input, dialect) = (self.job.invocation, self.source.input, &self.survey.dialect);
        let is_temporary = product.is_some_and(|product| product.starts_with(self.job.scratch.root()));
        if is_temporary && dialect.has_dump_prefix() {
            // Side files, such as those of --coverage, must not follow the object into the scratch folder.
            command = command.arg("-dumpdir").arg(outputs::link_prefix(invocation, input, dialect));
        }
        let stops = invocation.flags(|role| matches!(role, Role::Stop(_)));
        command = if invocation.goal == Goal::Link { command.arg("-c") } else { command.args(stops) };
        match product.or(invocation.output().filter(|_| invocation.goal != Goal::Link)) {
            Some(product) => command.arg("-o").arg(product),
            None => command,
        }
    }
}
