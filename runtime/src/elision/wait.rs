//! Waiting for a real lock: spinning with back-off, and then blocking as the program would.

use super::{RealLock, Shadow};
use crate::os;
use crate::policy::Mode;
use crate::sync::Relaxed;
use crate::thread::Thread;

/// A thread blocks once it has seen no region start for this long, and after the second at the latest.
const SPIN: u64 = 25_000;
const LONGEST_SPIN: u64 = 250_000;
/// A slow group has most likely lost a member's core. A thread that blocked on it could not join
/// the next one, so for this long it yields instead.
const LONGEST_YIELD: u64 = 4_000_000;
/// The time between looks at a mutex doubles from the first to the last. Each look costs the
/// holder a cache miss.
const FIRST_GAP: u64 = 400;
const LAST_GAP: u64 = 8_000;
/// Threads that enter regions back to back get more done by taking turns of this length.
const TURN: u64 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Got {
    /// The thread itself holds the real lock.
    Held,
    Joined,
    /// The lock reports an error.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Claim {
    pub shadow: &'static Shadow,
    pub lock: RealLock,
    /// Whether a place in the group will do.
    pub attempting: bool,
}

impl Claim {
    #[inline]
    pub fn try_once(self) -> Option<Got> {
        // Relaxed: only decides who goes first.
        if self.attempting && self.shadow.raw_spinners.load(Relaxed) != 0 {
            None
        } else if self.attempting && self.shadow.group.join(self.lock) {
            Some(Got::Joined)
        } else {
            self.lock.try_take().then_some(Got::Held)
        }
    }

    /// Also gives the time that it took.
    #[cold]
    pub fn wait(self, thread: &Thread) -> (Got, u64) {
        let start = os::now();
        // Relaxed: only a measurement.
        self.shadow.waiters.fetch_add(1, Relaxed);
        let got = if self.shadow.lock.word().mode() == Mode::Mutex || !self.shadow.group.is_for(self.lock) {
            let first_gap = if thread.tenure.is_hasty(thread, start) { TURN } else { FIRST_GAP };
            self.spin(thread, start, first_gap)
        } else if self.attempting {
            self.spin(thread, start, 0)
        } else {
            self.shadow.raw_spinners.fetch_add(1, Relaxed);
            let got = self.spin(thread, start, 0);
            self.shadow.raw_spinners.fetch_sub(1, Relaxed);
            got
        };
        let got = got.unwrap_or_else(|| if self.lock.take() { Got::Held } else { Got::Nothing });
        self.shadow.waiters.fetch_sub(1, Relaxed);
        let end = os::now();
        thread.tenure.renew(thread, end);
        (got, (end - start).max(1))
    }

    fn spin(self, thread: &Thread, start: u64, mut gap: u64) -> Option<Got> {
        let patience = thread.process().spin_time(SPIN);
        let (mut now, mut moved_at, mut count) = (start, start, self.shadow.lock.count());
        loop {
            if now - moved_at >= patience || now - start >= LONGEST_SPIN {
                if now - start >= LONGEST_YIELD || !self.shadow.group.holds(self.lock) {
                    return None;
                }
                os::yield_core();
            }
            let next_look = now + gap;
            now = os::pause();
            while now < next_look {
                now = os::pause();
            }
            if let Some(got) = self.try_once() {
                return Some(got);
            }
            if core::mem::replace(&mut count, self.shadow.lock.count()) != count {
                moved_at = now;
            }
            gap = (2 * gap).min(LAST_GAP);
        }
    }
}
