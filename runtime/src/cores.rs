//! How many of the process's threads can run at once. Every atomic here is relaxed: it is only a number.

use crate::os;
use crate::sync::{AtomicU32, AtomicU64, Relaxed};

pub struct Cores {
    /// The bits in `allowed`.
    count: AtomicU32,
    /// 0 until first needed.
    quota: AtomicU32,
    /// The union of the threads' affinities, since a program may bind each thread to a core of its own.
    allowed: [AtomicU64; 64],
}

impl Cores {
    pub fn include_this_thread(&self) {
        for (known, own) in self.allowed.iter().zip(os::allowed_cores()) {
            if own != 0 && own & !known.load(Relaxed) != 0 {
                self.count.fetch_add((own & !known.fetch_or(own, Relaxed)).count_ones(), Relaxed);
            }
        }
    }

    pub fn usable(&self) -> u32 {
        if self.quota.load(Relaxed) == 0 {
            self.quota.store(os::core_quota().map_or(u32::MAX, |quota| quota.max(1)), Relaxed);
        }
        self.count.load(Relaxed).min(self.quota.load(Relaxed)).max(1)
    }
}
