//! Measures what alcc adds to a build. docs/compatibility.md has the figures.
//!
//! `build_speed [sqlite] [growth] [lua]` runs those parts, or all of them.

use alcc_benchmarks::machine;
use alcc_tests::{Package, Scratch, alcc_path};
use std::ffi::OsStr;
use std::fmt::Write;
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, mem};

type Part = (&'static str, fn(&Scratch));

const PARTS: [Part; 3] = [("sqlite", sqlite), ("growth", growth), ("lua", lua)];
const PAIRS: usize = 3;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// Of the largest process.
    megabytes: f64,
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps the child")]
fn cost(command: &mut Command) -> Cost {
    let start = Instant::now();
    let child = command.spawn().expect("the compiler starts");
    // SAFETY: all zero bytes are a valid `rusage`.
    let (mut status, mut usage) = (-1, unsafe { mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to locals, and the child is ours.
    unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) };
    assert_eq!(status, 0, "{command:?}");
    Cost { seconds: start.elapsed().as_secs_f64(), megabytes: usage.ru_maxrss as f64 / 1024.0 }
}

/// Runs the two turn about, and prints the pair with the median ratio of times.
fn compare(title: &str, ours: &mut Command, base: &mut Command) {
    let mut pairs: Vec<_> = (0..PAIRS).map(|_| (cost(ours), cost(base))).collect();
    let ratio = |(ours, base): &(Cost, Cost)| ours.seconds / base.seconds;
    pairs.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let median @ (ours, base) = &pairs[PAIRS / 2];
    let show = |cost: &Cost| format!("{:.2} s, {:.0} MB", cost.seconds, cost.megabytes);
    println!("{title}: {} against {}: {:.2}× the time", show(ours), show(base), ratio(median));
}

fn compiler(program: impl AsRef<OsStr>, flags: &[&str], scratch: &Scratch) -> Command {
    let mut command = Command::new(program);
    command.args(flags).current_dir(scratch.path()).env("ALCC_CC", "cc");
    command
}

/// `-w` leaves out the pass for warnings, which is the C compiler's own time.
fn translator(scratch: &Scratch) -> Command {
    compiler(alcc_path(), &["-w", "-fal-clone", "-fal-emit-c", "-o", "translated.i"], scratch)
}

fn sqlite(scratch: &Scratch) {
    let sources = Package::sqlite().sources();
    compare(
        "translating SQLite, against cc -O0 -c",
        translator(scratch).args(&sources),
        compiler("cc", &["-O0", "-c"], scratch).args(&sources),
    );
}

fn growth(scratch: &Scratch) {
    compare(
        "translating 20,000 functions, against 2,000",
        translator(scratch).arg(scratch.write("large.c", chain_of_functions(20_000))),
        translator(scratch).arg(scratch.write("small.c", chain_of_functions(2_000))),
    );
}

/// Each function has a type and a variable of its own, and calls the one before. Every tenth is a section.
fn chain_of_functions(count: usize) -> String {
    let mut text = "#include <adaptive_lock.h>\nal_t lock;\nlong f0(long n) { return n; }\n".to_owned();
    for index in 1..count {
        let section = if index % 10 == 0 { "atomic (lock)" } else { "" };
        let body = format!("for (t{index} *p = &v{index}; p; p = p->next) p->sum += f{}(n--);", index - 1);
        writeln!(text, "typedef struct s{index} {{ struct s{index} *next; long sum; }} t{index};")
            .and_then(|()| writeln!(text, "static t{index} v{index};"))
            .and_then(|()| writeln!(text, "long f{index}(long n) {{ {section} {{ {body} }} return n; }}"))
            .expect("a string has room");
    }
    text
}

/// Each file is a pair of its own.
fn lua(scratch: &Scratch) {
    let lua = Package::lua();
    let (mut ours, mut base) = (0.0, 0.0);
    for source in lua.sources() {
        let seconds = |program: &OsStr| {
            cost(compiler(program, &["-O2", "-c"], scratch).args(lua.flags).arg(&source)).seconds
        };
        ours += seconds(alcc_path().as_ref());
        base += seconds("cc".as_ref());
    }
    println!(
        "building Lua at -O2, against cc: {ours:.2} s against {base:.2} s: {:.2}× the time",
        ours / base
    );
}

fn main() -> ExitCode {
    let chosen: Vec<_> = env::args().skip(1).collect();
    if !chosen.iter().all(|name| PARTS.iter().any(|part| part.0 == name)) {
        eprintln!("usage: build_speed [sqlite] [growth] [lua]");
        return ExitCode::from(2);
    }
    println!("{}", machine::describe());
    for (name, measure) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|wanted| wanted == name) {
            measure(&Scratch::new());
        }
    }
    ExitCode::SUCCESS
}
