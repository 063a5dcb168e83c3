//! `al_t`, as a re-entrant mutex that can be opened to attempts.

mod label;
mod lease;
mod lookout;
mod tenure;
mod wait;
mod word;

pub use label::Label;
pub use lease::Lessee;
pub use lookout::Lookout;
pub use tenure::Tenure;
pub use word::Word;

use crate::os::{self, Lossy};
use crate::policy::Mode;
use crate::slot;
use crate::sync::{AcqRel, Acquire, AtomicU32, AtomicU64, Relaxed, Release};
use crate::thread::Thread;
use crate::watch;

/// How long `al_trylock` spins for readers to leave.
const READER_PATIENCE: u64 = 30_000;

/// All zero bytes are a free lock in mutex mode.
#[repr(C)]
pub struct Lock {
    word: AtomicU32,
    /// Sections entered under the mutex; while the lock is re-entered, the holds beyond the first.
    /// Only the holder writes it and others read it as a hint, so it is always relaxed.
    count: AtomicU32,
    label: AtomicU64,
}

/// A time, and a lock's count of sections then.
#[derive(Clone, Copy)]
pub struct Mark {
    pub time: u64,
    pub count: u32,
}

/// What a thread that waits for a lock will settle for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Alone,
    /// Alone, or a chance to attempt.
    Either,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Got {
    Held,
    /// The lock was open in this mode a moment ago.
    Open(Mode),
}

impl Lock {
    #[inline]
    pub fn address(&self) -> usize {
        core::ptr::from_ref(self) as usize
    }

    #[inline]
    pub fn word(&self) -> Word {
        // Acquire: an attempt that finds the lock open sees the last holder's writes.
        Word(self.word.load(Acquire))
    }

    #[inline]
    pub fn label(&self) -> Label {
        // Acquire: pairs with `relabel`.
        Label(self.label.load(Acquire))
    }

    /// Gives the old label.
    pub fn relabel(&self, change: impl Fn(Label) -> Label) -> Label {
        // AcqRel: a label may point to a group that has just been made.
        let (Ok(old) | Err(old)) =
            self.label.fetch_update(AcqRel, Acquire, |label| Some(change(Label(label)).0));
        Label(old)
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.count.load(Relaxed)
    }

    pub fn mark(&self, now: u64) -> Mark {
        Mark { time: now, count: self.count() }
    }

    /// By the holder, on entering a section with its first hold.
    #[inline]
    pub fn count_entry(&self, thread: &Thread) {
        self.count.store(self.count().wrapping_add(1), Relaxed);
        thread.count_entry();
    }

    #[inline]
    pub fn is_held_by(&self, thread: &Thread) -> bool {
        let word = self.word();
        word.owner() == thread.owner.get().owner() && (!word.is_leased() || thread.section.is_on(self))
    }

