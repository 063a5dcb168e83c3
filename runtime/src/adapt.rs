//! Measuring locks for the policy, and carrying out what it decides.
//!
//! Under the mutex the lock counts its own sections, and only threads that have had to wait look at
//! the count: a lock that nobody waits for costs nothing. While it is open, each thread counts in a
//! meter of its own, and adds that to the lock's record a few times a window.

use crate::lock::{Label, Lock, Mark};
use crate::os;
use crate::pace::{LONGEST_BATCH, Pace};
use crate::policy::{Cost, Event, Mode, Observation, Policy};
use crate::slot;
use crate::stm::Cause;
use crate::sync::{
    AcqRel, Acquire, AtomicBool, AtomicPtr, AtomicU32, AtomicU64, AtomicUsize, Relaxed, Release,
};
use crate::thread::Thread;
use core::cell::Cell;
use core::ptr::null_mut;

const METERS: usize = 4;
const REPORTS_PER_WINDOW: u64 = 6;
const SHORTEST_WINDOW: u64 = 50_000;
/// Under the mutex the waiters report too, so the holder may look at the clock more rarely.
const LONGEST_BATCH_UNDER_MUTEX: u64 = 8 * LONGEST_BATCH;
/// After so many windows in a row without contention, the holders of a mutex stop reporting.
const CALM_WINDOWS: u32 = 8;
/// A thread reports its waits for a mutex once they add up to this.
const NOTABLE_WAIT: u64 = 8_000;

/// What is known about a lock that has been contended. Its counters are only measurements, so they
/// are relaxed, and an update may be lost or land on the record's next lock.
#[repr(align(128))]
pub struct Record {
    /// The lock's address, to tell whether the record is still its own. Never followed.
    key: AtomicUsize,
    pub shelved_count: AtomicU32,
    /// The end of the window, and its length.
    deadline: AtomicU64,
    length: AtomicU64,
    samples_all: AtomicBool,
    sections: AtomicU32,
    conflicts: AtomicU32,
    alone: AtomicU32,
    irrevocable: AtomicU32,
    slowdown: AtomicU32,
    waited: AtomicU64,
    /// The fields of a `Cost`.
    cost: [AtomicU64; 4],
    /// A bit for each core that has reported.
    cores_used: AtomicU64,
    calm_windows: AtomicU32,
    /// Guards the cells below. Nobody waits for it.
    busy: AtomicBool,
    start: Cell<Mark>,
    policy: Cell<Policy>,
}

/// A bounded pool. When it runs out, the oldest record goes to the next lock that needs one.
pub struct Records {
    pool: AtomicPtr<Record>,
    issued: AtomicUsize,
}

impl Records {
    fn get(&self, number: usize) -> Option<&'static Record> {
        // Acquire: pairs with `issue`.
        let pool = core::ptr::NonNull::new(self.pool.load(Acquire))?;
        // SAFETY: the pool has a record for each number in a label, and is never unmapped.
        Some(unsafe { pool.add(number.checked_sub(1)?).as_ref() })
    }

    pub fn find(&self, lock: &Lock) -> Option<&'static Record> {
        self.get(lock.label().record()).filter(|record| record.key.load(Relaxed) == lock.address())
    }

    #[cold]
    fn issue(&self, lock: &Lock, start: Mark) -> Option<&'static Record> {
        // Acquire and release: the pool's zeros are seen with its address.
        if self.pool.load(Acquire).is_null() {
            let fresh = os::map::<Record>(Label::LAST_RECORD)?.as_ptr();
            if self.pool.compare_exchange(null_mut(), fresh, AcqRel, Acquire).is_err() {
                // SAFETY: nobody else has seen it.
                unsafe { os::unmap(fresh, Label::LAST_RECORD) };
            }
        }
        let number = self.issued.fetch_add(1, Relaxed) % Label::LAST_RECORD + 1;
        let record = self.get(number)?;
        record.exclusively(|| {
            record.key.store(lock.address(), Relaxed);
            record.policy.set(Policy::default());
            record.open_window(start);
        })?;
        lock.relabel(|label| label.with_record(number));
        Some(record)
    }

    /// In the child of a fork.
    pub fn forget_users(&self) {
        let issued = self.issued.load(Relaxed).min(Label::LAST_RECORD);
        (1..=issued)
            .filter_map(|number| self.get(number))
            .for_each(|record| record.busy.store(false, Relaxed));
    }
}

/// A mode for the lock, and what the statistics should say of it.
pub type Advice = (Mode, Option<Event>);

