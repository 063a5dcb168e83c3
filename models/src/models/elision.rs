//! Regions of pthread locks, beside code that alcc has never seen and that takes the same locks.

use crate::program::{Code, Mutex, OUTSIDE, RwLock, Variable, threads};

/// One whose shadow is already in the program's mode.
fn elided_mutex() -> Mutex {
    let mutex = Mutex::new();
    mutex.region(Code::irrevocable);
    mutex
}

/// They also race to make the table of shadows, and to set the mode.
pub fn two_regions() {
    let (mutex, [count]) = (Mutex::new(), Variable::zeros());
    let increment = || _ = mutex.region(|region| region.increment(count));
    threads(&[&increment, &increment]);
    assert_eq!(OUTSIDE.holding(mutex, || OUTSIDE.get(count)), 2);
}

/// The plain code's writes change no version, so only the real mutex keeps it apart from the group.
pub fn beside_plain_code() {
    let (mutex, [count]) = (elided_mutex(), Variable::zeros());
    let increment = || _ = mutex.region(|region| region.increment(count));
    threads(&[&increment, &increment, &|| _ = OUTSIDE.holding(mutex, || OUTSIDE.increment(count))]);
    assert_eq!(OUTSIDE.get(count), 3);
}

/// The member that must run raw may or may not be the last one out.
pub fn irrevocable_step() {
    let (mutex, [count]) = (elided_mutex(), Variable::zeros());
    let increment_and_print = || {
        mutex.region(|region| {
            region.increment(count);
            region.irrevocable();
        });
    };
    threads(&[&increment_and_print, &|| _ = mutex.region(|region| region.increment(count))]);
    assert_eq!(OUTSIDE.get(count), 2);
}

/// The last region to take effect need not be the last one out of the group.
pub fn last_region_frees_the_mutex() {
    let (mutex, [dropped]) = (elided_mutex(), Variable::zeros());
    let drop_reference = || {
        if mutex.region(|region| region.increment(dropped)) == 2 {
            OUTSIDE.free(mutex);
        }
    };
    threads(&[&drop_reference, &drop_reference]);
}

/// Whoever gets the inner mutex knows that the region has begun. After an empty region of its own,
/// it knows that the region has ended.
pub fn empty_region_then_free() {
    let (outer, inner) = (elided_mutex(), Mutex::new());
    OUTSIDE.lock(inner);
    let free_outer = || {
        outer.region(|_| ());
        OUTSIDE.holding(inner, || ());
        outer.region(|_| ());
        OUTSIDE.free(outer);
    };
    threads(&[&|| outer.region(|region| region.unlock(inner)), &free_outer]);
}

/// Each region frees something, so none could commit if `free` were irrevocable here.
pub fn deferred_free() {
    let (mutex, [head, first, second]) = (elided_mutex(), Variable::zeros());
    let pop = || {
        mutex.region(|region| {
            let node = if region.increment(head) == 1 { first } else { second };
            region.get(node);
            region.free(node);
        });
    };
    threads(&[&pop, &pop]);
}

pub fn reader_and_writer() {
    let (lock, [left, right]) = (RwLock::new(), Variable::zeros());
    lock.write_region(Code::irrevocable);
    let write = || lock.write_region(|region| [left, right].into_iter().for_each(|half| region.set(half, 1)));
    let read_then_free = || {
        let seen = lock.read_region(|region| [region.get(left), region.get(right)]);
        assert_eq!(seen[0], seen[1]);
        if seen[0] == 1 {
            OUTSIDE.free(lock);
        }
    };
    threads(&[&write, &read_then_free]);
}
