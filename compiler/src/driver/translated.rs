//! Translates a source that uses alcc, and compiles the translation.
//!
//! Clones only make a program faster. So if they fail where the user's own code is sound, the file
//! is translated again without them: a fault in alcc costs a warning, and not the build.

use super::compiler::Command;
use super::error::{Error, Result};
use super::flags::Role;
use super::unit::Unit;
use super::{outputs, pragmas, render, warnings};
use crate::translate::{Options, translate};
use std::panic;
use std::path::{Path, PathBuf};

pub struct Translated<'a> {
    unit: &'a Unit<'a>,
    preprocessed: Vec<u8>,
    options: Options,
    pub text: Vec<u8>,
}

impl<'a> Translated<'a> {
    /// Succeeds once the user has seen every message about the source.
    pub fn new(unit: &'a Unit<'a>) -> Result<Self> {
        let Unit { job, source, survey } = unit;
        let preprocessed = unit.preprocessed()?;
        let options = survey.dialect.options(job.invocation);
        let mut options = options.ok_or_else(|| Error::UnsupportedTarget(source.input.path.clone()))?;
        let translation = panic::catch_unwind(|| translate(&preprocessed, &options)).unwrap_or_else(|_| {
            options.clones = false;
            translate(&preprocessed, &options)
        });
        let translation = match translation {
            Ok(translation) => translation,
            Err(errors) => {
                warnings::require_c(job, source, survey, &preprocessed)?;
                render::show(&errors, source);
                return Err(Error::Reported(1));
            }
        };
        warnings::show(job, source, survey, &preprocessed)?;
        render::show(&translation.remarks, source);
        if !options.clones {
            warn_of_lost_clones(&source.input.path, "the translator failed");
        }
        Ok(Self { unit, preprocessed, options, text: pragmas::silence(&translation.text) })
    }

    pub fn compile(&self, product: &Path) -> Result<()> {
        let run = self.compiling(&self.text, product)?.capture()?;
        if run.succeeded() || !self.options.clones {
            return run.show();
        }
        let Ok(plain) = translate(&self.preprocessed, &Options { clones: false, ..self.options.clone() })
        else {
            return run.show();
        };
        // If this fails too, the fault is one that only the assembler sees, or the output cannot be written.
        self.compiling(&pragmas::silence(&plain.text), product)?.run()?;
        let messages = String::from_utf8_lossy(run.messages());
        let first_error = messages.lines().find(|line| line.to_ascii_lowercase().contains("error"));
        warn_of_lost_clones(&self.unit.source.input.path, first_error.unwrap_or("the C compiler failed"));
        Ok(())
    }

    fn compiling(&self, text: &[u8], product: &Path) -> Result<Command<'a>> {
        let Unit { job, source, survey } = self.unit;
        let saved = outputs::saved_temporary(job.invocation, source.input, &survey.dialect, ".i");
        let path = match saved.filter(|_| !source.is_preprocessed()) {
            Some(path) => outputs::write(Some(&path), text).map(|()| PathBuf::from(".").join(path))?,
            None => job.scratch.write(outputs::named_after(source.input, ".i"), text)?,
        };
        let flags = job
            .invocation
            .flags(|role| role.shapes_code() || matches!(role, Role::SideOutput | Role::SaveTemps(_)));
        let command = job
            .compiler
            .command()
            .args(flags)
            .args(survey.dialect.tolerance())
            .args(survey.dialect.no_macros());
        let command = self.unit.making(command.args(warnings::SILENCE), Some(product));
        // Clang would record the temporary path. Otherwise it is given one, since distcc needs a file.
        Ok(if survey.dialect.is_clang() && job.invocation.has(Role::RecordsCommand) {
            command.args(["-x", "cpp-output", "-"]).stdin(&path)
        } else {
            command.arg(path)
        })
    }
}

fn warn_of_lost_clones(source: &Path, cause: &str) {
    let warning = format!(
        "alcc: warning: {}: built without clones, so its sections run under the mutex; \
         this is a fault in alcc ({cause})\n",
        source.display()
    );
    render::to_stderr(warning.as_bytes());
}