impl Record {
    fn exclusively<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        // Acquire and release: a lock around the cells.
        if self.busy.swap(true, Acquire) {
            return None;
        }
        let result = work();
        self.busy.store(false, Release);
        Some(result)
    }

    fn open_window(&self, start: Mark) {
        let length = self.policy.get().decision().length;
        self.start.set(start);
        self.length.store(length, Relaxed);
        self.deadline.store(start.time + length, Relaxed);
        self.samples_all.store(self.policy.get().decision().samples_all, Relaxed);
        for sum in self.cost.iter().chain([&self.waited, &self.cores_used]) {
            sum.store(0, Relaxed);
        }
        for counter in [&self.sections, &self.conflicts, &self.alone, &self.irrevocable, &self.slowdown] {
            counter.store(0, Relaxed);
        }
    }

    /// Asks the policy, if the window is over.
    fn review(&self, thread: &Thread, lock: &Lock, mode: Mode, now: u64) -> Option<Advice> {
        if now < self.deadline.load(Relaxed) {
            return None;
        }
        self.exclusively(|| {
            let mut policy = self.policy.get();
            if policy.decision().mode != mode {
                return Some((policy.decision().mode, None));
            }
            let length = now
                .checked_sub(self.start.get().time)
                .filter(|&length| length >= policy.decision().length)?;
            let sections = match mode {
                Mode::Mutex => lock.count().wrapping_sub(self.start.get().count),
                Mode::Stm | Mode::Read => self.sections.load(Relaxed),
            };
            if sections > u32::MAX / 2 {
                // A re-entry reset the count before the lock had this record.
                self.open_window(lock.mark(now));
                return None;
            } else if sections < policy.decision().sections.max(2) {
                return None;
            }
            let (process, waiting) =
                (thread.process(), self.waited.load(Relaxed) as f32 / length.max(1) as f32);
            let others = if mode == Mode::Mutex {
                // Those in the queue report their waits only when they are over.
                let queue = process.queues.lock(lock.address());
                waiting.max(queue.waiters().take(process.cores() as usize).count() as f32)
            } else {
                waiting + slot::count_attempts(thread, lock.address()) as f32
            };
            let calm_windows =
                if others < 0.05 { self.calm_windows.load(Relaxed).saturating_add(1) } else { 0 };
            self.calm_windows.store(calm_windows, Relaxed);
            let [spent, commits, useful, doubt] = self.cost.each_ref().map(|sum| sum.load(Relaxed));
            let seen = Observation {
                now,
                length,
                sections,
                conflicts: self.conflicts.load(Relaxed),
                alone: self.alone.load(Relaxed),
                irrevocable: self.irrevocable.load(Relaxed),
                contention: 1.0 + others,
                slowdown: f32::from_bits(self.slowdown.load(Relaxed)),
                cost: Cost { spent, commits, useful, doubt },
                cores_used: self.cores_used.load(Relaxed).count_ones(),
            };
            let event = policy.observe(process.config.rule, process.cores(), &seen);
            self.policy.set(policy);
            self.open_window(lock.mark(now));
            Some((policy.decision().mode, event))
        })?
    }
}

/// By the holder, after it has changed the lock's mode: the change itself is not measured.
pub fn restart_window(thread: &Thread, lock: &Lock) {
    if let Some(record) = thread.process().records.find(lock) {
        record.exclusively(|| record.open_window(lock.mark(os::now())));
    }
    thread.meters.of(lock.address()).inspect(|meter| meter.due.set(0));
    thread.plan_round(0);
}

/// One thread's counts for one lock, since it last reported.
pub struct Meter {
    key: Cell<usize>,
    record: Cell<Option<&'static Record>>,
    pace: Pace,
    /// The mode that the pace was learnt in.
    mode: Cell<Mode>,
    due: Cell<u64>,
    sections: Cell<u32>,
    conflicts: Cell<u32>,
    alone: Cell<u32>,
    irrevocable: Cell<u32>,
    slowdown: Cell<f32>,
    waited: Cell<u64>,
    cost: Cell<Cost>,
    samples_all: Cell<bool>,
}

pub struct Meters([Meter; METERS]);

impl Meters {
    #[inline]
    fn slot(&self, lock: usize) -> &Meter {
        &self.0[(lock.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % METERS]
    }

    /// `None` if the lock is not being measured.
    #[inline]
    pub fn of(&self, lock: usize) -> Option<&Meter> {
        Some(self.slot(lock)).filter(|meter| meter.key.get() == lock)
    }

    /// Before a section on an open lock.
    #[inline]
    pub fn count_section(&self, thread: &Thread, lock: &Lock, mode: Mode) -> Option<Advice> {
        let meter = self.slot(lock.address());
        let is_due = meter.key.get() != lock.address() || meter.pace.step();
        let advice = if is_due { meter.report(thread, lock, mode) } else { None };
        meter.sections.set(meter.sections.get() + 1);
        advice
    }

    /// As `count_section`, but false, and not counted, if there is more to do than that.
    #[inline]
    pub fn count_quietly(&self, lock: &Lock) -> bool {
        let meter = self.of(lock.address()).filter(|meter| meter.pace.step_quietly());
        meter.inspect(|meter| meter.sections.set(meter.sections.get() + 1)).is_some()
    }

    /// By a thread that has waited for a lock in mutex mode, and now holds it. The wait may
    /// count as the first window, from `start`, so that long sections need not wait for another.
    pub fn count_wait(
        &self,
        thread: &Thread,
        lock: &Lock,
        start: Mark,
        now: u64,
        waited: u64,
    ) -> Option<Advice> {
        let meter = self.slot(lock.address());
        meter.turn_to(lock);
        meter.count_wait(waited);
        if meter.waited.get() < NOTABLE_WAIT {
            return None;
        }
        let record = meter.record_of(thread, lock, start)?;
        meter.flush();
        meter.pace.resume(now);
        meter.plan_report(thread);
        thread.plan_round(thread.next_round.get().min(meter.due()));
        record.review(thread, lock, Mode::Mutex, now)
    }
}

impl Meter {
    pub fn count_abort(&self, cause: Cause) {
        if cause.is_transient() {
            self.conflicts.set(self.conflicts.get() + 1);
            // An abort takes time, and should not delay the report.
            self.pace.step();
        } else if cause != Cause::ReaderWrote {
            self.irrevocable.set(self.irrevocable.get() + 1);
        }
    }

