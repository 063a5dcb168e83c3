use crate::port::Port;

const SMALL: &str = "-v32 -r1024 -n2 -p20 -i2 -e2";

#[test]
fn learns() {
    let port = Port::build("bayes");
    for seed in 0..5 {
        let report = port.report_from_transactions(&format!("{SMALL} -s{seed} -t2"));
        report.assert_near("learned score", report.number("generating score"), 1.0);
    }
    // A dense network, in which tasks remove and reverse edges and go stale.
    port.report_from_transactions("-v16 -r2048 -n10 -p40 -t4");

    // Settings under which hill climbing would not end by itself, and the limits of the sizes.
    for arguments in ["-v6 -r64 -i0", "-v6 -r64 -q0.5", "-v1 -r1", "-v64 -r32 -n64 -p100 -e1"] {
        port.report(arguments);
    }
    port.refuses("-v65", "-v (variables) takes an integer from 1 to 64");
}

#[test]
fn finds_a_planted_fault() {
    let port = Port::with_fault("bayes", "second.gain > first.gain", "second.gain < first.gain");
    port.refuses(SMALL, "wrong result: the learned score is far below");
}
