//! Sections that run under the mutex, apart from those that the inline paths see to.

use super::{Run, Site, switch};
use crate::lock::Lock;
use crate::policy::Mode;
use crate::stats::Tally;
use crate::thread::{SLOW, SPECULATING, Thread};
use crate::watch;

/// Starts an outermost section on a lock that the thread has just taken.
#[inline]
pub fn enter(thread: &Thread, run: &Run) {
    run.lock.count_entry(thread);
    if run.alone {
        thread.meters.of(run.lock.address()).inspect(|meter| meter.count_alone());
    }
    start_outermost(thread, run);
}

#[inline]
fn start_outermost(thread: &Thread, run: &Run) {
    thread.section.set(run.lock.address() | thread.idle.get());
    if let Some(tally) = run.tally {
        thread.books.count_raw(thread, tally, run.timed_from);
    }
}

/// After the inline path has taken a lock, if the thread is due.
#[inline]
pub fn attend(thread: &Thread, lock: &Lock, site: &'static Site) {
    if thread.entries() < thread.next_round.get()
        && let Some(tally) = thread.books.tally_quietly(lock, site)
    {
        return tally.count_section(Mode::Mutex, 0);
    }
    attend_fully(thread, lock, site);
}

#[inline(never)]
fn attend_fully(thread: &Thread, lock: &Lock, site: &'static Site) {
    let tally = if thread.counting.get() != 0 { thread.books.tally(thread, lock, site) } else { None };
    if let Some(tally) = tally {
        thread.books.count_raw(thread, tally, tally.start_timing(thread, lock));
    }
    if thread.entries() >= thread.next_round.get() {
        make_round(thread, lock, tally);
    }
}

/// Once in many sections under a mutex, the holder sees to the policy and to its lease.
#[cold]
fn make_round(thread: &Thread, lock: &Lock, tally: Option<&Tally>) {
    let mut next = lock.renew_lease(thread);
    if let Some(meter) = thread
        .meters
        .of(lock.address())
        .filter(|meter| meter.has_record() && switch::is_adaptive(thread, lock))
    {
        if thread.entries() >= meter.due()
            && let Some(advice) = meter.report(thread, lock, Mode::Mutex)
        {
            switch::apply(thread, lock, tally, advice);
        }
        next = next.min(meter.due());
    }
    thread.plan_round(next);
}

/// Starts a section inside another, or on a lock that the thread holds. Either way it is a mutex.
pub fn enter_again(thread: &'static Thread, run: &mut Run) {
    let lock = run.lock;
    let waited = hold(thread, lock, "entering a section on");
    if thread.counting.get() != 0 && (waited > 0 || !thread.in_section()) {
        run.tally = thread.books.tally(thread, lock, run.site);
        run.tally.inspect(|tally| tally.count_wait(waited, &mut 0));
    }
    if !thread.in_section() {
        return start_outermost(thread, run);
    }
    thread.section.set(thread.section.get() | SLOW);
    if thread.inner.len() == thread.depth.replace(thread.depth.get() + 1) {
        // Without memory the lock is only not released if the thread exits inside the section.
        let _ = thread.inner.push(lock);
    }
}

/// Takes one more hold, and gives the time that it waited.
#[inline]
pub fn hold(thread: &'static Thread, lock: &Lock, action: &str) -> u64 {
    expect_no_attempt(thread, lock, action);
    if lock.is_held_by(thread) {
        lock.set_holds(thread, lock.holds() + 1);
        return 0;
    }
    let waited = lock.acquire(thread);
    lock.count_entry(thread);
    waited
}

/// Raw code runs during an attempt only in a pure function, a signal handler or the allocator.
#[inline]
pub fn expect_no_attempt(thread: &Thread, lock: &Lock, action: &str) {
    if thread.attempt().is_some_and(|tx| !thread.is_allocating() || tx.is_on(lock)) {
        lock.misuse(action, "not allowed in an atomic_pure function or a signal handler");
    }
}

/// Ends the innermost section. True if that was the outermost, and it has commit actions.
pub fn leave(thread: &Thread, lock: &Lock) -> bool {
    let outermost = thread.depth.get() == 0;
    if outermost {
        end_outermost(thread, lock, |lock| lock.release_once(thread, "leaving a section on"));
    } else {
        thread.depth.set(thread.depth.get() - 1);
        thread.inner.truncate(thread.depth.get());
        lock.release_once(thread, "leaving a section on");
    }
    outermost && thread.actions.are_pending()
}

#[inline]
fn end_outermost(thread: &Thread, lock: &Lock, release: impl FnOnce(&Lock)) {
    thread.books.end_raw();
    let (address, is_leased) = (lock.address(), lock.keeps_lease(thread));
    thread.section.set(thread.idle.get());
    if is_leased { watch::released(thread, address) } else { release(lock) }
}

/// Ends the sections that a thread has exited from. True if they took effect.
pub fn abandon(thread: &Thread) -> bool {
    let release = |lock: &Lock| {
        // A clean-up handler may have called `al_unlock` for the section.
        if lock.is_held_by(thread) {
            lock.release_once(thread, "leaving a section on");
        } else {
            thread.explicit_holds.set(thread.explicit_holds.get() + 1);
        }
    };
    thread.inner.iter().rev().for_each(release);
    thread.inner.clear();
    thread.depth.set(0);
    let section = thread.section.get();
    if let Some(tx) = thread.attempt() {
        tx.roll_back();
    } else if thread.in_section() {
        // SAFETY: the lock of a section that has not ended is alive.
        end_outermost(thread, unsafe { &*((section & !SLOW) as *const Lock) }, release);
    }
    section != SPECULATING
}