    pub fn count_alone(&self) {
        self.alone.set(self.alone.get() + 1);
    }

    pub fn count_wait(&self, waited: u64) {
        self.waited.set(self.waited.get() + waited);
    }

    pub fn count_sample(&self, cost: Cost) {
        self.slowdown.set(cost.slowdown());
        self.count_cost(cost);
    }

    pub fn count_cost(&self, cost: Cost) {
        self.cost.set(self.cost.get().plus(cost));
        if self.samples_all.get() {
            // This keeps the next attempt off the short cut, too.
            self.pace.end_batch();
        }
    }

    /// The first transaction after each report is sampled, if not all are.
    pub fn wants_sample(&self) -> bool {
        self.samples_all.get() || self.cost.get().commits == 0
    }

    pub fn has_record(&self) -> bool {
        self.record.get().is_some()
    }

    /// Under the mutex: the thread's count of entries at which it is to `report`.
    pub fn due(&self) -> u64 {
        self.due.get()
    }

    /// The pace is left without steps, so that it does not delay the first report on an open lock.
    fn plan_report(&self, thread: &Thread) {
        self.pace.end_batch();
        self.due.set(thread.entries() + u64::from(self.pace.batch()));
    }

    #[cold]
    pub fn report(&self, thread: &Thread, lock: &Lock, mode: Mode) -> Option<Advice> {
        self.turn_to(lock);
        let now = os::now();
        let Some(record) = self.record_of(thread, lock, lock.mark(now)) else {
            return Some((Mode::Mutex, None));
        };
        if self.mode.replace(mode) != mode {
            self.pace.restart();
        }
        let period = record.length.load(Relaxed).max(SHORTEST_WINDOW) / REPORTS_PER_WINDOW;
        let longest_batch = if mode == Mode::Mutex { LONGEST_BATCH_UNDER_MUTEX } else { LONGEST_BATCH };
        let has_elapsed = self.pace.has_elapsed(now, period, longest_batch);
        if mode == Mode::Mutex {
            self.plan_report(thread);
        }
        if !has_elapsed {
            return None;
        }
        self.flush();
        thread.routine.check_slice_soon();
        let advice = record.review(thread, lock, mode, now);
        self.samples_all.set(record.samples_all.load(Relaxed));
        if mode == Mode::Mutex && record.calm_windows.load(Relaxed) >= CALM_WINDOWS {
            self.key.set(0);
        }
        advice
    }

    fn turn_to(&self, lock: &Lock) {
        if self.key.get() != lock.address() {
            self.flush();
            self.key.set(lock.address());
            self.record.set(None);
            self.samples_all.set(false);
            self.pace.restart();
        }
    }

    /// A lock without a record gets one, whose first window opened at `start`.
    fn record_of(&self, thread: &Thread, lock: &Lock, start: Mark) -> Option<&'static Record> {
        let records = &thread.process().records;
        self.record.set(records.find(lock).or_else(|| records.issue(lock, start)));
        self.record.get()
    }

    fn flush(&self) {
        let counts = [&self.sections, &self.conflicts, &self.alone, &self.irrevocable].map(Cell::take);
        let (slowdown, waited, cost) = (self.slowdown.take(), self.waited.take(), self.cost.take());
        let Some(record) = self.record.get().filter(|record| record.key.load(Relaxed) == self.key.get())
        else {
            return;
        };
        let totals = [&record.sections, &record.conflicts, &record.alone, &record.irrevocable];
        for (total, count) in totals.into_iter().zip(counts).filter(|&(_, count)| count > 0) {
            total.fetch_add(count, Relaxed);
        }
        let times = [cost.spent, cost.commits, cost.useful, cost.doubt, waited];
        for (sum, time) in record.cost.iter().chain([&record.waited]).zip(times).filter(|&(_, time)| time > 0)
        {
            sum.fetch_add(time, Relaxed);
        }
        let core = 1 << (os::current_core() % 64);
        if counts[0] > 0 && record.cores_used.load(Relaxed) & core == 0 {
            record.cores_used.fetch_or(core, Relaxed);
        }
        if slowdown > 0.0 {
            record.slowdown.store(slowdown.to_bits(), Relaxed);
        }
    }
}
