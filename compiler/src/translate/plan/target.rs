//! Where a clone's call of a named function goes, and how functions are linked.

use super::Plan;
use crate::translate::form::{Global, GlobalKind};
use crate::translate::outline::Storage;
use alcc_runtime_c::library::{Treatment, treatment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The function itself.
    AsIs,
    /// The function itself, with its write to `errno` logged.
    SetsErrno,
    /// The runtime's version of this name.
    Replaced(&'static str),
    /// The clone of this item.
    Here(usize),
    /// Whichever clone the linker, or else the registry, finds for the function's address.
    Found,
    Irrevocable,
}

/// With one of these, a function is not simply its body, or is not called as others are.
const UNCLONABLE: &[&str] =
    &["returns_twice", "overloadable", "naked", "interrupt", "ifunc", "target_clones", "ms_abi", "error"];

impl Plan<'_, '_> {
    /// `at` is the call's token. `is_redeclared` says that a block declares the function.
    pub fn target(&self, name: &str, at: usize, is_redeclared: bool) -> Target {
        let Some(global) = self.file.names.get(name).filter(|it| it.kind == GlobalKind::Function) else {
            return match name.starts_with("__builtin_").then(|| treatment(name)) {
                Some(Some(treatment)) => treatment.into(),
                None if is_redeclared => Target::Found,
                _ => Target::Irrevocable,
            };
        };
        if global.is_pure {
            return Target::AsIs;
        }
        if let Some(treatment) = self.library_treatment(name, global) {
            return self.fortified(name, global).map_or(treatment.into(), Target::Here);
        }
        let is_visible = global.token < at;
        if self.is_unclonable(global) || !is_visible && !is_redeclared {
            return Target::Irrevocable;
        }
        match global.definition {
            // glibc's inline wrappers of its own functions, which have no clones.
            Some(index) if self.is_in_system_header(index) && self.wraps_declared_function(global, index) => {
                Target::Irrevocable
            }
            Some(index) if is_visible && !self.is_replaceable(global, index) => {
                self.clonable(index).map_or(Target::Irrevocable, |_| Target::Here(index))
            }
            None if global.is_static => Target::Irrevocable,
            None if global.is_system && global.attribute(&["const"]).is_some() => Target::AsIs,
            None if global.is_system && global.attribute(&["noreturn"]).is_some() => Target::Irrevocable,
            _ => Target::Found,
        }
    }

    /// A program may have an `index` or a `y0` of its own, so the name alone proves nothing.
    pub fn library_treatment(&self, name: &str, global: &Global) -> Option<Treatment> {
        let is_ours =
            self.tokens.files[self.tokens.get(global.token).line.file as usize] == b"<adaptive_lock.h>";
        let is_library =
            (global.is_system || is_ours) && global.definition.is_none_or(|it| self.is_in_system_header(it));
        // Clang's <tgmath.h> overloads a name of its own for each function.
        if let Some(generic) = name.strip_prefix("__tg_").filter(|_| is_library) {
            return treatment(generic).filter(|it| !matches!(it, Treatment::Replaced(_)));
        }
        treatment(global.assembler_name.as_deref().unwrap_or(name)).filter(|_| is_library)
    }

    /// The `_FORTIFY_SOURCE` wrapper of a function, if a clone of it can keep the check.
    fn fortified(&self, name: &str, global: &Global) -> Option<usize> {
        let index = global.definition.filter(|_| treatment(&format!("__{name}_chk")).is_some())?;
        self.clonable(index).and(Some(index))
    }

    pub(super) fn is_unclonable(&self, global: &Global) -> bool {
        global.attribute(UNCLONABLE).is_some()
    }

    fn is_in_system_header(&self, index: usize) -> bool {
        self.items[index].name().is_some_and(|name| self.tokens.get(name).in_system_header)
    }

    fn wraps_declared_function(&self, global: &Global, index: usize) -> bool {
        let is_declared_plainly = global.first.as_ref().is_some_and(|(first, _)| !first.specifiers.inline);
        is_declared_plainly && !global.is_static && !self.is_exported(index)
    }

    /// Whether the linker or the loader may put another function in this one's place.
    pub fn is_replaceable(&self, global: &Global, index: usize) -> bool {
        let visibility = global.attribute(&["visibility"]).map(|span| self.tokens.text(span));
        let is_preemptible =
            self.options.interposable && visibility.is_none_or(|text| text.contains("default"));
        self.is_exported(index) && (global.is_weak || is_preemptible)
    }

    /// Whether this definition gives other files a symbol to call.
    pub fn is_exported(&self, index: usize) -> bool {
        let (Some(global), Some(declaration)) =
            (self.file.names.get(self.name(index)), &self.items[index].declaration)
        else {
            return false;
        };
        let specifiers = &declaration.specifiers;
        let is_inline_only = if self.options.gnu_inline || global.attribute(&["gnu_inline"]).is_some() {
            specifiers.inline && specifiers.storage == Storage::Extern
        } else {
            !global.has_plain_declaration
        };
        global.definition == Some(index) && !global.is_static && !is_inline_only
    }

    /// Whether other files are told of this definition's clones.
    pub fn exports_clones(&self, index: usize) -> bool {
        let is_pure = self.file.names.get(self.name(index)).is_some_and(|global| global.is_pure);
        self.is_exported(index) && self.name(index) != "main" && (is_pure || self.clonable(index).is_some())
    }
}

impl From<Treatment> for Target {
    fn from(treatment: Treatment) -> Self {
        match treatment {
            Treatment::Direct => Self::AsIs,
            Treatment::SetsErrno => Self::SetsErrno,
            Treatment::Replaced(name) => Self::Replaced(name),
        }
    }
}
