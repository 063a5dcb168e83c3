//! Writes a random program that is right under mutexes: each cell has one lock, and locks are taken
//! in ascending order. `support.h` has the parts that do not vary.

use fastrand::Rng;

const FORMS: [&str; 7] = ["NARROW", "BITS", "MIRRORED", "COPIED", "TEXT", "REPLACED", "HANDED_OVER"];
const OPERATIONS: usize = 8;
const DEEPEST: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Taking {
    Block,
    Call,
    Try,
}

#[derive(Clone, Copy)]
struct Hold {
    lock: usize,
    taking: Taking,
    reentered: bool,
}

struct Generator {
    random: Rng,
    /// For each lock, whether it is a `pthread_mutex_t`.
    plain: Vec<bool>,
    /// Cell `i` is guarded by lock `i % plain.len()`.
    forms: Vec<&'static str>,
    /// Out of 100 accesses, in the current operation.
    writes: u32,
    holds: Vec<Hold>,
    text: String,
    indent: usize,
}

/// The same seed gives the same program.
pub fn generate(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let plain: Vec<_> = (0..random.usize(2..=5)).map(|lock| lock > 0 && random.u32(..5) == 0).collect();
    let forms = (0..plain.len() * random.usize(1..=6)).map(|_| FORMS[random.usize(..FORMS.len())]).collect();
    let mut generator =
        Generator { random, plain, forms, writes: 0, holds: vec![], text: String::new(), indent: 0 };
    generator.program();
    generator.text
}

