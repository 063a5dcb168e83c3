//! `alcc` as a command: it must do what `cc` does, for people and for build systems.

/// Makes a test of each function over `cc`, and another over Clang.
macro_rules! over_each_compiler {
    ($($(#[$attribute:meta])* $test:ident),* $(,)?) => {
        mod cc {
            $(#[test] $(#[$attribute])* fn $test() { super::$test(&crate::Desk::new("cc")) })*
        }
        mod clang {
            $(#[test] #[ignore = "needs clang"] fn $test() { super::$test(&crate::Desk::new("clang")) })*
        }
    };
}

mod build_systems;
mod caches;
mod debugger;
mod dependencies;
mod desk;
mod diagnostics;
mod failures;
mod flags;
mod install;
mod objects;
mod saved_files;
mod stages;
mod warnings;

use desk::Desk;
