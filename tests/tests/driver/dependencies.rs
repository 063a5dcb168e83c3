//! Dependency files name the user's files, as `cc`'s do, and nothing temporary.

use crate::Desk;
use alcc_tests::Job;
use std::fs;

over_each_compiler![every_spelling_gives_the_compilers_rules, a_missing_header_is_listed_under_mg];

/// The words of the rules, whose lines break wherever the header's path made them.
fn rules(desk: &Desk, job: Job, file: &str) -> Vec<String> {
    let printed = job.succeed().stdout;
    let text = if file == "-" { printed } else { desk.read(file) };
    let _ = fs::remove_file(desk.join(file));
    text.split_whitespace().filter(|word| *word != "\\").map(String::from).collect()
}

fn every_spelling_gives_the_compilers_rules(desk: &Desk) {
    desk.write("out/.keep", "");
    desk.write("odd $name#.h", "");
    desk.edit("fee.c", "long divisor", "#include \"odd $name#.h\"\n#include <stddef.h>\nlong divisor");
    for (arguments, file) in [
        ("-M fee.c", "-"),
        ("-MM -MP fee.c ledger.c", "-"),
        ("-M -MT a -MQ $b -MF rules fee.c", "rules"),
        ("-MM fee.c -o rules", "rules"),
        ("-MD -c fee.c", "fee.d"),
        ("-MD -MP -c fee.c -o out/x.y.o", "out/x.y.d"),
        ("-MMD -S fee.c", "fee.d"),
        ("-MMD -E fee.c -o out/x.i", "out/x.d"),
        ("-MMD -MT target -MFrules -c fee.c -o out/x.o", "rules"),
        ("-MMD -MF - -c fee.c", "-"),
        ("-Wp,-MD,rules -c fee.c -o out/x.o", "rules"),
        ("-Wp,-MMD,rules -MT target -MP -c fee.c", "rules"),
        ("-MMD -shared -fPIC fee.c -o out/x.so", "out/x.d"),
    ] {
        let mut expected = rules(desk, desk.cc_with_header(arguments), file);
        expected.retain(|word| !word.contains("adaptive_lock.h"));
        assert_eq!(rules(desk, desk.alcc(arguments), file), expected, "{arguments}");
    }
}

fn a_missing_header_is_listed_under_mg(desk: &Desk) {
    desk.write("early.c", "#include <adaptive_lock.h>\n#include \"generated.h\"\n");
    assert_eq!(desk.alcc("-MM -MG early.c").succeed().stdout, "early.o: early.c generated.h\n");
}
