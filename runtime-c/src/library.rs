//! The functions without clones that a transaction may still call.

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

const RUNTIME: &[&str] = &[
    "al_init",
    "al_destroy",
    "al_lock",
    "al_trylock",
    "al_unlock",
    "al_cond_signal",
    "al_cond_broadcast",
    "al_on_commit",
    "al_on_abort",
    "pthread_mutex_lock",
    "pthread_mutex_trylock",
    "pthread_mutex_unlock",
    "pthread_cond_signal",
    "pthread_cond_broadcast",
    "malloc",
    "calloc",
    "aligned_alloc",
    "free",
];

/// Looks a function up by any of its spellings. `None` means that a call is irrevocable.
pub fn treatment(name: &str) -> Option<Treatment> {
    let name = name.strip_prefix("__builtin_").unwrap_or(name);
    match name {
        "__errno_location" => Some(Treatment::Direct),
        "sqrt" => Some(Treatment::SetsErrno),
        _ => RUNTIME.iter().find(|&&known| known == name).map(|&known| Treatment::Replaced(known)),
    }
}
