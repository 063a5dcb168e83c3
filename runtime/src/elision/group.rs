//! The threads whose attempts hold one real lock together.
//!
//! | Members | `CLOSED` | State |
//! |---|---|---|
//! | none | no | Empty. A thread that holds the real lock may found a group with it. |
//! | some | no | The group holds the real lock, and admits others. |
//! | some | yes | It admits nobody. The last member out releases the lock, or keeps it to run raw. |
//!
//! The word also has the way in which the lock is held, the members that are not in read regions,
//! and a count of admissions, which tells one group from the next.

use super::{Kind, RealLock};
use crate::sync::{AcqRel, Acquire, AtomicU64, AtomicUsize, Relaxed, Release};

const MEMBER: u64 = 1;
const WRITER: u64 = 1 << 8;
const CLOSED: u64 = 1 << 16;
const KIND_SHIFT: u32 = 17;
const ADMISSION: u64 = 1 << 19;
/// A group closes after at most so many admissions, since `trylock` leaves no sign of waiting.
const MOST_ADMISSIONS: u64 = 128;

#[derive(Clone, Copy)]
struct State(u64);

impl State {
    fn members(self) -> u8 {
        self.0 as u8
    }

    fn writers(self) -> u8 {
        (self.0 / WRITER) as u8
    }

    fn is_closed(self) -> bool {
        self.0 & CLOSED != 0
    }

    fn held_as(self) -> Kind {
        Kind::from_bits(self.0 >> KIND_SHIFT)
    }

    fn admissions(self) -> u64 {
        self.0 / ADMISSION
    }

    fn emptied(self) -> Self {
        Self(self.admissions() * ADMISSION)
    }

    /// Read regions that have outlasted every write region keep out readers for no reason.
    fn is_overheld(self) -> bool {
        self.held_as() == Kind::Write && self.writers() == 0
    }

    fn with(self, kind: Kind) -> Self {
        let next = Self(self.0.wrapping_add(ADMISSION + weight(kind)));
        Self(next.0 | if next.admissions().is_multiple_of(MOST_ADMISSIONS) { CLOSED } else { 0 })
    }

    fn without(self, kind: Kind) -> Self {
        let next = Self(self.0 - weight(kind));
        match next.members() {
            0 => next.emptied(),
            _ => Self(next.0 | if next.is_overheld() { CLOSED } else { 0 }),
        }
    }
}

fn weight(kind: Kind) -> u64 {
    if kind == Kind::Read { MEMBER } else { MEMBER + WRITER }
}

pub struct Group {
    state: AtomicU64,
    /// The real lock's address. It changes only while the group is empty, and between two values of
    /// `state`, so it is relaxed.
    key: AtomicUsize,
}

impl Group {
    fn state(&self) -> State {
        // Acquire: the key is seen as of this state.
        State(self.state.load(Acquire))
    }

    fn change(&self, from: State, to: State) -> bool {
        // AcqRel: passes the real lock's acquisition on to each member, and each member's writes to its release.
        self.state.compare_exchange(from.0, to.0, AcqRel, Relaxed).is_ok()
    }

    pub fn is_for(&self, lock: RealLock) -> bool {
        self.key.load(Relaxed) == lock.address
    }

    pub fn holds(&self, lock: RealLock) -> bool {
        self.state().members() != 0 && self.is_for(lock)
    }

    pub fn admissions(&self) -> u64 {
        self.state().admissions()
    }

    /// Makes an empty group that of another lock.
    pub fn reassign(&self, lock: RealLock) -> bool {
        let state = self.state();
        if state.members() != 0 || !self.change(state, State(state.0 + MEMBER + CLOSED)) {
            return false;
        }
        self.key.store(lock.address, Relaxed);
        // Release: publishes the key.
        self.state.store(state.0.wrapping_add(ADMISSION), Release);
        true
    }

    /// By a thread that holds the real lock, which on success is the group's.
    pub fn found(&self, lock: RealLock) -> bool {
        if !self.is_for(lock) && !self.reassign(lock) {
            return false;
        }
        let state = self.state();
        let founded = State(state.0 | (lock.kind as u64) << KIND_SHIFT).with(lock.kind);
        let is_founded = state.members() == 0 && self.is_for(lock) && self.change(state, founded);
        if is_founded {
            lock.disown();
        }
        is_founded
    }

    pub fn join(&self, lock: RealLock) -> bool {
        loop {
            let state = self.state();
            if state.members() == 0 || state.is_closed() || !self.is_for(lock) {
                return false;
            }
            let fits = state.held_as() == lock.kind || state.held_as() == Kind::Write;
            let is_admitted = fits && !lock.held_as(state.held_as()).is_awaited();
            if self.change(state, if is_admitted { state.with(lock.kind) } else { State(state.0 | CLOSED) }) {
                return is_admitted;
            }
        }
    }

    /// By a member.
    pub fn close(&self) {
        // Relaxed: whoever must find it closed is ordered after this by something else.
        self.state.fetch_or(CLOSED, Relaxed);
    }

    /// The last member out gets the real lock, which is disowned, and perhaps held in another way.
    pub fn leave<T>(&self, lock: RealLock, take_over: impl FnOnce(RealLock) -> T) -> Option<T> {
        loop {
            let state = self.state();
            let held = lock.held_as(state.held_as());
            if state.members() == 1 && state.is_overheld() {
                // Earlier members wait for the write lock's release, so the group outlasts it.
                let result = take_over(held);
                // Release: they see the lock free. The group is closed, so nobody else changes the state.
                self.state.store(state.emptied().0, Release);
                return Some(result);
            }
            if self.change(state, state.without(lock.kind)) {
                return (state.members() == 1).then(|| take_over(held));
            }
        }
    }

    pub fn is_overheld(&self) -> bool {
        self.state().is_overheld()
    }
}
