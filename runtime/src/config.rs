//! The `AL_*` variables.

use crate::os::{self, Lossy, Path};
use crate::policy::{Mode, Rule};
use core::ffi::CStr;

/// `AL_MODE`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Regime {
    Adaptive,
    Mutex,
    Stm,
    Read,
    Stress,
}

/// `AL_STM`: when a transaction locks the stripes that it writes.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Locking {
    Commit,
    Encounter,
}

/// A variable, and its values with the default first.
pub struct Choice<T: 'static>(&'static CStr, &'static [(&'static str, T)]);

pub const REGIME: Choice<Regime> = Choice(
    c"AL_MODE",
    &[
        ("adaptive", Regime::Adaptive),
        ("mutex", Regime::Mutex),
        ("stm", Regime::Stm),
        ("read", Regime::Read),
        ("stress", Regime::Stress),
    ],
);
pub const RULE: Choice<Rule> = Choice(c"AL_POLICY", &[("measured", Rule::Measured), ("paper", Rule::Paper)]);
pub const LOCKING: Choice<Locking> =
    Choice(c"AL_STM", &[("commit", Locking::Commit), ("encounter", Locking::Encounter)]);

impl<T: Copy + PartialEq> Choice<T> {
    fn read(&self) -> T {
        let (default_name, default) = self.1[0];
        let Some(given) = os::variable(self.0) else { return default };
        let known = self.1.iter().find(|(name, _)| name.as_bytes() == given);
        known.map(|&(_, value)| value).unwrap_or_else(|| {
            let variable = Lossy(self.0.to_bytes());
            os::warn(format_args!("{variable}={} is not understood; using {default_name}", Lossy(given)));
            default
        })
    }

    pub fn name(&self, value: T) -> &'static str {
        self.1.iter().find(|known| known.1 == value).map_or("", |known| known.0)
    }
}

/// All zero bytes are the defaults.
pub struct Config {
    pub regime: Regime,
    pub rule: Rule,
    pub locking: Locking,
    /// Under ThreadSanitizer every section runs raw, however its lock is pinned.
    pub thread_sanitizer: bool,
    /// Under AddressSanitizer locals may live on a fake stack, in the heap.
    pub address_sanitizer: bool,
    pub statistics: bool,
    pub statistics_path: Path,
}

impl Config {
    pub fn read_environment(&mut self) {
        self.regime = REGIME.read();
        self.rule = RULE.read();
        self.locking = LOCKING.read();
        match os::variable(c"AL_STATS").map(Path::absolute) {
            Some(Some(path)) => (self.statistics, self.statistics_path) = (true, path),
            Some(None) => os::warn(format_args!("AL_STATS is too long; writing no statistics")),
            None => {}
        }
    }

    /// The mode that a lock with this pin must be in, if it has no choice.
    #[inline]
    pub fn forced(&self, pin: Option<Mode>) -> Option<Mode> {
        if self.thread_sanitizer {
            return Some(Mode::Mutex);
        }
        // The regimes that force a mode follow the first, in the modes' order.
        pin.or(Mode::ALL.get((self.regime as usize).wrapping_sub(1)).copied())
    }

    /// Whether a free lock in mutex mode may be taken without asking the runtime.
    pub fn allows_inline_entry(&self) -> bool {
        matches!(self.regime, Regime::Adaptive | Regime::Mutex) && !self.thread_sanitizer
    }
}
