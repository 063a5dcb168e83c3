//! Random functions that lock and unlock in the midst of any control flow, and of shadowed names,
//! compute the same with `-fal-elide-pthread` as without. `SEED` picks other functions.

use alcc_tests::{Configuration, Scratch};
use fastrand::Rng;
use std::env;

const FUNCTIONS: usize = 40;
const NAMES: [&str; 4] = ["a", "b", "c", "d"];

const OPENING: &str = "#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static unsigned a = 1, b = 2, c = 3, d = 4, hash;
static void take(pthread_mutex_t *p) { if (pthread_mutex_lock(p)) abort(); }
static int drop(pthread_mutex_t *p) { return pthread_mutex_unlock(p); }
static unsigned mix(unsigned value) { return (hash = hash * 1000003 + value + 1) >> 9; }
";
const LOCKS: [&str; 6] = [
    "pthread_mutex_lock(&m);",
    "take(&m);",
    "steps++, take(&m);",
    "if (1) pthread_mutex_lock(&m);",
    "if (pthread_mutex_lock(&m) != 0) return 9;",
    "do { int error = pthread_mutex_lock(&m); if (error) abort(); } while (0);",
];
const UNLOCKS: [&str; 6] = [
    "pthread_mutex_unlock(&m);",
    "drop(&m);",
    "steps = steps * 3 + 1, drop(&m);",
    "if (1) pthread_mutex_unlock(&m);",
    "if (drop(&m)) abort();",
    "{ int error = drop(&m); mix(error); }",
];

/// Whether the mutex is held where each jump leads.
#[derive(Clone, Copy)]
struct Targets {
    breaks: Option<bool>,
    continues: Option<bool>,
    out: bool,
}

struct Generator(Rng);

impl Generator {
    fn pick<const COUNT: usize>(&mut self, choices: [&'static str; COUNT]) -> &'static str {
        choices[self.0.usize(..COUNT)]
    }

    fn change(&mut self, is_held: bool, wanted: bool) -> &'static str {
        if is_held == wanted { "" } else { self.pick(if wanted { LOCKS } else { UNLOCKS }) }
    }

    /// A block that is entered and left in these states.
    fn block(&mut self, mut is_held: bool, at_end: bool, targets: Targets, depth: u32) -> String {
        let (mut text, mut undeclared) = (String::from("{\n"), NAMES.to_vec());
        for _ in 0..self.0.u32(1..7) {
            if self.0.u32(..4) == 0 && !undeclared.is_empty() {
                let name = undeclared.swap_remove(self.0.usize(..undeclared.len()));
                let qualifier = self.pick(["", "", "const ", "register "]);
                text += &format!("{qualifier}unsigned {name} = mix(0);\n");
            } else {
                text += &self.statement(&mut is_held, targets, depth);
                text += "\n";
            }
        }
        text + self.change(is_held, at_end) + "}"
    }

    fn statement(&mut self, is_held: &mut bool, targets: Targets, depth: u32) -> String {
        let (before, after, name) = (*is_held, self.0.bool(), self.pick(NAMES));
        let choice = self.0.u32(..if depth == 0 { 8 } else { 12 });
        let mut block = |at_end, targets| self.block(before, at_end, targets, depth.saturating_sub(1));
        let in_loop = Targets { breaks: Some(before), continues: Some(before), ..targets };
        let in_switch = Targets { breaks: Some(after), ..targets };
        let (text, now_held) = match choice {
            0..=2 => (self.change(before, !before).into(), !before),
            3..=4 => (format!("mix({name});"), before),
            5 => (format!("if (mix({name}) % 16 == 0) fflush(stdout);"), before),
            6..=7 => {
                let jumps = [
                    ("break", targets.breaks),
                    ("continue", targets.continues),
                    ("goto out", Some(targets.out)),
                ];
                let (jump, state) = jumps[self.0.usize(..3)];
                let (jump, state) =
                    state.map_or((format!("return {name}"), false), |state| (jump.into(), state));
                (format!("if (mix(1) % 4 == 0) {{ {} {jump}; }}", self.change(before, state)), before)
            }
            8 => (
                format!("if (mix({name}) % 2) {} else {}", block(after, targets), block(after, targets)),
                after,
            ),
            9 => (format!("for (int i = 0; i < 2; i++) {}", block(before, in_loop)), before),
            10 => (format!("do {} while (mix({name}) % 3 == 0);", block(before, in_loop)), before),
            _ => {
                let [first, second, last] = [before, after, after].map(|at_end| block(at_end, in_switch));
                (
                    format!(
                        "switch (mix({name}) % 3) {{ case 0: {first} case 1: {second} break; default: {last} }}"
                    ),
                    after,
                )
            }
        };
        *is_held = now_held;
        text
    }

    fn program(&mut self) -> String {
        let (mut text, mut calls) = (String::from(OPENING), String::new());
        for number in 0..FUNCTIONS {
            let out = self.0.bool();
            let body = self.block(false, out, Targets { breaks: None, continues: None, out }, 3);
            text += &format!(
                "static int f{number}(unsigned a) {{ unsigned steps = 0; {body}\nout: mix(a + steps); {} return 0; }}\n",
                self.change(out, false)
            );
            calls += &format!("mix(f{number}(i)); if (pthread_mutex_trylock(&m) || drop(&m)) abort();\n");
        }
        text + &format!(
            "int main(void) {{ for (int i = 0; i < 200; i++) {{ {calls} printf(\"%u\\n\", hash); }} }}\n"
        )
    }
}

#[test]
fn random_regions_keep_their_meaning() {
    let seed = env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"));
    let scratch = Scratch::new();
    scratch.write("a.c", Generator(Rng::with_seed(seed)).program());
    scratch.tool("cc").args(["a.c", "-pthread", "-o", "plain"]).succeed();
    scratch.alcc().args(["a.c", "-fal-elide-pthread", "-o", "elided"]).succeed();
    let expected = scratch.program("plain").succeed().stdout;
    for configuration in
        [Configuration::STM, Configuration::READ, Configuration::STRESS, Configuration::ADAPTIVE]
    {
        let (outcome, statistics) = scratch.program("elided").measure(configuration);
        assert!(outcome.stdout == expected, "seed {seed}, {configuration}");
        if configuration == Configuration::STM {
            assert!(statistics.total("commits") > 2000, "{statistics}");
            assert!(
                !statistics.json.to_string().contains("does not unlock"),
                "a path was missed, with seed {seed}"
            );
        }
    }
}
