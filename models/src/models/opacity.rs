//! No attempt sees a state that a mutex would have hidden. The assertions are inside the sections,
//! so they also run in attempts that go on to abort.

use crate::machine::memory;
use crate::program::{self, Code, Lock, OUTSIDE, Object, Variable, threads};
use std::sync::atomic::Ordering::Relaxed;

fn set_both(lock: Lock, pair: [Variable; 2]) {
    lock.atomic(|section| pair.iter().for_each(|&variable| section.set(variable, 1)));
}

fn expect_equal(section: Code, [left, right]: [Variable; 2]) {
    assert_eq!(section.get(left), section.get(right));
}

pub fn pair() {
    let (lock, pair) = (Lock::new(), Variable::zeros());
    threads(&[&|| set_both(lock, pair), &|| lock.atomic(|section| expect_equal(section, pair))]);
}

/// The second section starts from the first one's snapshot, reads the other way round, and polls.
pub fn pair_read_twice() {
    let (lock, [left, right]) = (Lock::new(), Variable::zeros());
    let read_twice = || {
        let first = lock.atomic(|section| section.get(left));
        lock.atomic(|section| {
            let second = section.get(right);
            section.poll();
            assert!(first <= second && second == section.get(left));
        });
    };
    threads(&[&|| set_both(lock, [left, right]), &read_twice]);
}

/// Only the transaction writes 1, and it never commits.
pub fn undone_write() {
    let (lock, [variable]) = (Lock::new(), Variable::zeros());
    let write_and_undo = || {
        lock.atomic(|section| {
            section.set(variable, 1);
            section.irrevocable();
            section.set(variable, 2);
        });
    };
    threads(&[&write_and_undo, &|| lock.atomic(|section| assert_ne!(section.get(variable), 1))]);
}

pub fn publication() {
    let (lock, [data, published]) = (Lock::new(), Variable::zeros());
    let publish = || {
        OUTSIDE.set(data, 7);
        lock.atomic(|section| section.set(published, 1));
    };
    let consume = || lock.atomic(|section| assert!(section.get(published) == 0 || section.get(data) == 7));
    threads(&[&publish, &consume]);
}

/// The child's copy has all of a transaction's writes or none. A raw section may be caught halfway.
pub fn fork() {
    let (lock, pair) = (Lock::new(), Variable::zeros::<2>());
    let write = || {
        lock.atomic(|section| {
            pair.iter().filter(|_| !section.is_raw()).for_each(|&half| section.set(half, 1))
        });
    };
    let copy = || {
        let [left, right] = pair.map(|half| memory::load(half.address(), Relaxed));
        assert_eq!(left, right);
    };
    threads(&[&write, &|| program::fork(copy)]);
}
