use crate::port::Port;

const SMALL: &str = "random-x32-y32-z3-n96.txt";

#[test]
fn reads_mazes() {
    let port = Port::build("labyrinth");
    gives_reference_results(&port);
    routes_round_walls(&port);
    refuses_bad_mazes(&port);
}

/// The results of STAMP's sequential original. The generated mazes are the same as STAMP's.
fn gives_reference_results(port: &Port) {
    let mazes = [
        ("x32-y32-z3-n64", 58.0),
        ("x32-y32-z3-n96", 60.0),
        ("x48-y48-z3-n48", 48.0),
        ("x48-y48-z3-n64", 64.0),
        ("x64-y64-z3-n48", 48.0),
        ("x64-y64-z3-n64", 64.0),
        ("x128-y128-z3-n64", 64.0),
        ("x128-y128-z3-n128", 128.0),
        ("x128-y128-z5-n128", 128.0),
        ("x256-y256-z3-n256", 256.0),
    ];
    let public = port.unpack_public_inputs();
    for (sizes, routed) in mazes {
        let file = format!("random-{sizes}.txt");
        let from_public = public.then(|| port.report(&format!("-p -i {file}")));
        port.generate(&file);
        let report = port.report_from_transactions(&format!("-p -i {file}"));
        assert_eq!(report.number("paths routed"), routed, "{file}");
        assert!(from_public.is_none_or(|from_public| from_public == report), "{file} is not STAMP's");
    }
}

fn routes_round_walls(port: &Port) {
    port.scratch.write("maze", "d 3 3 1\nw 1 0 0\nw 1 1 0\np 0 0 0 2 0 0\n");
    let drawing = ["   #   #   #", "   1   #   1", "   1   1   1"];
    assert_eq!(port.report("-p -i maze").0[4..7], drawing);
    port.reads_all_spellings("-p -i maze", &["maze"]);

    for (maze, routed) in [("", 0.0), ("p 0 0 0 1 0 0", 1.0), ("p 0 0 0 2 0 0\nw 1 0 0", 0.0)] {
        port.scratch.write("maze", format!("d 3 1 1\n{maze}"));
        assert_eq!(port.report("-i maze").number("paths routed"), routed, "{maze}");
    }
}

fn refuses_bad_mazes(port: &Port) {
    let cases = [
        ("# nothing\n", "2: expected 'd' and the dimensions, found the end of the file"),
        ("p 0 0 0 1 1 1\n", "1: expected 'd' and the dimensions, found 'p'"),
        ("d 4 0 4\n", "1: expected a dimension from 1 to"),
        ("d 99999 99999 99999\n", "1: the grid and its border have more than"),
        ("d 4 4 2\np 0 0 0 1 1", "2: expected a z, found the end of the line"),
        ("d 4 4 2\n\np 0 0 0 1 1 2\n", "3: expected a z from 0 to 1, found '2'"),
        ("d 4 4 2\nw -1 0 0\n", "2: expected an x from 0 to 3, found '-1'"),
        ("d 4 4 2\nw 1 0 0 0\n", "2: expected the end of the line, found '0'"),
        ("d 4 4 2\np 1 1 1 1 1 1\n", "2: the source and the destination are the same cell"),
        ("d 4 4 2\nd 4 4 2\n", "2: expected 'p' or 'w', found 'd'"),
    ];
    port.refuses_texts("-i maze", "maze", &cases);
    port.scratch.write("maze", "d 1000 1000 1\n");
    port.refuses("-y1000 -i maze", "-y is too high for maze");
    port.refuses("-x0 -i maze", "-x (cost of a step in x) takes an integer from 1");
}

#[test]
fn finds_a_planted_fault() {
    let port = Port::with_fault("labyrinth", "i)] = OCCUPIED;", "i)] = FREE;");
    port.generate(SMALL);
    port.refuses(&format!("-i {SMALL}"), "wrong result: the path for line ");
}
