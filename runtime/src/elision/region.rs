//! One execution of a region: choosing how it runs, and its place in the group.

use super::wait::{Claim, Got};
use super::{Kind, RealLock, Shadow};
use crate::config::Regime;
use crate::os;
use crate::policy::Mode;
use crate::section::{self, Run};
use crate::stm::Tx;
use crate::sync::Relaxed;
use crate::thread::Thread;

/// A wait for a group's last read regions spins this long, and then naps.
const SPIN: u64 = 30_000;

/// `struct region` in C, in the runner's frame.
#[repr(C)]
pub struct Region {
    /// Its lock is the shadow's.
    run: Run,
    seat: Seat,
    /// A thread stays in the group between attempts. So, as under a mutex, the lock is never found
    /// taken unless some region takes effect before it is free again. Only for an abort action of
    /// the program's does it leave.
    is_member: bool,
    /// Without an attempt: whether the thread now holds the real lock.
    is_held: bool,
}

/// A place in a group.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Seat {
    shadow: &'static Shadow,
    lock: RealLock,
}

/// Starts an attempt, and sets the clone to run; or gives `None`, normally with the real lock held.
#[inline]
pub fn begin(thread: &'static Thread, region: &mut Region) -> Option<&'static Tx> {
    let (config, Seat { shadow, lock }) = (&thread.process().config, region.seat);
    // Raw code runs during an attempt only in a pure function or the allocator.
    if config.thread_sanitizer || thread.attempt().is_some() {
        return None;
    }
    let run = &mut region.run;
    if run.attempts > 0 {
        region.is_member &= !core::mem::take(&mut run.has_undo);
        if !run.alone {
            section::back_off(thread, run.attempts);
        }
    } else if thread.in_section() {
        run.alone = true;
    } else {
        if thread.counting.get() != 0 {
            open_books(thread, run, shadow);
        }
        run.alone = config.regime == Regime::Adaptive && !shadow.group.is_for(lock);
        if !run.alone {
            section::reconsider(thread, run);
        }
    }
    loop {
        let mode = shadow.lock.word().mode();
        if region.run.alone || mode == Mode::Mutex || !section::can_attempt(thread, &mut region.run, mode) {
            region.is_held = region.take_alone(thread, mode);
            return None;
        }
        if !region.is_member && !region.enter_group(thread) {
            return None;
        }
        if let Some(tx) = section::attempt(thread, &mut region.run, mode) {
            thread.seat.set(Some(region.seat));
            return Some(tx);
        }
    }
}

#[cold]
fn open_books(thread: &Thread, run: &mut Run, shadow: &Shadow) {
    run.tally = thread.books.elided_tally(thread, run.site, shadow.lock.word().mode());
    let Some(tally) = run.tally else { return };
    // Relaxed: only measurements.
    if !shadow.is_counted.load(Relaxed) && !shadow.is_counted.swap(true, Relaxed) {
        tally.count_instance();
    }
    run.timed_from = tally.start_timing(thread, &shadow.lock);
    if run.timed_from != 0 {
        tally.count_waiters(shadow.waiters.load(Relaxed));
    }
}

impl Region {
    #[inline]
    fn acquire(&mut self, thread: &Thread, attempting: bool) -> (Got, u64) {
        let Seat { shadow, lock } = self.seat;
        let claim = Claim { shadow, lock, attempting };
        if let Some(got) = claim.try_once() {
            return (got, 0);
        }
        let (got, waited) = claim.wait(thread);
        self.run.tally.inspect(|tally| tally.count_wait(waited, &mut self.run.timed_from));
        (got, waited)
    }

    /// False if the region is to run raw after all.
    fn enter_group(&mut self, thread: &'static Thread) -> bool {
        let Seat { shadow, lock } = self.seat;
        section::share_core_when_due(thread);
        let (got, waited) = self.acquire(thread, true);
        thread.meters.of(shadow.lock.address()).inspect(|meter| meter.count_wait(waited));
        self.is_member = got == Got::Joined || got == Got::Held && shadow.group.found(lock);
        self.is_held = got == Got::Held && !self.is_member;
        if self.is_held {
            self.count_raw(thread);
        }
        self.is_member
    }

    #[inline]
    fn take_alone(&mut self, thread: &'static Thread, mode: Mode) -> bool {
        let Seat { shadow, lock } = self.seat;
        let (got, waited) = if self.is_member && self.seat.trade_in(thread) {
            (Got::Held, 0)
        } else {
            self.acquire(thread, false)
        };
        if got != Got::Held {
            return false;
        }
        if mode != Mode::Mutex && shadow.group.is_for(lock) {
            if let Some(meter) = thread.meters.of(shadow.lock.address()) {
                meter.count_alone();
                meter.count_wait(waited);
            }
        } else if waited > 0 {
            self.after_wait(thread, waited);
        }
        self.count_raw(thread);
        true
    }

    #[cold]
    fn after_wait(&self, thread: &'static Thread, waited: u64) {
        let Seat { shadow, lock } = self.seat;
        let (_, now) = thread.tenure.last_wait();
        if shadow.note_wait(lock, now, waited)
            && self.may_leave_mutex(thread)
            && let Some(advice) = thread.meters.count_wait(
                thread,
                &shadow.lock,
                shadow.lock.mark(now),
                now,
                shadow.unreported(now, waited),
            )
        {
            section::carry_out(thread, &self.run, Mode::Mutex, advice);
        }
    }

    #[inline]
    fn count_raw(&self, thread: &'static Thread) {
        let Seat { shadow, lock } = self.seat;
        if shadow.group.is_for(lock) {
            if shadow.is_round_due() {
                self.make_round(thread);
            }
            shadow.lock.count_entry(thread);
        }
        self.run.tally.inspect(|tally| tally.count_section(Mode::Mutex, 0));
    }

    /// The holder sees to the policy too, since the threads that wait may all be asleep.
    #[cold]
    fn make_round(&self, thread: &'static Thread) {
        let shadow = self.seat.shadow;
        let now = os::now();
        let waited = shadow.start_round(now);
        if !self.may_leave_mutex(thread) {
            return;
        }
        let advice = match thread.meters.of(shadow.lock.address()).filter(|meter| meter.has_record()) {
            _ if waited > 0 => {
                thread.meters.count_wait(thread, &shadow.lock, shadow.lock.mark(now), now, waited)
            }
            Some(meter) => meter.report(thread, &shadow.lock, Mode::Mutex),
            None => None,
        };
        advice.inspect(|&advice| section::carry_out(thread, &self.run, Mode::Mutex, advice));
    }

    fn may_leave_mutex(&self, thread: &Thread) -> bool {
        let lock = &self.seat.shadow.lock;
        section::is_adaptive(thread, lock) && lock.word().mode() == Mode::Mutex && !thread.in_section()
    }
}

impl Seat {
    /// That of the thread's attempt on this lock, if the lock is a shadow.
    #[inline]
    pub fn of(thread: &Thread, lock: usize) -> Option<Self> {
        thread.seat.get().filter(|seat| seat.shadow.lock.address() == lock)
    }

    /// Whether the attempt holds the real lock at this address.
    pub fn holds(self, address: usize) -> bool {
        self.lock.address == address
    }

    /// Before a commit releases other locks or sends signals. A thread that they wake may enter a
    /// region only to know that this one is over, and must not find a place beside it.
    pub fn close_group(self) {
        self.shadow.group.close();
    }

    /// After a rollback; or after a commit, and before its slot is cleared. A region that saw the commit waits for that
    /// slot, so when it ends and frees the lock, no earlier one is still to release it.
    #[inline(never)]
    pub fn give_up(self, thread: &Thread) {
        self.shadow.group.leave(self.lock, |held| {
            held.inherit(thread);
            held.release();
        });
    }

    /// Leaves the group to run raw. True if the thread now holds the real lock, as it wants it.
    fn trade_in(self, thread: &Thread) -> bool {
        let is_kept = self.shadow.group.leave(self.lock, |held| {
            held.inherit(thread);
            if held.kind != self.lock.kind {
                held.release();
            }
            held.kind == self.lock.kind
        });
        is_kept == Some(true)
    }

    /// After a region on a read-write lock. It may know that the last write region is over, and so
    /// must not return while the lock is still held for writing.
    pub fn outlast_write_lock(self, thread: &Thread) {
        if !matches!(self.lock.kind, Kind::Read | Kind::Write) || !self.shadow.group.is_overheld() {
            return;
        }
        let deadline = os::now() + thread.process().spin_time(SPIN);
        while self.shadow.group.is_overheld() {
            if os::pause() >= deadline {
                os::nap(SPIN);
            }
        }
    }
}
