//! What all threads share. However many modules carry a copy of the runtime, they use one of these.

use crate::adapt::Records;
use crate::config::Config;
use crate::cores::Cores;
use crate::elision::Shadows;
use crate::queue::Queues;
use crate::registry::Registry;
use crate::roster::Roster;
use crate::slot;
use crate::stats::Statistics;
use crate::stm::Stripes;
use crate::sync::{AtomicU32, AtomicU64, Padded, Relaxed, SeqCst, fence};
use crate::thread::Thread;

/// Versions of commits.
pub struct Clock {
    pub latest: AtomicU64,
    /// The latest that releases several locks. A thread that gets the first of them knows of that
    /// commit without reading any of its writes, and may enter a section only to outlast it.
    /// Relaxed: that lock passes it on.
    pub gradual: AtomicU64,
}

/// All zero bytes are a process that has run no section.
pub struct Process {
    pub clock: Padded<Clock>,
    /// How many threads are in `fork`. No attempt starts meanwhile.
    pub forking: AtomicU32,
    /// Whether the kernel offered `membarrier` when the process started.
    pub has_barriers: bool,
    pub stripes: Stripes,
    pub records: Records,
    pub shadows: Shadows,
    pub registry: Registry,
    pub config: Config,
    pub cores: Cores,
    /// Until this time, threads are known to have been preempted inside attempts.
    pub crowded_until: Padded<AtomicU64>,
    pub queues: Queues,
    pub roster: Roster,
    pub statistics: Statistics,
}

impl Process {
    pub fn cores(&self) -> u32 {
        self.cores.usable()
    }

    /// How long a busy wait may be: on one core, it only delays what it waits for.
    pub fn spin_time(&self, wanted: u64) -> u64 {
        if self.cores() > 1 { wanted } else { 0 }
    }

    /// Waits until no other thread is in a transaction, so that the child gets no half-done commit.
    pub fn before_fork(&self, thread: &Thread) {
        // Relaxed, then the fence: pairs with the one in `slot::announce`.
        self.forking.fetch_add(1, Relaxed);
        fence(SeqCst);
        slot::drain_all(thread);
    }

    pub fn after_fork_in_parent(&self) {
        // Relaxed: publishes nothing.
        self.forking.fetch_sub(1, Relaxed);
    }

    /// Forgets the threads that the child does not have.
    pub fn after_fork_in_child(&self, thread: &Thread) {
        // Relaxed: there is one thread.
        self.forking.store(0, Relaxed);
        self.queues.reset();
        self.roster.keep_only(thread);
        self.records.forget_users();
        self.shadows.forget();
        self.statistics.restart();
    }
}
