//! However a file was saved or named, it gives the same program.

use crate::Desk;
use alcc_tests::Configuration;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

over_each_compiler![
    every_form_of_a_file_gives_the_same_object,
    every_spelling_of_the_pragma_makes_a_section,
    any_path_will_do,
];

/// Its last line is the section's, and its lock is used nowhere else.
const CLEAN: &str = "#include <adaptive_lock.h>
#define LOCK locks[1]
static al_t locks[2];
int count; /* note */
#pragma atomic(LOCK)
int main(void) { return count++; }
";

fn every_form_of_a_file_gives_the_same_object(desk: &Desk) {
    let object = |text: &[u8]| {
        desk.write("saved.c", text);
        desk.build("-Wall -Wextra -c saved.c");
        desk.bytes("saved.o")
    };
    let clean = object(CLEAN.as_bytes());
    let latin1 = CLEAN.replace("note", "caf\u{e9}").chars().map(|letter| letter as u8).collect();
    for (form, text) in [
        ("CRLF", CLEAN.replace('\n', "\r\n").into_bytes()),
        ("CR", CLEAN.replace('\n', "\r").into_bytes()),
        ("a byte-order mark", format!("\u{feff}{CLEAN}").into_bytes()),
        ("Latin-1", latin1),
        ("no last newline", CLEAN.trim_end().into()),
        ("tabs and form feeds", CLEAN.replace(' ', "\t").replace("int\tcount", "\x0cint count").into_bytes()),
    ] {
        assert!(object(&text) == clean, "{form}");
    }
}

fn every_spelling_of_the_pragma_makes_a_section(desk: &Desk) {
    for spelling in [
        "  #  pragma\tatomic ( LOCK )  ",
        "#pragma /* a */ atomic /* b\n c */ (/* d */ LOCK) // e",
        "#pragma \\\n atomic( \\\r\n LOCK)",
        "#pra\\\ngma ato\\\nmic(LO\\\nCK)",
        "%:pragma atomic(LOCK)",
        "_Pragma(\"atomic(LOCK)\")",
        "#define PRAGMA(text) _Pragma(#text)\n#define SECTION(lock) PRAGMA(atomic(lock))\nSECTION(LOCK)",
        "#if 0\n#pragma atomic(nothing)\n#else\n#pragma atomic(LOCK)\n#endif",
        "#pragma atomic(LOCK)\n#undef LOCK\n#define LOCK nothing",
        "#define A 1\n#pragma push_macro(\"A\")\n#undef A\n#pragma pop_macro(\"A\")\nint a = A;\n#pragma atomic(LOCK)",
    ] {
        desk.write("saved.c", CLEAN.replace("#pragma atomic(LOCK)", spelling));
        let outcome = desk.alcc("-Wall -Wextra saved.c").run();
        assert!(outcome.status.success() && outcome.stderr.is_empty(), "{spelling}\n{outcome}");
        let (_, statistics) = desk.program("a.out").measure(Configuration::STM);
        assert_eq!(statistics.total("commits"), 1, "{spelling}");
    }
}

fn any_path_will_do(desk: &Desk) {
    for name in [
        &b"a b"[..],
        b"it's \"so\"",
        b"back\\slash %s;$x,y",
        b"caf\xe9",
        "caf\u{e9}".as_bytes(),
        b"two\nlines",
    ] {
        let folder = Path::new(OsStr::from_bytes(name));
        let source = folder.join(folder).with_extension("c");
        desk.write(&source, CLEAN);
        let alcc = || desk.alcc("-g -Wall -Wextra -MMD").env("TMPDIR", desk.join(folder)).arg(&source);
        let outcome = alcc().arg("-o").arg(folder.join("program")).succeed();
        assert_eq!(outcome.stderr, "");
        let (_, statistics) = desk.program(folder.join("program")).measure(Configuration::STM);
        assert_eq!(statistics.total("commits"), 1);
        assert_eq!(statistics.json["sections"][0]["file"], *source.to_string_lossy());

        desk.write(&source, CLEAN.replace("(LOCK)", " LOCK"));
        let outcome = alcc().fail();
        assert!(outcome.stderr.contains("5 | #pragma atomic LOCK"), "{outcome}");
    }
    assert!(!desk.files().iter().any(|name| name.contains("alcc-")), "{:?}", desk.files());
}

#[test]
fn nesting_past_the_limit_is_refused_quickly() {
    let desk = Desk::new("cc");
    for (open, close) in [("(", ")"), ("({ ", "; })"), ("sizeof(char[", "])")] {
        let nested = |depth| {
            let expression = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            desk.write("deep.c", CLEAN.replace("count++", &format!("count = {expression}, 0")));
            desk.alcc("deep.c").timeout(60)
        };
        nested(100).succeed();
        desk.program("a.out").configured(Configuration::STM).succeed();
        let outcome = nested(5000).fail();
        assert!(outcome.stderr.contains("deep.c:6:") && outcome.stderr.contains("nest"), "{outcome}");
    }
}
