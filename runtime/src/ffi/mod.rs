//! What the C half calls; `c/runtime.h` declares it. C passes only valid pointers, and each
//! descriptor and transaction only on its own thread.

mod attempt;
mod elision;
mod lifecycle;
mod locks;

/// Each module has a copy of the runtime, which is none of the dynamic linker's business.
macro_rules! hide {
    ($($name:ident),+ $(,)?) => {
        core::arch::global_asm!($(concat!(".hidden ", stringify!($name))),+);
    };
}
use hide;
