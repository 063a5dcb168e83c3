//! What a lock gets done in each mode on a machine of any size, as a formula. Times are nanoseconds.

use alcc_runtime::policy::Mode;

// Measured on the machine that docs/performance.md names.
const LOCK: f64 = 8.0;
const READER: f64 = 25.0;
const TRANSACTION: f64 = 40.0;
const READ_BARRIER: f64 = 2.0;
const WRITE_BARRIER: f64 = 4.0;
/// Moving a cache line between two cores.
const MOVE: f64 = 80.0;
/// Looking at one more slot. Those misses overlap.
const SLOT: f64 = 8.0;

const MOST_ATTEMPTS: i32 = 10;

/// What a program's sections are like for a while.
#[derive(Clone, Copy)]
pub struct Phase {
    pub name: &'static str,
    /// The raw time of a section, and the time between two on one thread.
    pub inside: f64,
    pub outside: f64,
    pub reads: f64,
    /// The share of the sections that write, and the words that each of those writes.
    pub writers: f64,
    pub writes: f64,
    /// The chance that one section makes another fail, if they overlap.
    pub clash: f64,
    pub irrevocable: f64,
    pub most_threads: u32,
}

/// All but the first two are per section.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    /// Sections per nanosecond.
    pub rate: f64,
    pub contention: f64,
    pub conflicts: f64,
    pub alone: f64,
    pub irrevocable: f64,
    pub slowdown: f64,
    /// From the first attempt until the thread leaves.
    pub overlapped: f64,
}

impl Phase {
    pub fn flow(&self, mode: Mode, cores: u32) -> Flow {
        let threads = f64::from(cores.min(self.most_threads));
        match mode {
            Mode::Mutex => self.under_mutex(threads),
            Mode::Stm => self.as_transactions(threads),
            Mode::Read => self.as_readers(threads),
        }
    }

    /// From closing an open lock to having it alone.
    pub fn drain(&self, cores: u32) -> f64 {
        self.inside + scan(cores.min(self.most_threads).into())
    }

    fn under_mutex(&self, threads: f64) -> Flow {
        let cycle = LOCK + self.inside + self.outside;
        let interleaved = LOCK + self.inside + MOVE * (2.0 + self.writers);
        // Threads take turns or interleave, whichever gets more done.
        let rate = (threads / (interleaved + self.outside)).min(1.0 / interleaved).max(1.0 / cycle);
        Flow { rate, contention: 1.0 + (threads - rate * cycle).max(0.0), ..Flow::default() }
    }

    fn as_transactions(&self, threads: f64) -> Flow {
        let writes = self.writers * self.writes;
        let attempt = TRANSACTION + self.inside + self.reads * READ_BARRIER + writes * WRITE_BARRIER;
        let failure = 1.0 - (1.0 - self.clash).powf(threads - 1.0);
        let conflicts: f64 = (1..=MOST_ATTEMPTS).map(|count| failure.powi(count)).sum();
        let alone = (failure.powi(MOST_ATTEMPTS) + self.irrevocable).min(1.0);
        let quiescence =
            (self.writers * threads).min(1.0) * (scan(threads) + attempt * (1.0 - 1.0 / threads) / 2.0);
        let overlapped = attempt * (1.0 + conflicts) + quiescence;
        let rate = self.rate_while_open(threads, overlapped, alone).min(1.0 / (self.writers * MOVE));
        Flow {
            rate,
            contention: self.contention_while_open(threads, rate),
            conflicts,
            alone,
            irrevocable: self.irrevocable,
            slowdown: attempt / self.inside,
            overlapped,
        }
    }

    fn as_readers(&self, threads: f64) -> Flow {
        let alone = self.writers.max(self.irrevocable);
        let rate = self.rate_while_open(threads, READER + self.inside, alone);
        let contention = self.contention_while_open(threads, rate);
        Flow { rate, contention, alone, irrevocable: self.irrevocable, ..Flow::default() }
    }

    /// Amdahl's law: a section that takes the lock alone stops all the others.
    fn rate_while_open(&self, threads: f64, overlapped: f64, alone: f64) -> f64 {
        1.0 / ((overlapped + self.outside) / threads + alone * (2.0 * self.inside + 2.0 * scan(threads)))
    }

    fn contention_while_open(&self, threads: f64, rate: f64) -> f64 {
        1.0 + (threads - rate * self.outside) * (threads - 1.0) / threads
    }
}

/// Looking at every other thread's slot.
fn scan(threads: f64) -> f64 {
    if threads > 1.0 { MOVE + SLOT * (threads - 1.0) } else { 0.0 }
}
