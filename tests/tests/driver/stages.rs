//! Each way into and out of the compiler.

use crate::Desk;
use std::collections::BTreeSet;

over_each_compiler![
    a_build_may_stop_at_any_stage_and_go_on,
    sources_come_from_anywhere,
    other_languages_are_left_to_the_compiler,
    a_command_of_any_length_works,
    the_files_made_are_those_that_cc_makes,
    probes_get_the_compilers_answers,
    a_file_can_ask_whether_alcc_is_there,
    a_precompiled_header_keeps_its_sections,
    macros_are_expanded_only_once,
];

fn a_build_may_stop_at_any_stage_and_go_on(desk: &Desk) {
    desk.build("-c main.c fee.c");
    for (stop, file) in [
        ("-c", "stage.o"),
        ("-S", "stage.s"),
        ("-E", "stage.i"),
        ("-E -P", "stage.i"),
        ("-E -C -dD", "stage.i"),
        ("-E", "stage.c"),
        ("-fal-emit-c", "stage.i"),
        ("-fal-emit-c", "stage.c"),
    ] {
        desk.build(&format!("{stop} ledger.c -o {file}"));
        desk.build(&format!("main.o {file} fee.o -o program"));
        desk.assert_works("program");
    }
    desk.write("piped.s", desk.alcc("-S ledger.c -o -").succeed().stdout);
    desk.write("piped.i", desk.alcc("-fal-emit-c main.c").succeed().stdout);
    desk.cc("-c piped.i -o plain.o").succeed();
    desk.build("plain.o piped.s fee.o");
    desk.assert_works("a.out");
}

fn sources_come_from_anywhere(desk: &Desk) {
    desk.write("fee.txt", desk.read("fee.c"));
    desk.write("outer", "-o 'the program' @inner\r\n");
    desk.write("inner", "\u{feff}-x c - fee.txt -x none \"main.c\"");
    desk.alcc("-Wall -Werror @outer").stdin(desk.read("ledger.c")).succeed();
    desk.assert_works("the program");

    desk.write(
        "bare.c",
        "al_t lock;\nint count;\n#pragma atomic(lock)\nint main(void) { return count++; }\n",
    );
    desk.build("-include adaptive_lock.h bare.c");
    desk.assert_works("a.out");
}

fn other_languages_are_left_to_the_compiler(desk: &Desk) {
    let data = ".data\n.globl NAME\nNAME: .quad 10\n.section .note.GNU-stack,\"\",%progbits\n";
    desk.write("divisor.S", data);
    desk.write("other.s", data);
    desk.edit("fee.c", "long divisor = 10", "extern long divisor");
    desk.build("-DNAME=divisor -c divisor.S fee.c other.s");
    desk.command("ar rcs libfee.a fee.o other.o").succeed();
    desk.build("-DNAME=divisor main.c divisor.S ledger.c -L. -lfee");
    desk.assert_works("a.out");
}

fn a_command_of_any_length_works(desk: &Desk) {
    let archive = format!("{}.a", "x".repeat(200));
    desk.write(&archive, "!<arch>\n");
    desk.write("long", format!("{archive}\n").repeat(1000));
    desk.build("main.c ledger.c fee.c @long");
    desk.assert_works("a.out");
}

fn the_files_made_are_those_that_cc_makes(desk: &Desk) {
    let made_by = |build: &dyn Fn(&Desk)| {
        let desk = Desk::new(desk.compiler);
        desk.write("out/.keep", "");
        desk.write("main.c", "#include <adaptive_lock.h>\nint main(void) { return 0; }\n");
        let before = desk.files();
        build(&desk);
        // Clang saves no bitcode for a file that is already preprocessed.
        desk.files()
            .difference(&before)
            .filter(|name| !name.ends_with(".bc"))
            .cloned()
            .collect::<BTreeSet<_>>()
    };
    for arguments in [
        "-fsyntax-only main.c",
        "-S main.c fee.c",
        "-c -MD main.c -o out/x.o",
        "-MMD main.c fee.c -o out/x",
        "-save-temps -c main.c -o out/x.o",
        "-save-temps=obj main.c fee.c -o out/x",
        "-save-temps main.c",
        "-c -g -gsplit-dwarf -fstack-usage -ftest-coverage main.c -o out/x.o",
        "-g -gsplit-dwarf --coverage main.c fee.c -o out/x",
    ] {
        let expected = made_by(&|desk| drop(desk.cc_with_header(arguments).succeed()));
        assert_eq!(made_by(&|desk| desk.build(arguments)), expected, "{arguments}");
    }
}

fn probes_get_the_compilers_answers(desk: &Desk) {
    for probe in [
        "--version",
        "-v",
        "-dumpmachine",
        "-dumpversion",
        "-print-search-dirs",
        "-print-prog-name=ld",
        "-print-file-name=libc.so",
        "-print-libgcc-file-name",
        "-E -x c /dev/null",
        "-E -",
        "-fno-such-option -c -x c /dev/null",
        "-c missing.c",
        "-qversion",
        "",
    ] {
        let (ours, theirs) = (desk.alcc(probe).run(), desk.cc(probe).run());
        assert_eq!(
            (ours.status, ours.stdout, ours.stderr),
            (theirs.status, theirs.stdout, theirs.stderr),
            "{probe}"
        );
    }
}

fn a_file_can_ask_whether_alcc_is_there(desk: &Desk) {
    assert!(desk.alcc("-dM -E -").succeed().stdout.contains("#define __ALCC__ 1\n"));
    for question in ["defined __ALCC__", "__has_include(<adaptive_lock.h>)"] {
        desk.write("asks.h", format!("#if !{question}\n#error\n#endif\n"));
        desk.write("asks.c", "#include \"asks.h\"\nint x;\n");
        desk.build("-c asks.c");
    }
    let plain = desk.cc("-I. -c -x c - -o /dev/null").stdin(alcc_runtime_c::HEADER).fail();
    assert!(plain.stderr.contains("needs alcc"), "{plain}");
}

fn a_precompiled_header_keeps_its_sections(desk: &Desk) {
    let text = "#include <adaptive_lock.h>\nal_t lock;\nint count;\n\
                #pragma atomic(lock)\nstatic inline int next(void) { return count++; }\n";
    desk.write("all.h", text);
    desk.write("user.c", "int main(void) { return next(); }\n");
    desk.build("-Wall all.h");
    assert!(desk.files().contains("all.h.gch"));
    desk.build("-Wall -include all.h user.c");
    desk.assert_works("a.out");
}

fn macros_are_expanded_only_once(desk: &Desk) {
    desk.edit("fee.c", "long divisor", "#undef linux\nint linux;\nlong divisor");
    desk.build("-c fee.c");
    desk.build("-E fee.c -o fee.i");
    desk.build("-c fee.i");
}
