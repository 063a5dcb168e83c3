//! The functions without clones that a transaction may still call.

mod direct;
mod math;
mod replaced;

/// How a clone, instrumented or reading, calls a library function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// As it is: it touches no memory that a section could write.
    Direct,
    /// As it is, between `__al_errno_before` and `__al_errno_after`.
    SetsErrno,
    /// As `__al_tx_NAME(tx, "file:line", arguments...)`, which the prelude declares.
    Replaced(&'static str),
}

/// Looks a function up by any of its spellings. `None` means that a call is irrevocable.
///
/// The name must be the library's: a program may have an `index` or a `y0` of its own. Where the
/// declaration has an assembler name, such as `__isoc23_strtol`, that is the one to give.
pub fn treatment(name: &str) -> Option<Treatment> {
    if let Some(builtin) = name.strip_prefix("__builtin_") {
        return if direct::is_builtin(builtin) { Some(Treatment::Direct) } else { treatment(builtin) };
    }
    (replaced::replacement(name).map(Treatment::Replaced))
        .or_else(|| direct::is_function(name).then_some(Treatment::Direct))
        .or_else(|| math::treatment(name))
}

/// Finds a name in a list that white space separates.
fn find(list: &'static str, name: &str) -> Option<&'static str> {
    list.split_ascii_whitespace().find(|&listed| listed == name)
}

/// Whether the name is one of the list's with one of the suffixes.
fn has_stem_in(list: &'static str, suffixes: &[&str], name: &str) -> bool {
    suffixes.iter().filter_map(|suffix| name.strip_suffix(suffix)).any(|stem| find(list, stem).is_some())
}

#[cfg(test)]
mod tests {
    use super::Treatment::{Direct, Replaced, SetsErrno};
    use super::treatment;

    #[test]
    fn spellings_lead_to_one_treatment() {
        for (name, expected) in [
            ("memcpy", Replaced("memmove")),
            ("__builtin_memcpy", Replaced("memmove")),
            ("__builtin___memcpy_chk", Replaced("memmove_chk")),
            ("__snprintf_chk", Replaced("snprintf_chk")),
            ("__isoc23_strtoll", Replaced("isoc23_strtol")),
            ("modf", Replaced("modf")),
            ("erf", SetsErrno),
            ("__builtin_powf128", SetsErrno),
            ("ceil", Direct),
            ("ceill", Direct),
            ("__builtin_nanf", Direct),
            ("__builtin_popcountll", Direct),
            ("isalpha_l", Direct),
        ] {
            assert_eq!(treatment(name), Some(expected), "{name}");
        }
    }

    #[test]
    fn hidden_state_and_effects_are_irrevocable() {
        for name in ["", "f", "printf", "strtok", "rand", "expect", "frexpf128", "__builtin_trap"] {
            assert_eq!(treatment(name), None, "{name}");
        }
    }
}
