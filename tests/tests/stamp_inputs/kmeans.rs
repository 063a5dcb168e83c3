use crate::port::Port;

const SMALL: &str = "random-n2048-d16-c16.txt";

#[test]
fn reads_points() {
    let port = Port::build("kmeans");
    gives_reference_results(&port);
    reads_text(&port);
    reads_binary(&port);
}

/// The results of STAMP's sequential original. The generated input is the same as STAMP's.
fn gives_reference_results(port: &Port) {
    let check = |input: &str, results: [(f64, f64); 2]| {
        for (clusters, (passes, squares)) in [15, 40].into_iter().zip(results) {
            let report = port.report(&format!("-m{clusters} -n{clusters} -t0.05 -i {input}"));
            assert_eq!(report.number("passes"), passes, "{input}, {clusters} clusters");
            report.assert_near("sum of squares", squares, 0.1);
        }
    };
    port.generate(SMALL);
    check(SMALL, [(3.0, 7811.35), (4.0, 1543.70)]);
    let report = port.report_from_transactions(&format!("-m15 -n15 -t0.05 -p4 -i {SMALL}"));
    report.assert_near("sum of squares", 7811.35, 0.1);

    let generated = port.scratch.read(SMALL);
    if port.unpack_public_inputs() {
        assert!(port.scratch.read(SMALL) == generated, "the generated points are not STAMP's");
        check("color -b", [(7.0, 59142.3), (7.0, 42639.8)]);
        check("edge -b", [(6.0, 153405.0), (7.0, 127339.0)]);
    }
}

fn reads_text(port: &Port) {
    port.scratch.write("points", "1 0 5\n2 2 5\n3 10 5\n");
    assert_eq!(port.report("-m1 -n1 -z -i points").0[0], "0 4.000000 5.000000");
    // Normalised, one dimension has variance 1, and the constant one is all 0.
    port.report("-m1 -n1 -i points").assert_near("sum of squares", 3.0, 0.001);
    port.reads_all_spellings("-m5 -n2 -i points", &["points"]);

    let cases = [
        ("", "1: expected a point, found the end of the file"),
        ("1\n", "1: expected a coordinate, found the end of the line"),
        ("1 0 5\n\n2 2", "3: expected 2 coordinates, found 1"),
        ("1 0 5\n2 2 5 7\n", "2: expected 2 coordinates, found 3"),
        ("1 0,5 5\n", "1: expected a coordinate, found '0,5'"),
        ("1 nan\n", "1: expected a coordinate, found 'nan'"),
        ("1 1e39\n", "1: 1e+39 is too large"),
    ];
    port.refuses_texts("-i points", "points", &cases);
    port.refuses("-i absent", "absent: No such file");
    port.refuses("-z", "-i (file of points) is required");
    port.refuses("-n3 -m2 -i points", "-n (least cluster count) is 3, above -m");
}

fn reads_binary(port: &Port) {
    let write = |counts: [i32; 2], coordinates: &[f32]| {
        let words =
            counts.map(i32::to_le_bytes).into_iter().chain(coordinates.iter().map(|c| c.to_le_bytes()));
        port.scratch.write("points", words.flatten().collect::<Vec<_>>());
    };
    write([2, 2], &[0.0, 5.0, 3.0, 5.0]);
    assert_eq!(port.report("-m1 -n1 -z -b -i points").0[0], "0 1.500000 5.000000");
    port.refuses("-i points", "points:1: expected ");

    let cases: [(_, &[f32], _); 5] = [
        ([2, 2], &[0.0; 3], "20: expected a coordinate, found the end of the file"),
        ([i32::MAX; 2], &[], "8: expected a coordinate, found the end of the file"),
        ([-1, 2], &[], "0: expected positive counts"),
        ([1, 2], &[0.0, f32::INFINITY], "12: expected a coordinate, found inf"),
        ([1, 1], &[0.0; 2], "12: expected the end of the file"),
    ];
    for (counts, coordinates, message) in cases {
        write(counts, coordinates);
        port.refuses("-b -i points", &format!("points: byte {message}"));
    }
}

#[test]
fn finds_a_planted_fault() {
    let port = Port::with_fault("kmeans", "tally->sums[d] += point[d];", "tally->sums[d] = point[d];");
    port.generate(SMALL);
    port.refuses(&format!("-t0.5 -i {SMALL}"), "wrong result: centre ");
}
