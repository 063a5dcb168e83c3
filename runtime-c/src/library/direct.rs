//! Functions that read and write nothing that a section could write. Those of libm are in `math`.

use super::{find, has_stem_in, math};

const FUNCTIONS: &str = "
    __errno_location __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __ctype_get_mb_cur_max
    isascii toascii _tolower _toupper
    abs labs llabs imaxabs div ldiv lldiv imaxdiv ffs ffsl ffsll
    htonl htons ntohl ntohs __fdelt_chk __fdelt_warn
    pthread_self pthread_equal thrd_current thrd_equal getpagesize malloc_usable_size difftime fegetround
";

/// Each also has a form that ends in `_l` and takes a locale.
const CLASSIFIERS: &str = "
    isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit
    iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace iswupper
    iswxdigit iswctype tolower toupper towlower towupper towctrans
";

/// These lists leave `__builtin_` out.
const BUILTINS: &str = "
    expect expect_with_probability unpredictable assume_aligned prefetch unreachable
    bswap16 bswap32 bswap64 bswap128 bitreverse8 bitreverse16 bitreverse32 bitreverse64
    rotateleft8 rotateleft16 rotateleft32 rotateleft64 rotateright8 rotateright16 rotateright32 rotateright64
    add_overflow_p sub_overflow_p mul_overflow_p complex
    fpclassify isfinite isnormal isinf_sign issignaling iseqsig
    isgreater isgreaterequal isless islessequal islessgreater isunordered
";
const BIT_BUILTINS: &str = "clz ctz clrsb ffs popcount parity";
/// The argument of `nan` and `nans` is a literal, as in `NAN`.
const FLOATING_BUILTINS: &str = "huge_val inf nan nans signbit powi";

pub fn is_function(name: &str) -> bool {
    find(FUNCTIONS, name).is_some() || has_stem_in(CLASSIFIERS, &["", "_l"], name)
}

pub fn is_builtin(name: &str) -> bool {
    find(BUILTINS, name).is_some()
        || has_stem_in(BIT_BUILTINS, &["", "s", "l", "ll", "imax", "g"], name)
        || has_stem_in(FLOATING_BUILTINS, math::SUFFIXES, name)
}
