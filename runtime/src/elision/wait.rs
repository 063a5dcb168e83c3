//! Waiting for a real lock: spinning with back-off, and then blocking as the program would.

use super::{Kind, RealLock, Shadow};
use crate::lock::Lookout;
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
/// Threads that enter regions back to back get more done by taking turns of this length.
const TURN: u64 = 200_000;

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
        let is_mutex = self.shadow.lock.word().mode() == Mode::Mutex || !self.shadow.group.is_for(self.lock);
        let mut lookout = Lookout::new(thread, &self.shadow.lock, is_mutex);
        let goes_before_attempts = !is_mutex && !self.attempting;
        // Relaxed: a measurement, and a hint.
        self.shadow.waiters.fetch_add(1, Relaxed);
        if goes_before_attempts {
            self.shadow.raw_spinners.fetch_add(1, Relaxed);
        }
        let got = self.spin(thread, &mut lookout, is_mutex);
        if goes_before_attempts {
            self.shadow.raw_spinners.fetch_sub(1, Relaxed);
        }
        let got = got.unwrap_or_else(|| if self.lock.take() { Got::Held } else { Got::Nothing });
        self.shadow.waiters.fetch_sub(1, Relaxed);
        (got, thread.tenure.end_wait(thread, os::now()))
    }

    fn spin(self, thread: &Thread, lookout: &mut Lookout, is_mutex: bool) -> Option<Got> {
        let patience = thread.process().spin_time(SPIN);
        loop {
            if lookout.stillness() >= patience || lookout.waited() >= LONGEST_SPIN {
                if lookout.waited() >= LONGEST_YIELD || !self.shadow.group.holds(self.lock) {
                    return None;
                }
                os::yield_core();
            }
            lookout.look_again();
            if !is_mutex {
                lookout.look_at_once();
            } else if lookout.waited() >= TURN {
                lookout.look_soon();
            } else if self.lock.kind != Kind::Read && lookout.sees_turn(self.lock.looks_free()) {
                continue;
            }
            if let Some(got) = self.try_once() {
                return Some(got);
            }
        }
    }
}
