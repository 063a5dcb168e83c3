//! Other locks inside a transaction, and the five ways in which those are known to go wrong.

use crate::machine::{kernel, memory};
use crate::program::{Code, Lock, Mutex, OUTSIDE, Ordinary, Variable, threads};
use loom::thread::yield_now;

fn increment_under(code: Code, lock: impl Into<Ordinary> + Copy, count: Variable) -> u64 {
    code.holding(lock, || code.increment(count))
}

/// The outer lock's quiescence does not cover the inner lock's own attempts.
pub fn inner_lock_has_attempts() {
    let (outer, inner, [taken, data]) = (Lock::new(), Lock::new(), Variable::zeros());
    let take_and_free = || {
        outer.atomic(|section| section.nested(inner, |section| section.set(taken, 1)));
        OUTSIDE.free(data);
    };
    let visit = || _ = inner.atomic(|section| (section.get(taken) == 0).then(|| section.increment(data)));
    threads(&[&visit, &take_and_free]);
}

/// Raw writes change no version, yet a transaction that sees one must see the commits before it.
pub fn inner_data_is_written_raw() {
    let (lock, mutex, [first, second]) = (Lock::new(), Mutex::new(), Variable::zeros());
    let write = || {
        lock.atomic(|section| section.set(first, 1));
        increment_under(OUTSIDE, mutex, second);
    };
    let read = || {
        lock.atomic(|section| {
            let first = section.get(first);
            assert!(section.holding(mutex, || section.get(second)) <= first);
        });
    };
    threads(&[&write, &read]);
}

/// The holder lets go only once the section sleeps.
pub fn blocking() {
    let (lock, mutex, [count]) = (Lock::new(), Mutex::new(), Variable::zeros());
    OUTSIDE.lock(mutex);
    let hold = || {
        while !kernel::has_sleeper() {
            yield_now();
        }
        OUTSIDE.unlock(mutex);
    };
    let increment = || lock.atomic(|section| increment_under(section, mutex, count));
    threads(&[&hold, &|| assert_eq!([increment(), increment()], [1, 2])]);
}

/// The source never holds both mutexes at once, but a transaction holds the first until it commits.
pub fn deadlock() {
    let (lock, first, second) = (Lock::new(), Mutex::new(), Mutex::new());
    let in_turn = || lock.atomic(|section| [first, second].map(|mutex| section.holding(mutex, || ())));
    let together = || OUTSIDE.holding(second, || OUTSIDE.holding(first, || ()));
    threads(&[&|| _ = in_turn(), &together]);
}

/// Each transaction keeps the mutex that the other wants next, and they retry in step.
pub fn livelock() {
    let (locks, mutexes) = ([Lock::new(), Lock::new()], [Mutex::new(), Mutex::new()]);
    let visit_both = |mine: usize| {
        locks[mine].atomic(|section| {
            section.holding(mutexes[mine], || ());
            section.holding(mutexes[1 - mine], || ());
        });
    };
    memory::run_in_step();
    threads(&[&|| visit_both(0), &|| visit_both(1)]);
    visit_both(0);
}

/// Plain code takes the mutex as soon as it is free.
pub fn early_release() {
    let (lock, mutex, [count]) = (Lock::new(), Mutex::new(), Variable::zeros());
    let inside = || _ = lock.atomic(|section| increment_under(section, mutex, count));
    threads(&[&inside, &|| _ = increment_under(OUTSIDE, mutex, count)]);
    assert_eq!(OUTSIDE.get(count), 2);
}

/// The section only reads, so nothing but the mutex itself keeps the plain writer out.
pub fn invisible_locking() {
    let (lock, mutex, [left, right]) = (Lock::new(), Mutex::new(), Variable::zeros());
    let read = || {
        lock.atomic(|section| section.holding(mutex, || assert_eq!(section.get(left), section.get(right))))
    };
    threads(&[&read, &|| {
        OUTSIDE.holding(mutex, || [left, right].into_iter().for_each(|half| OUTSIDE.set(half, 1)))
    }]);
}

/// Data passes from the lock to the mutex, whose next holder frees it. An older attempt may still read it.
pub fn hand_over_through_a_mutex() {
    let (lock, mutex, [given, received, data]) = (Lock::new(), Mutex::new(), Variable::zeros());
    let visit = || _ = lock.atomic(|section| (section.get(given) == 0).then(|| section.get(data)));
    let give = || {
        lock.atomic(|section| {
            section.set(given, 1);
            increment_under(section, mutex, received);
        });
    };
    let receive = || {
        if OUTSIDE.holding(mutex, || OUTSIDE.get(received)) == 1 {
            OUTSIDE.free(data);
        }
    };
    threads(&[&visit, &give, &receive]);
}

/// A section that sees the last use of the inner lock may free it.
pub fn inner_lock_is_freed() {
    let (lock, inner, [used]) = (Lock::new(), Lock::new(), Variable::zeros());
    let use_inner = || {
        lock.atomic(|section| {
            section.holding(inner, || ());
            section.set(used, 1);
        });
    };
    let free_inner = || {
        if lock.atomic(|section| section.get(used)) == 1 {
            OUTSIDE.free(inner);
        }
    };
    threads(&[&use_inner, &free_inner]);
}

/// A section may reuse a mutex's memory, while a transaction that it dooms has yet to release it.
pub fn inner_lock_is_overwritten() {
    let (lock, mutex, [retired]) = (Lock::new(), Mutex::new(), Variable::zeros());
    let use_mutex =
        || _ = lock.atomic(|section| (section.get(retired) == 0).then(|| section.holding(mutex, || ())));
    let reuse_memory = || {
        lock.atomic(|section| {
            section.set(retired, 1);
            section.set(Variable::over(mutex), 7);
        });
    };
    threads(&[&use_mutex, &reuse_memory]);
    assert_eq!(OUTSIDE.get(Variable::over(mutex)), 7);
}

/// Whoever gets the second mutex knows that the section has finished with the first.
pub fn earlier_lock_is_freed() {
    let (lock, first, second, [used]) = (Lock::new(), Mutex::new(), Mutex::new(), Variable::zeros());
    let use_both = || {
        lock.atomic(|section| {
            section.holding(first, || ());
            increment_under(section, second, used);
        });
    };
    let free_first = || {
        if OUTSIDE.holding(second, || OUTSIDE.get(used)) == 1 {
            OUTSIDE.free(first);
        }
    };
    threads(&[&use_both, &free_first]);
}

/// The section is its thread's only way of letting the other in.
pub fn unlock_and_lock_again() {
    let (lock, mutex, [ready]) = (Lock::new(), Mutex::new(), Variable::zeros());
    OUTSIDE.lock(mutex);
    let wait = || {
        while OUTSIDE.get(ready) == 0 {
            lock.atomic(|section| {
                section.unlock(mutex);
                yield_now();
                section.lock(mutex);
            });
        }
        OUTSIDE.unlock(mutex);
    };
    threads(&[&wait, &|| _ = increment_under(OUTSIDE, mutex, ready)]);
}

/// Whoever gets the first mutex knows that the section has begun. After an empty section of its
/// own, it knows that the section has ended.
pub fn later_lock_is_freed() {
    let (lock, first, second) = (Lock::new(), Mutex::new(), Mutex::new());
    OUTSIDE.lock(first);
    let use_both = || {
        lock.atomic(|section| {
            section.unlock(first);
            section.holding(second, || ());
        });
    };
    let free_second = || {
        lock.atomic(|_| ());
        OUTSIDE.holding(first, || ());
        lock.atomic(|_| ());
        OUTSIDE.free(second);
    };
    threads(&[&use_both, &free_second]);
}
