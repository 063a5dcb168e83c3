//! The ways in which one built program can run.

use std::fmt;

/// Values for `AL_MODE`, `AL_STM` and `AL_POLICY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub mode: &'static str,
    variant: Option<(&'static str, &'static str)>,
}

impl Configuration {
    pub const MUTEX: Self = Self::plain("mutex");
    pub const STM: Self = Self::plain("stm");
    pub const READ: Self = Self::plain("read");
    pub const STRESS: Self = Self::plain("stress");
    pub const ADAPTIVE: Self = Self::plain("adaptive");
    pub const STM_ENCOUNTER: Self = Self::STM.with("AL_STM", "encounter");
    pub const STRESS_ENCOUNTER: Self = Self::STRESS.with("AL_STM", "encounter");
    pub const ADAPTIVE_PAPER: Self = Self::ADAPTIVE.with("AL_POLICY", "paper");

    pub const ALL: [Self; 8] = [
        Self::MUTEX,
        Self::STM,
        Self::STM_ENCOUNTER,
        Self::READ,
        Self::STRESS,
        Self::STRESS_ENCOUNTER,
        Self::ADAPTIVE,
        Self::ADAPTIVE_PAPER,
    ];

    const fn plain(mode: &'static str) -> Self {
        Self { mode, variant: None }
    }

    const fn with(self, variable: &'static str, value: &'static str) -> Self {
        Self { variant: Some((variable, value)), ..self }
    }

    pub fn variables(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        [("AL_MODE", self.mode)].into_iter().chain(self.variant)
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "AL_MODE={}", self.mode)?;
        self.variant.map_or(Ok(()), |(variable, value)| write!(out, " {variable}={value}"))
    }
}
