//! The same input gives the same bytes.

use crate::Desk;

over_each_compiler![
    objects_and_programs_are_reproducible,
    a_prefix_map_hides_the_folder,
    a_file_that_does_not_use_alcc_gets_the_object_of_cc
];

fn objects_and_programs_are_reproducible(desk: &Desk) {
    for arguments in [
        "-c main.c",
        "-O2 -g3 -frecord-gcc-switches -c main.c",
        "-O2 -g main.c ledger.c fee.c",
        "-E -dD main.c",
        "-fal-emit-c main.c",
    ] {
        // Each command has a temporary folder with a new name.
        let [first, second] = [(); 2].map(|()| {
            desk.build(&format!("{arguments} -o output"));
            desk.bytes("output")
        });
        assert!(first == second, "{arguments}");
    }
}

fn a_prefix_map_hides_the_folder(desk: &Desk) {
    let [here, there] = [desk, &Desk::new(desk.compiler)].map(|desk| {
        desk.build(&format!("-g -c {0}/main.c -ffile-prefix-map={0}=.", desk.path().display()));
        desk.bytes("main.o")
    });
    assert!(here == there);
}

fn a_file_that_does_not_use_alcc_gets_the_object_of_cc(desk: &Desk) {
    let source = "#include <stdio.h>\nint atomic(int n) { return n; }\nint main(void) { return puts(__FILE__) < 0; }\n";
    desk.write("plain.c", source);
    for arguments in
        ["-c plain.c", "-O2 -g3 -c plain.c", "-g -c -x c -", "-S plain.c", "-E plain.c", "-O2 plain.c"]
    {
        desk.alcc(arguments).args(["-o", "output"]).stdin(source).succeed();
        let ours = desk.bytes("output");
        desk.cc(arguments).args(["-o", "output"]).stdin(source).succeed();
        assert!(ours == desk.bytes("output"), "{arguments}");
    }
}