    fn owner(&self, thread: &Thread, seen: Word) -> Option<&'static Thread> {
        let owner = thread.process().roster.thread(seen.owner()?);
        // Its name is then no better than its word.
        let mistake = "is not initialised, or has been overwritten";
        Some(owner.unwrap_or_else(|| os::die(format_args!("the lock at {:#x} {mistake}", self.address()))))
    }

    /// Who held the lock a moment ago.
    pub fn holder(&self, thread: &Thread) -> Option<&'static Thread> {
        let word = self.word();
        self.owner(thread, word).filter(|owner| !word.is_leased() || owner.section.is_on(self))
    }

    /// Takes a lock that was `seen` without an owner. It may still have attempts.
    #[inline]
    fn seize(&self, thread: &Thread, seen: Word) -> bool {
        let held = thread.owner.get().with_mode(seen.mode());
        // Acquire: pairs with the last holder's release.
        self.word.compare_exchange(seen.0, held.0, Acquire, Relaxed).is_ok()
    }

    /// Takes a lock that this thread does not hold. Gives the time that it waited.
    #[inline]
    pub fn acquire(&self, thread: &'static Thread) -> u64 {
        self.obtain(thread, Want::Alone).1
    }

    /// As `acquire`, but the lock may be found open.
    #[inline]
    pub fn obtain(&self, thread: &'static Thread, want: Want) -> (Got, u64) {
        let (got, waited) = match self.try_once(thread, want, self.word_after_own_lease(thread), false) {
            Some(got) => (got, 0),
            None => wait::contend(self, thread, want),
        };
        if got == Got::Held {
            self.drain(thread);
        }
        (got, waited)
    }

    #[inline]
    fn word_after_own_lease(&self, thread: &Thread) -> Word {
        let word = self.word();
        if !word.is_leased() || word.owner() != thread.owner.get().owner() {
            return word;
        }
        self.end_lease(thread, word);
        self.word()
    }

    #[inline]
    fn try_once(&self, thread: &Thread, want: Want, seen: Word, first_in_queue: bool) -> Option<Got> {
        if seen.is_resting() && seen.mode() != Mode::Mutex && want == Want::Either {
            return Some(Got::Open(seen.mode()));
        }
        let available = seen.is_resting() || first_in_queue && seen.owner().is_none();
        (available && self.seize(thread, seen)).then_some(Got::Held)
    }

    #[inline]
    fn drain(&self, thread: &Thread) {
        if self.word().mode() != Mode::Mutex {
            slot::drain(thread, self.address());
        }
    }

    /// Fails only if another thread is in a section or holds the lock. It waits for transactions,
    /// which end by themselves and may have taken effect already. A reader may run for ever.
    pub fn try_acquire(&self, thread: &Thread) -> bool {
        loop {
            let seen = self.word();
            if seen.owner().is_some() {
                if !seen.is_leased() || !self.end_lease(thread, seen) {
                    return false;
                }
            } else if self.seize(thread, seen) {
                if seen.mode() == Mode::Read {
                    return self
                        .drain_or_release(thread, os::now() + thread.process().spin_time(READER_PATIENCE));
                }
                self.drain(thread);
                return true;
            }
        }
    }

    /// For a transaction, which must never sleep: gives up after spinning for about `patience`.
    pub fn acquire_briefly(&self, thread: &Thread, patience: u64) -> bool {
        let mut deadline = None;
        let mut deadline = || *deadline.get_or_insert_with(|| os::now() + patience);
        while self.try_once(thread, Want::Alone, self.word(), false).is_none() {
            let seen = self.word();
            let is_freed = seen.is_leased() && self.end_lease(thread, seen);
            if !is_freed && os::pause() >= deadline() {
                return false;
            }
        }
        self.word().mode() == Mode::Mutex || self.drain_or_release(thread, deadline())
    }

    fn drain_or_release(&self, thread: &Thread, deadline: u64) -> bool {
        let drained = slot::try_drain(thread, self.address(), deadline);
        if !drained {
            self.release_all(thread);
        }
        drained
    }

    /// Asks the holder to reserve the lock for the first in the queue. False if it is not as `seen`.
    pub fn ask_for_hand_over(&self, seen: Word) -> bool {
        // Relaxed: only advice.
        seen.owner().is_some()
            && self.word.compare_exchange(seen.0, seen.with_hand_over().0, Relaxed, Relaxed).is_ok()
    }

    /// By a holder that has drained the lock. It opens when it is released.
    pub fn set_mode(&self, mode: Mode) {
        self.restate(self.word().with_mode(mode));
    }

    /// By the holder, whose hold is an ordinary one from here on.
    fn restate(&self, word: Word) {
        // Relaxed: the lock stays held, so nothing is published.
        self.word.store(word.without_lease().0, Relaxed);
    }

    /// For the holder.
    #[inline]
    pub fn holds(&self) -> u32 {
        if self.word().is_reentered() { self.count() + 1 } else { 1 }
    }

    /// By the holder. No holds at all release the lock.
    #[inline]
    pub fn set_holds(&self, thread: &Thread, holds: u32) {
        let word = self.word();
        if word.is_reentered() || holds > 1 {
            self.set_extra_holds(thread, word, holds.saturating_sub(1));
        }
        if holds == 0 {
            // Release: publishes the section. The lock may be freed from here on.
            let address = self.address();
            self.word.store(word.released().0, Release);
            watch::released(thread, address);
        }
    }

    /// The count of entries makes way for the count of holds. Only a lock with a record needs it back.
    fn set_extra_holds(&self, thread: &Thread, word: Word, extra: u32) {
        let shelf = thread.process().records.find(self).map(|record| &record.shelved_count);
        // Relaxed: only holders touch the shelf, and what is on it is only a measurement.
        if let (Some(shelf), false) = (shelf, word.is_reentered()) {
            shelf.store(self.count(), Relaxed);
        }
        let count = if extra > 0 { extra } else { shelf.map_or(0, |shelf| shelf.load(Relaxed)) };
        self.count.store(count, Relaxed);
        self.restate(word.with_reentered(extra > 0));
    }

    #[inline]
    pub fn release_all(&self, thread: &Thread) {
        self.set_holds(thread, 0);
    }

    /// Ends the program unless this thread holds the lock.
    #[inline]
    pub fn expect_held(&self, thread: &Thread, action: &str) {
        if !self.is_held_by(thread) {
            let mistake = match self.holder(thread) {
                Some(_) => "this thread does not hold it; another does",
                None => "this thread does not hold it",
            };
            self.misuse(action, mistake);
        }
    }

    #[inline]
    pub fn release_once(&self, thread: &Thread, action: &str) {
        self.expect_held(thread, action);
        self.set_holds(thread, self.holds() - 1);
    }

    #[cold]
    pub fn misuse(&self, action: &str, mistake: &str) -> ! {
        match self.label().name() {
            Some(name) => os::die(format_args!("{action} lock \"{}\": {mistake}", Lossy(name))),
            None => os::die(format_args!("{action} the lock at {:#x}: {mistake}", self.address())),
        }
    }
}
