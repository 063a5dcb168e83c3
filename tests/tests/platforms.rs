//! The runtime's paths for other machines than the one that runs the tests.

use alcc_tests::{Configuration, Program, STRICT, Scratch, Toolchain, fixture, root};
use std::{fs, mem};

const RUNS: [Configuration; 3] =
    [Configuration::STM, Configuration::STRESS_ENCOUNTER, Configuration::ADAPTIVE];
const RUNTIME_FLAGS: [&str; 4] = ["-std=gnu11", "-D__ALCC__", "-D_GNU_SOURCE", "-O1"];
const CROSS_COMPILER: &str = "aarch64-linux-gnu-gcc";

/// Between them these wait in every way that the runtime can.
const WAITERS: [&str; 4] =
    ["core_privatize", "meaning_condition_wakeups", "meaning_explicit_locks", "meaning_progress"];

/// Binds this thread, and so the processes that it starts, to the core that it is on.
fn keep_to_one_core() {
    // SAFETY: zero bytes are an empty set, and the size is the set's.
    let result = unsafe {
        let mut set = mem::zeroed();
        libc::CPU_SET(libc::sched_getcpu() as usize, &mut set);
        libc::sched_setaffinity(0, size_of_val(&set), &set)
    };
    assert_eq!(result, 0);
}

#[test]
fn one_core_is_enough() {
    keep_to_one_core();
    for name in WAITERS {
        Program::named(name).test(&Toolchain::from_environment(), &RUNS, 1);
    }
}

#[test]
fn threads_that_are_bound_to_one_core_each_count_as_all_the_cores() {
    let scratch = Scratch::new();
    let cores = |name: &str| {
        scratch
            .alcc()
            .args(STRICT)
            .arg("-I")
            .arg(Program::folder())
            .arg(fixture(&format!("runtime/{name}.c")))
            .args(["-o", name])
            .succeed();
        scratch.program(name).measure(Configuration::STM).1.json["cores"].clone()
    };
    assert_eq!(cores("bound_threads"), cores("counter"));
}

#[test]
fn a_kernel_without_membarrier_is_enough() {
    let (scratch, toolchain) = (Scratch::new(), Toolchain::from_environment());
    let cc = scratch.tool("cc").args(STRICT).args(["-shared", "-fPIC", "-o", "refusal.so"]);
    cc.arg(fixture("runtime/no_membarrier.c")).arg("-ldl").succeed();
    for program in WAITERS.map(Program::named) {
        let built = program.build(&toolchain);
        let job = || toolchain.program(&built, "program").env("LD_PRELOAD", scratch.join("refusal.so"));
        RUNS.into_iter().for_each(|configuration| program.check(job, configuration));
        assert!(built.join("refused").exists(), "{} never asked for a barrier", program.name);
    }
}

#[test]
fn the_portable_checkpoint_restarts_sections() {
    let (scratch, toolchain) = (Scratch::new(), Toolchain::from_environment());
    let runtime = root().join("runtime-c");
    let cc = scratch.tool("cc").args(STRICT).args(RUNTIME_FLAGS).arg("-I").arg(runtime.join("include"));
    cc.args(["-DAL_PORTABLE_CHECKPOINT", "-fPIC", "-c"]).arg(runtime.join("c/checkpoint.c")).succeed();
    for name in ["core_stack", "meaning_action_order"] {
        // The object comes before the runtime's archive, and so takes the place of its member.
        let source = Program::folder().join(name).with_extension("c");
        toolchain.alcc(&scratch).arg(source).args(["checkpoint.o", "-o", "program"]).succeed();
        for configuration in RUNS {
            Program::named(name).check(|| toolchain.program(&scratch, "program"), configuration);
        }
    }
}

#[test]
#[ignore = "needs gcc-aarch64-linux-gnu"]
fn the_c_half_compiles_for_aarch64() {
    let runtime = root().join("runtime-c");
    let sources = ["c", "libc"].into_iter().flat_map(|folder| fs::read_dir(runtime.join(folder)).unwrap());
    let sources = sources.map(|entry| entry.unwrap().path());
    let scratch = Scratch::new();
    let cc =
        scratch.tool(CROSS_COMPILER).args(STRICT).args(RUNTIME_FLAGS).arg("-I").arg(runtime.join("include"));
    cc.arg("-c")
        .args(sources.filter(|path| path.extension().is_some_and(|extension| extension == "c")))
        .succeed();
}

#[test]
#[ignore = "needs gcc-aarch64-linux-gnu"]
fn emitted_c_compiles_for_aarch64() {
    let toolchain = Toolchain { compiler: CROSS_COMPILER.into(), level: "1".into(), sanitizers: None };
    for name in ["core_block_exits", "core_stack", "language_widths", "language_libc", "meaning_mutex_kinds"]
    {
        let scratch = Scratch::new();
        let source = Program::folder().join(name).with_extension("c");
        toolchain.alcc(&scratch).arg(source).args(["-c", "-o", "object.o"]).succeed();
        let symbols = scratch.tool("aarch64-linux-gnu-nm").arg("object.o").succeed().stdout;
        assert!(symbols.contains("__al_load_slowly"), "{name} has no instrumented clone:\n{symbols}");
    }
}
