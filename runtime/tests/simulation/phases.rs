//! The phases that the simulated program goes through. Most are shaped like one of the benchmarks.

use crate::machine::Phase;

pub const RECORDS: Phase = Phase {
    name: "records",
    inside: 2300.0,
    outside: 5.0,
    reads: 2.0,
    writers: 1.0,
    writes: 2.0,
    clash: 1.0 / 4096.0,
    irrevocable: 0.0,
    most_threads: u32::MAX,
};
pub const COUNTER: Phase =
    Phase { name: "counter", inside: 1.0, reads: 1.0, writes: 1.0, clash: 0.5, ..RECORDS };
pub const TABLE: Phase =
    Phase { name: "one table", inside: 1000.0, reads: 1024.0, writes: 1024.0, clash: 0.5, ..RECORDS };
pub const LIST: Phase =
    Phase { name: "list", inside: 220.0, reads: 256.0, writers: 0.01, clash: 0.003, ..RECORDS };
pub const TREE_READS: Phase = Phase {
    name: "tree, 2% updates",
    inside: 120.0,
    reads: 30.0,
    writers: 0.01,
    writes: 6.0,
    clash: 1e-5,
    ..RECORDS
};
pub const TREE_WRITES: Phase =
    Phase { name: "tree, 50% updates", inside: 140.0, writers: 0.25, clash: 3e-4, ..TREE_READS };
pub const SPLAY: Phase =
    Phase { name: "splay", inside: 160.0, reads: 60.0, writes: 30.0, clash: 0.5, ..RECORDS };
pub const LOOK_UPS: Phase = Phase { name: "look-ups only", writers: 0.0, clash: 0.0, ..LIST };
pub const OUTPUT: Phase = Phase { name: "irrevocable", inside: 900.0, irrevocable: 1.0, ..RECORDS };
pub const SPARSE: Phase = Phase { name: "sparse", inside: 300.0, outside: 20_000.0, ..RECORDS };
pub const ROUTES: Phase =
    Phase { name: "long sections", inside: 100_000.0, reads: 500.0, writes: 100.0, clash: 0.002, ..RECORDS };
pub const ALONE: Phase = Phase { name: "one thread", most_threads: 1, ..RECORDS };

pub const PROGRAM: [Phase; 12] =
    [RECORDS, TABLE, LIST, COUNTER, TREE_READS, TREE_WRITES, SPLAY, LOOK_UPS, OUTPUT, SPARSE, ROUTES, ALONE];