impl Generator {
    fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        self.indent -= usize::from(line.starts_with('}'));
        self.text += &format!("{:1$}{line}\n", "", 4 * self.indent);
        self.indent += usize::from(line.ends_with('{'));
    }

    fn percent(&mut self, chance: u32) -> bool {
        self.random.u32(..100) < chance
    }

    /// A C condition that holds in one run of the operation out of `odds`.
    fn one_in(&mut self, odds: u32) -> String {
        format!("(dice >> {}) % {odds} == 0", self.random.u32(..10))
    }

    fn program(&mut self) {
        let (locks, cells, workers) = (self.plain.len(), self.forms.len(), self.random.usize(2..=5));
        self.line(format!("enum {{ LOCKS = {locks}, CELLS = {cells}, WORKERS = {workers} }};"));
        self.line("#include \"support.h\"\n");
        self.line(format!("static const enum form forms[CELLS] = {{ {} }};\n", self.forms.join(", ")));
        for number in 0..OPERATIONS {
            self.operation(number);
        }
        self.line("static int operate(unsigned choice, unsigned dice) {");
        if self.percent(30) {
            self.line("if (choice / 8 % 64 == 0) repin(dice / 4 % LOCKS, dice);");
        }
        let names: Vec<_> = (0..OPERATIONS).map(|number| format!("operation_{number}")).collect();
        self.line(format!("static int (*const operations[])(unsigned) = {{ {} }};", names.join(", ")));
        self.line(format!("return operations[choice % {OPERATIONS}](dice);"));
        self.line("}");
    }

    fn operation(&mut self, number: usize) {
        self.writes = [0, 0, 20, 50, 90][self.random.usize(..5)];
        self.line(format!("static int operation_{number}(unsigned dice __attribute__((unused))) {{"));
        self.line("int expected = 0;");
        self.line("struct parcel parcel = prepare();");
        // The first is on an adaptive lock, so that every program has transactions to commit.
        let lock = if number == 0 { 0 } else { self.random.usize(..self.plain.len()) };
        self.hold(lock, number == 0);
        self.line("done: __attribute__((unused));");
        self.line("consume(parcel);");
        self.line("return expected;");
        self.line("}\n");
    }

    fn hold(&mut self, lock: usize, as_block: bool) {
        let taking = match self.random.u32(..10) {
            _ if as_block => Taking::Block,
            0 => Taking::Try,
            1 => Taking::Call,
            _ if self.plain[lock] => Taking::Call,
            _ => Taking::Block,
        };
        let (family, object) = if self.plain[lock] { ("pthread_mutex", "mutexes") } else { ("al", "locks") };
        let object = format!("&{object}[{lock}]");
        let hold = Hold { lock, taking, reentered: self.holds.iter().any(|hold| hold.lock == lock) };
        let mark = format!("mark_{}", self.text.len());
        match taking {
            Taking::Block => {
                self.line(format!("size_t {mark} = log_length();"));
                self.line(format!("atomic ({object}) {{"));
                self.line(format!("rewind_log({mark});"));
            }
            Taking::Call => {
                self.line("{");
                self.line(format!("{family}_lock({object});"));
            }
            Taking::Try => self.line(format!("if ({family}_trylock({object}) == 0) {{")),
        }
        self.record("acquire", hold);
        self.holds.push(hold);
        self.statements();
        self.holds.pop();
        self.record("release", hold);
        if taking != Taking::Block {
            self.line(format!("{family}_unlock({object});"));
        }
        self.line("}");
    }

    fn record(&mut self, kind: &str, hold: Hold) {
        if !hold.reentered {
            self.line(format!("record(\"{kind}\", {}, 0, 0);", hold.lock));
        }
    }

    fn statements(&mut self) {
        for _ in 0..self.random.usize(1..=4) {
            let may_nest = self.indent <= DEEPEST;
            match self.random.u32(..100) {
                0..22 if may_nest => self.nested_hold(),
                22..30 if may_nest => self.branch(),
                30..34 => self.early_exit(),
                34..42 => self.effect(),
                42..48 => {
                    let condition = self.one_in(16);
                    self.line(format!("if ({condition}) dawdle();"));
                }
                _ => self.access(),
            }
        }
    }

    fn nested_hold(&mut self) {
        let highest = self.holds.iter().map(|hold| hold.lock).max();
        let is_held = |lock| self.holds.iter().any(|hold| hold.lock == lock);
        let may_take = |&lock: &usize| Some(lock) > highest || (is_held(lock) && !self.plain[lock]);
        let allowed: Vec<_> = (0..self.plain.len()).filter(may_take).collect();
        match self.random.choice(allowed) {
            Some(lock) => self.hold(lock, false),
            None => self.access(),
        }
    }

    /// A cell whose lock is held.
    fn cell(&mut self) -> (usize, &'static str) {
        let locks = self.plain.len();
        let lock = self.holds[self.random.usize(..self.holds.len())].lock;
        let cell = lock + locks * self.random.usize(..self.forms.len() / locks);
        (cell, self.forms[cell])
    }

    fn access(&mut self) {
        let (cell, form) = self.cell();
        let line = if !self.percent(self.writes) {
            format!("read_cell({cell}, {form});")
        } else if form == "HANDED_OVER" && self.percent(60) {
            format!("parcel = trade({cell}, parcel);")
        } else if self.percent(25) {
            format!("write_indirectly({cell}, {form});")
        } else {
            format!("write_cell({cell}, {form});")
        };
        self.line(line);
    }

    fn branch(&mut self) {
        let (cell, form) = self.cell();
        self.line(format!("if ((read_cell({cell}, {form}) + dice) % 3 == 0) {{"));
        self.statements();
        self.line("}");
    }

    fn early_exit(&mut self) {
        let condition = self.one_in(4);
        if self.holds.iter().all(|hold| hold.taking == Taking::Block) {
            self.line(format!("if ({condition}) {{"));
            for hold in self.holds.clone() {
                self.record("release", hold);
            }
            self.line("goto done;");
            self.line("}");
        }
    }

    fn effect(&mut self) {
        let (odds, call) = if self.random.bool() {
            (32, "take_effect(NULL)")
        } else {
            (2, "al_on_commit(take_effect, NULL)")
        };
        let condition = self.one_in(odds);
        self.line(format!("if ({condition}) {call}, expected++;"));
    }
}
