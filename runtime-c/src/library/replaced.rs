//! The functions that the runtime has a transactional version of.

use super::find;

/// Those whose version has their own name.
const NAMESAKES: &str = "
    al_init al_destroy al_lock al_trylock al_unlock al_cond_signal al_cond_broadcast al_on_commit al_on_abort
    pthread_mutex_lock pthread_mutex_trylock pthread_mutex_unlock pthread_cond_signal pthread_cond_broadcast
    malloc calloc aligned_alloc free realloc reallocarray posix_memalign memalign valloc strdup strndup
    memmove mempcpy memccpy memset bcopy bzero memcmp memchr memrchr rawmemchr memmem
    strcpy stpcpy strncpy stpncpy strcat strncat strlcpy strlcat
    strlen strnlen strchr strchrnul strrchr strstr strcasestr strspn strcspn strpbrk strsep strtok_r
    strcmp strncmp strcasecmp strncasecmp strcoll strverscmp strxfrm
    wmemmove wmemset wmemcmp wmemchr wcslen wcsnlen wcscmp wcsncmp wcschr wcscpy wcsncpy wcscat
    qsort qsort_r bsearch rand_r
    strtol strtoul strtof strtod strtold atoi atol atof
    snprintf vsnprintf sprintf vsprintf asprintf vasprintf
    frexp frexpf frexpl modf modff modfl sincos sincosf sincosl remquo remquof remquol
    lgamma lgammaf lgammal lgamma_r lgammaf_r lgammal_r nan
";

/// A version, and the functions that it serves. `long long` and `intmax_t` are as wide as `long`.
const OTHERS: &[(&str, &str)] = &[
    ("pthread_mutex_lock", "mtx_lock mtx_trylock"),
    ("pthread_mutex_unlock", "mtx_unlock"),
    ("pthread_cond_signal", "cnd_signal"),
    ("pthread_cond_broadcast", "cnd_broadcast"),
    ("memmove", "memcpy memcpy_inline"),
    ("mempcpy", "__mempcpy"),
    ("memcmp", "bcmp __memcmpeq"),
    ("bzero", "explicit_bzero"),
    ("wmemmove", "wmemcpy"),
    ("nan", "nanf nanl"),
    ("stpcpy", "__stpcpy"),
    ("stpncpy", "__stpncpy"),
    ("strchr", "index"),
    ("strrchr", "rindex"),
    ("strtok_r", "__strtok_r"),
    ("atol", "atoll"),
    ("strtol", "strtoll strtoq strtoimax"),
    ("strtoul", "strtoull strtouq strtoumax"),
    ("isoc23_strtol", "__isoc23_strtol __isoc23_strtoll __isoc23_strtoimax"),
    ("isoc23_strtoul", "__isoc23_strtoul __isoc23_strtoull __isoc23_strtoumax"),
    ("memmove_chk", "__memmove_chk __memcpy_chk"),
    ("mempcpy_chk", "__mempcpy_chk"),
    ("memset_chk", "__memset_chk"),
    ("bzero_chk", "__explicit_bzero_chk"),
    ("strcpy_chk", "__strcpy_chk"),
    ("stpcpy_chk", "__stpcpy_chk"),
    ("strncpy_chk", "__strncpy_chk"),
    ("stpncpy_chk", "__stpncpy_chk"),
    ("strcat_chk", "__strcat_chk"),
    ("strncat_chk", "__strncat_chk"),
    ("snprintf_chk", "__snprintf_chk"),
    ("vsnprintf_chk", "__vsnprintf_chk"),
    ("sprintf_chk", "__sprintf_chk"),
    ("vsprintf_chk", "__vsprintf_chk"),
    ("asprintf_chk", "__asprintf_chk"),
    ("vasprintf_chk", "__vasprintf_chk"),
];

/// The name of the function's version, without `__al_tx_`.
pub fn replacement(name: &str) -> Option<&'static str> {
    let serves = |&(version, functions)| find(functions, name).and(Some(version));
    find(NAMESAKES, name).or_else(|| OTHERS.iter().find_map(serves))
}

#[cfg(test)]
mod tests {
    use super::{NAMESAKES, OTHERS};
    use crate::{Architecture, prelude};

    #[test]
    fn the_prelude_declares_every_version() {
        let prelude = prelude(Architecture::HOST);
        for name in NAMESAKES.split_ascii_whitespace().chain(OTHERS.iter().map(|other| other.0)) {
            assert!(prelude.contains(&format!("__al_tx_{name}(struct __al_tx *")), "{name}");
        }
    }
}
