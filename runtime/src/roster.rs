//! The threads' descriptors. They are reused and never freed, so a stale pointer to one is harmless.

use crate::os;
use crate::process::Process;
use crate::sync::{AcqRel, Acquire, AtomicPtr, AtomicU64, AtomicUsize, Relaxed, Release};
use crate::thread::Thread;
use core::iter::successors;
use core::ptr::null_mut;

const CHUNK: usize = 64;
/// So many chunks need no allocation: a thread needs a descriptor even to take a mutex.
const BUILT_IN: usize = 8;

struct Chunk {
    /// A bit for each descriptor in use.
    taken: AtomicU64,
    /// A bit for each whose slot others must look at.
    speculating: AtomicU64,
    next: AtomicPtr<Chunk>,
    threads: [Thread; CHUNK],
}

impl Chunk {
    /// The descriptors that have a bit in `bits`.
    #[inline]
    fn select(&self, mut bits: u64) -> impl Iterator<Item = &Thread> {
        core::iter::from_fn(move || {
            let thread = self.threads.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(thread)
        })
    }
}

pub struct Roster {
    speculating: AtomicUsize,
    built_in: [Chunk; BUILT_IN],
}

impl Roster {
    #[inline]
    fn chunks(&self) -> impl Iterator<Item = &Chunk> {
        // SAFETY: chunks are never freed. Acquire: pairs with `extend`.
        successors(Some(&self.built_in[0]), |chunk| unsafe { chunk.next.load(Acquire).as_ref() })
    }

    /// The descriptors in use.
    fn threads(&self) -> impl Iterator<Item = &Thread> {
        // Relaxed: the callers touch only their atomics, unless the thread has ended.
        self.chunks().flat_map(|chunk| chunk.select(chunk.taken.load(Relaxed)))
    }

    /// Takes the lowest free descriptor. With none and no memory, waits for either.
    pub fn claim(&'static self, process: &'static Process) -> &'static Thread {
        let (mut chunk, mut number, mut swept) = (&self.built_in[0], 0usize, false);
        loop {
            // Acquire: pairs with the release in `vacate`.
            let claim =
                chunk.taken.fetch_update(Acquire, Relaxed, |taken| Some(taken | taken.checked_add(1)?));
            if let Ok(taken) = claim {
                let index = taken.trailing_ones() as usize;
                let thread = &chunk.threads[index];
                thread.start(process, number * CHUNK + index);
                return thread;
            }
            // Each time that the roster is about to double. Relaxed: only decides whether to sweep.
            if !swept && (number + 1).is_power_of_two() && chunk.next.load(Relaxed).is_null() {
                self.threads().for_each(Thread::finish_if_orphaned);
                (chunk, number, swept) = (&self.built_in[0], 0, true);
                continue;
            }
            (chunk, number) = self.extend(chunk, number + 1).map_or_else(
                || {
                    os::nap(1_000_000);
                    (&self.built_in[0], 0)
                },
                |next| (next, number + 1),
            );
        }
    }

    /// The chunk after `last`, which has this number.
    fn extend(&self, last: &Chunk, number: usize) -> Option<&Chunk> {
        // Acquire and release: a chunk's zeros are seen with its address.
        if last.next.load(Acquire).is_null() {
            let built_in = self.built_in.get(number).map(|chunk| core::ptr::from_ref(chunk).cast_mut());
            let fresh = built_in.or_else(|| Some(os::map::<Chunk>(1)?.as_ptr()))?;
            if last.next.compare_exchange(null_mut(), fresh, AcqRel, Acquire).is_err() && built_in.is_none() {
                // SAFETY: nobody else has seen it.
                unsafe { os::unmap(fresh, 1) };
            }
        }
        // SAFETY: chunks are never freed.
        unsafe { last.next.load(Acquire).as_ref() }
    }

    pub fn thread(&self, index: usize) -> Option<&Thread> {
        Some(&self.chunks().nth(index / CHUNK)?.threads[index % CHUNK])
    }

    fn place_of(&self, thread: &Thread) -> (&Chunk, u64) {
        let chunk = self.chunks().nth(thread.index() / CHUNK).expect("a descriptor is in a chunk");
        (chunk, 1 << (thread.index() % CHUNK))
    }

    /// Must come before the thread's first attempt.
    pub fn enlist(&self, thread: &Thread) {
        let (chunk, bit) = self.place_of(thread);
        // Relaxed: the fence that announces the attempt orders this too.
        chunk.speculating.fetch_or(bit, Relaxed);
        self.speculating.fetch_add(1, Relaxed);
    }

    pub fn vacate(&self, thread: &Thread) {
        let (chunk, bit) = self.place_of(thread);
        // Release: a scan that skips the slot still comes after the thread's last attempt.
        if chunk.speculating.fetch_and(!bit, Release) & bit != 0 {
            self.speculating.fetch_sub(1, Relaxed);
        }
        // Release: hands the descriptor to its next thread.
        chunk.taken.fetch_and(!bit, Release);
    }

    /// The live threads that have ever started an attempt.
    #[inline]
    pub fn speculators(&self) -> impl Iterator<Item = &Thread> {
        // Acquire: pairs with `vacate`.
        self.chunks().flat_map(|chunk| chunk.select(chunk.speculating.load(Acquire)))
    }

    pub fn speculator_count(&self) -> usize {
        // Relaxed: a hint.
        self.speculating.load(Relaxed)
    }

    /// In the child of a fork. The others stay taken, since locks may still name them as owners.
    pub fn keep_only(&self, thread: &Thread) {
        let (home, bit) = self.place_of(thread);
        // Relaxed: there is one thread.
        let kept = home.speculating.load(Relaxed) & bit;
        self.chunks().for_each(|chunk| chunk.speculating.store(0, Relaxed));
        home.speculating.store(kept, Relaxed);
        for other in self.threads() {
            other.kernel_id.store(0, Relaxed);
            other.section.cancel_entry();
        }
        thread.kernel_id.store(os::kernel_thread_id() as u32, Relaxed);
        self.speculating.store(usize::from(kept != 0), Relaxed);
    }
}
