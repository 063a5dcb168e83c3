//! The functions of libm that take no pointer.

use super::{Treatment, has_stem_in};

/// One for each floating type.
pub const SUFFIXES: &[&str] = &["", "f", "l", "f16", "f32", "f64", "f128", "f32x", "f64x"];

const INFALLIBLE: &str = "
    fabs copysign ceil floor trunc round roundeven rint nearbyint nextup nextdown
    fmin fmax fminmag fmaxmag fminimum fmaximum fminimum_num fmaximum_num
    fminimum_mag fmaximum_mag fminimum_mag_num fmaximum_mag_num
    isnan isinf finite __isnan __isinf __finite __signbit __fpclassify __issignaling __iscanonical
    creal cimag conj cproj
";

const FALLIBLE: &str = "
    sqrt cbrt hypot pow exp exp2 exp10 expm1 log log2 log10 log1p logb ilogb llogb significand
    sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
    erf erfc tgamma j0 j1 jn y0 y1 yn
    fmod remainder drem fdim fma ldexp scalb scalbn scalbln nextafter nexttoward __iseqsig
    lrint llrint lround llround
    cabs carg csqrt cpow cexp clog clog10
    csin ccos ctan casin cacos catan csinh ccosh ctanh casinh cacosh catanh
";

pub fn treatment(name: &str) -> Option<Treatment> {
    [(INFALLIBLE, Treatment::Direct), (FALLIBLE, Treatment::SetsErrno)]
        .into_iter()
        .find_map(|(list, treatment)| has_stem_in(list, SUFFIXES, name).then_some(treatment))
}
