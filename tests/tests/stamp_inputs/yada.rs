use crate::port::Port;

/// A 4 × 1 rectangle, with one triangle running each way round.
const RECTANGLE: [(&str, &str); 3] = [
    ("mesh.node", "4 2 0 0\n1 0 0\n2 4 0\n3 4 1\n4 0 1\n"),
    ("mesh.ele", "2 3 0\n1 1 2 3\n2 1 4 3\n"),
    ("mesh.poly", "0 2 0 0\n4 0\n1 1 2\n2 3 2\n3 3 4\n4 4 1\n0\n"),
];

#[test]
fn reads_meshes() {
    let port = Port::build("yada");
    if port.unpack_public_inputs() {
        gives_reference_results(&port);
    }
    refines_generated_meshes(&port);

    write_rectangle(&port);
    let report = port.report("-i mesh");
    assert_eq!([report.number("initial elements"), report.number("initial bad")], [6.0, 2.0]);
    assert_eq!(port.report("-a14 -i mesh").number("final elements"), 6.0);
    port.reads_all_spellings("-i mesh", &RECTANGLE.map(|(file, _)| file));
    refuses_bad_meshes(&port);
    refuses_a_sharp_corner(&port);
}

fn write_rectangle(port: &Port) {
    for (file, text) in RECTANGLE {
        port.scratch.write(file, text);
    }
}

/// The results of STAMP's sequential original. Final sizes depend on the order of refinement.
fn gives_reference_results(port: &Port) {
    let meshes = [
        ("spiral", 28, [(1, 32), (8, 40)]),
        ("dots", 198, [(53, 428), (70, 586)]),
        ("ladder", 254, [(126, 478), (126, 508)]),
        ("633", 1264, [(291, 2134), (438, 2678)]),
        ("ttimeu10000", 19998, [(2931, 30158), (4897, 38772)]),
        ("ttimeu100000", 199998, [(27468, 288866), (46757, 370752)]),
    ];
    for (mesh, initial, results) in meshes {
        for (angle, (bad, last)) in [15, 20].into_iter().zip(results) {
            let report = port.report(&format!("-a{angle} -i {mesh}.2"));
            report.assert_near("initial elements", initial.into(), 0.0);
            report.assert_near("initial bad", bad.into(), 0.0);
            report.assert_near("final elements", last.into(), 5.0);
        }
    }
}

fn refines_generated_meshes(port: &Port) {
    for vertices in [50, 633, 3000] {
        port.generate(&format!("disc-n{vertices}"));
        let report = port.report_from_transactions(&format!("-a25 -t4 -i disc-n{vertices}"));
        // By Euler's formula, triangles and hull segments together.
        report.assert_near("initial elements", (2 * vertices - 2).into(), 0.0);
        assert!(report.number("final elements") > report.number("initial elements"), "{report:?}");
    }
}

fn refuses_bad_meshes(port: &Port) {
    let nodes = [
        ("", "1: expected the number of vertices, found the end of the file"),
        ("4 3\n", "1: expected 2 as the dimension, found '3'"),
        ("268435456 2\n1 0 0\n", "3: expected a vertex, found the end of the file"),
        ("4 2\n1 0 0\n2 4", "3: expected a coordinate, found the end of the line"),
        ("4 2\n0 0 0\n", "2: expected 1 as the id, found '0'"),
        ("4 2\n1 1e99 0\n", "2: the coordinate 1e+99 is beyond"),
        ("1 2\n1 0 0\n2 4 0\n", "3: expected the end of the file"),
    ];
    let triangles = [
        ("2 6\n", "1: expected 3 as the number of corners"),
        ("2 3\n1 1 2 3\n", "3: expected a triangle, found the end of the file"),
        ("2 3\n1 1 2 5\n", "2: expected a vertex from 1 to 4, found '5'"),
        ("2 3\n1 1 2 2\n", "2: the triangle has no area"),
        ("2 3\n1 1 2 3\n2 1 2 4\n", "3: the triangle overlaps the one on line 2"),
    ];
    let segments = [
        ("4 2\n", "1: expected 0 as the number of vertices"),
        ("0 2\n4\n1 1 0\n", "3: expected a vertex from 1 to 4, found '0'"),
        ("0 2\n4\n1 2 4\n", "3: no triangle has a side from 2 to 4"),
        ("0 2\n4\n1 1 3\n", "3: the segment from 1 to 3 is not on the boundary"),
        ("0 2\n4\n1 1 2\n2 2 1\n", "4: the segment from 2 to 1 is listed twice"),
        ("0 2\n1\n1 1 2\n", "4: expected the number of holes, found the end of the file"),
        ("0 2\n1\n1 1 2\n1\n", "4: expected 0 as the number of holes"),
    ];
    for (file, cases) in [("mesh.node", &nodes[..]), ("mesh.ele", &triangles), ("mesh.poly", &segments)] {
        write_rectangle(port);
        port.refuses_texts("-i mesh", file, cases);
    }
    port.scratch.write("mesh.poly", "0 2\n3\n1 1 2\n2 2 3\n3 3 4\n0\n");
    port.refuses("-i mesh", "mesh.ele:3: the side from 4 to 1 has neither a triangle nor a segment");
    port.refuses("-i absent", "absent.node: No such file");
    port.refuses("-a31 -i mesh", "-a (least angle in degrees) takes a number from 0 to 30");
}

/// No refinement can widen a corner of the boundary.
fn refuses_a_sharp_corner(port: &Port) {
    port.scratch.write("wedge.ele", "1 3\n1 1 2 3\n");
    port.scratch.write("wedge.poly", "0 2\n3\n1 1 2\n2 2 3\n3 3 1\n0\n");
    for nodes in ["1 0 0\n2 10 0\n3 9 1", "1 5 5\n2 15 5\n3 14 6"] {
        port.scratch.write("wedge.node", format!("3 2\n{nodes}\n"));
        port.refuses("-i wedge", "cannot refine the mesh at (");
    }
}

#[test]
fn finds_a_planted_fault() {
    let port =
        Port::with_fault("yada", "if (is_bad(mesh, triangle)) {", "if (i > 0 && is_bad(mesh, triangle)) {");
    port.generate("disc-n633");
    port.refuses("-i disc-n633", "wrong result: a bad triangle is left");
}
