//! Sleeping until another thread lets go of a lock.
//!
//! A lock may be freed as soon as it is released, so its releaser cannot look there for sleepers.
//! They leave a mark in the releaser's descriptor instead. And since they are rare, they pay for
//! the fence on both sides: a release is a plain store and a load from the thread's own cache line.

use crate::os;
use crate::sync::{Acquire, Relaxed, Release, SeqCst};
use crate::thread::Thread;

/// How long a waiter yields before it sleeps. Waking it can cost the waker 50 µs, and a kernel that
/// then puts both on one core may take ten milliseconds to part them.
pub const LINGER: u64 = 600_000;
/// Without `membarrier` a mark can be missed, so sleepers look again this often.
const UNFENCED_SLEEP: u64 = 10_000_000;

fn mark(lock: usize) -> u32 {
    1 << (lock.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 59)
}

/// Sleeps if `blocked`, until `holder` calls `released` on this lock. May return earlier.
pub fn sleep(holder: &Thread, lock: usize, blocked: impl Fn() -> bool) {
    // Acquire: if this is the count after a waking, the mark below comes after that waking's erasure.
    let wakings = holder.wakings.load(Acquire);
    // SeqCst, and the barrier: either the holder sees the mark, or `blocked` sees its release.
    holder.watched.fetch_or(mark(lock), SeqCst);
    let fenced = os::barrier_everywhere();
    if blocked() {
        os::sleep_while(&holder.wakings, wakings, (!fenced).then_some(UNFENCED_SLEEP));
    }
}

/// Follows every store that a sleeper may be waiting for.
#[inline]
pub fn released(thread: &Thread, lock: usize) {
    // The sleeper's barrier makes this a real fence.
    core::sync::atomic::compiler_fence(SeqCst);
    if thread.watched.load(Relaxed) != 0 {
        wake(thread, lock);
    }
}

#[cold]
pub fn wake(thread: &Thread, lock: usize) {
    // Relaxed: a test that spares the atomic operations. Then all marks go, since all sleepers wake.
    if thread.watched.load(Relaxed) & mark(lock) != 0 {
        // Acquire: a sleeper whose mark this erases read `wakings` before the increment below.
        thread.watched.swap(0, Acquire);
        // Release: the woken see the release that they waited for.
        thread.wakings.fetch_add(1, Release);
        os::wake_all(&thread.wakings);
    }
}
