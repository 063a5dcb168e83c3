//! Which compiler, target and language a command means, as its predefined macros tell.

use super::flags::{Own, Role};
use super::invocation::Invocation;
use super::scan::scan;
use crate::translate::Options;
use alcc_runtime_c::Architecture;
use std::collections::HashMap;
use std::os::unix::ffi::OsStrExt;

pub struct Dialect {
    macros: HashMap<Vec<u8>, Option<u32>>,
}

impl Dialect {
    /// Reads the start of what `-E -dD` printed.
    pub fn read(listing: &[u8]) -> Self {
        let definitions = scan(listing, b"")
            .take_while(|piece| piece.is_directive)
            .filter(|piece| piece.file == b"<built-in>")
            .filter_map(|piece| piece.directive("define"));
        let number = |text: &[u8]| str::from_utf8(text).ok()?.trim_end_matches('L').parse().ok();
        let macros = definitions
            .filter_map(|mut words| {
                Some((words.next()?.text.to_vec(), words.next().and_then(|it| number(it.text))))
            })
            .collect();
        Self { macros }
    }

    fn defines(&self, name: &str) -> bool {
        self.macros.contains_key(name.as_bytes())
    }

    fn number(&self, name: &str) -> u32 {
        self.macros.get(name.as_bytes()).copied().flatten().unwrap_or(0)
    }

    pub fn is_clang(&self) -> bool {
        self.defines("__clang__")
    }

    /// From version 11, GCC names its side files after the output, and `-dumpdir` is a prefix.
    pub fn has_dump_prefix(&self) -> bool {
        !self.is_clang() && self.number("__GNUC__") >= 11
    }

    pub fn openmp(&self) -> Option<u32> {
        self.defines("_OPENMP").then(|| self.number("_OPENMP"))
    }

    /// Clang warns of each flag that a run has no use for, and no run but the user's has a use for all.
    pub fn tolerance(&self) -> Option<&'static str> {
        self.is_clang().then_some("-Qunused-arguments")
    }

    /// Clang would expand `linux` and `unix` even in preprocessed text, which may have undefined them.
    pub fn no_macros(&self) -> Option<&'static str> {
        self.is_clang().then_some("-undef")
    }

    /// `None` if the runtime does not support the target.
    pub fn options(&self, invocation: &Invocation) -> Option<Options> {
        let architecture = [("__x86_64__", Architecture::X86_64), ("__AARCH64EL__", Architecture::Aarch64)]
            .into_iter()
            .find_map(|(name, architecture)| self.defines(name).then_some(architecture))
            .filter(|_| self.defines("__linux__") && self.defines("__LP64__"))?;
        let stated_keywords = invocation.all_flags().rev().find_map(|flag| match flag.role {
            Role::GnuKeywords(on) => Some(on),
            _ => None,
        });
        let maps = invocation.all_flags().filter(|flag| flag.role == Role::PrefixMap);
        Some(Options {
            architecture,
            clones: true,
            clang: self.is_clang(),
            elide_pthread: invocation.has(Role::Own(Own::ElidePthread)),
            remarks: invocation.has(Role::Own(Own::Remarks)),
            interposable: self.defines("__PIC__") && !self.defines("__PIE__"),
            gnu_inline: self.defines("__GNUC_GNU_INLINE__"),
            gnu_keywords: stated_keywords.unwrap_or(!self.defines("__STRICT_ANSI__")),
            standard: match self.number("__STDC_VERSION__") {
                ..199901 => 1989,
                199901..201112 => 1999,
                201112..201710 => 2011,
                201710 => 2017,
                _ => 2023,
            },
            prefix_maps: maps.filter_map(|flag| split_map(flag.value.as_bytes())).collect(),
        })
    }
}

/// `old=new`. A build's folder is likelier to have `=` in its name than what replaces it.
fn split_map(map: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    memchr::memrchr(b'=', map).map(|at| (map[..at].to_vec(), map[at + 1..].to_vec()))
}
