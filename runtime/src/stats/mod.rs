//! The statistics. Each thread counts in tallies of its own, one for each pair of a section and a
//! group of locks, and the file has their sums. Nothing here points into a lock.
//! Counters are relaxed: they order nothing.

mod json;
mod list;
mod tally;

pub use json::write;
pub use tally::{Counter, Tally};

use crate::lock::Lock;
use crate::os;
use crate::policy::Mode;
use crate::section::Site;
use crate::stm::Literal;
use crate::sync::{Acquire, AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Relaxed, Release};
use crate::thread::{SLOW, Thread};
use core::cell::Cell;
use core::ptr;
use list::{Arena, List};

const HISTORY: usize = 64;
/// Beyond so many groups, named locks are grouped as if they had no name.
const MOST_NAMES: usize = 4096;
const GROUP_LISTS: usize = 256;
const TALLY_LISTS: usize = 32;

/// A line that conflicted, or an operation that was irrevocable.
struct Incident {
    /// Null for a conflict.
    what: Literal,
    /// "file:line", or else the section.
    at: Literal,
    site: Option<&'static Site>,
    count: AtomicU64,
}

/// What a group and a section both have.
#[derive(Default)]
struct Ledger {
    tallies: List<&'static Tally>,
    incidents: List<Incident>,
}

/// Locks with one origin: the same name or, without one, the same expression in the same file.
pub struct Group {
    pub name: &'static [u8],
    /// Empty if the name is from `al_init`.
    file: &'static [u8],
    /// They are the program's pthread or C11 locks.
    elided: bool,
    instances: AtomicU64,
    mode: AtomicU32,
    trials: AtomicU64,
    /// A ring of switches: the time, and below it a byte with the two modes and the reason.
    history: [AtomicU64; HISTORY],
    switches: AtomicUsize,
    ledger: Ledger,
    /// Its place, from 1, in the file that is being written; 0 if it came too late for that.
    index: AtomicUsize,
}

/// One section of the source, however many files include it.
pub struct Section {
    site: &'static Site,
    ledger: Ledger,
}

pub struct Statistics {
    on: AtomicBool,
    started: AtomicU64,
    group_count: AtomicUsize,
    groups: [List<Group>; GROUP_LISTS],
    sections: List<Section>,
}

impl Statistics {
    fn groups(&self) -> impl Iterator<Item = &'static Group> + Clone {
        self.groups.iter().flat_map(List::iter)
    }

    /// For threads that have yet to enter their first section.
    pub fn turn_on(&self) {
        self.on.store(true, Relaxed);
    }

    pub fn is_on(&self) -> bool {
        self.on.load(Relaxed)
    }

    /// At the start of the process, and in the child of a fork.
    pub fn restart(&self) {
        self.started.store(os::now(), Relaxed);
        for group in self.groups() {
            group.switches.store(0, Relaxed);
            group.trials.store(0, Relaxed);
            group.ledger.tallies.iter().for_each(|tally| tally.clear());
        }
        let ledgers = self
            .groups()
            .map(|group| &group.ledger)
            .chain(self.sections.iter().map(|section| &section.ledger));
        ledgers
            .flat_map(|ledger| ledger.incidents.iter())
            .for_each(|incident| incident.count.store(0, Relaxed));
    }

    fn group(&self, arena: &Arena, lock: &Lock, site: Option<&'static Site>) -> Option<&'static Group> {
        let label = lock.label();
        if label.group().is_some() {
            return label.group();
        }
        let (name, file) = match (label.name(), site) {
            (Some(name), _) if self.group_count.load(Relaxed) < MOST_NAMES => (name, &[][..]),
            (_, Some(site)) => (site.lock.bytes(), site.file.bytes()),
            (_, None) => return None,
        };
        let group = self.named_group(arena, (name, file, false), lock.word().mode())?;
        if lock
            .relabel(|label| if label.group().is_some() { label } else { label.with_group(group) })
            .group()
            .is_none()
        {
            group.instances.fetch_add(1, Relaxed);
        }
        lock.label().group()
    }

    fn named_group(
        &self,
        arena: &Arena,
        origin: (&[u8], &'static [u8], bool),
        mode: Mode,
    ) -> Option<&'static Group> {
        let (name, file, elided) = origin;
        let hash = name.iter().fold(0usize, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        let make = || {
            self.group_count.fetch_add(1, Relaxed);
            Some(Group {
                name: arena.copy(name)?,
                file,
                elided,
                instances: AtomicU64::new(0),
                mode: AtomicU32::new(mode as u32),
                trials: AtomicU64::new(0),
                history: core::array::from_fn(|_| AtomicU64::new(0)),
                switches: AtomicUsize::new(0),
                ledger: Ledger::default(),
                index: AtomicUsize::new(0),
            })
        };
        self.groups[hash % GROUP_LISTS].find_or_add(
            arena,
            |known| (known.name, known.file, known.elided) == origin,
            make,
        )
    }

    fn section(&self, arena: &Arena, site: &'static Site) -> Option<&'static Section> {
        // SAFETY: sections are never freed. Acquire and release: one is seen whole.
        if let Some(known) = unsafe { site.statistics.load(Acquire).as_ref() } {
            return Some(known);
        }
        let identity = |site: &Site| (site.line, site.file.bytes(), site.function.bytes(), site.lock.bytes());
        let make = || Some(Section { site, ledger: Ledger::default() });
        let section =
            self.sections.find_or_add(arena, |known| identity(known.site) == identity(site), make)?;
        site.statistics.store(ptr::from_ref(section).cast_mut(), Release);
        Some(section)
    }
}

/// A descriptor's tallies. They pass with it to its next thread.
pub struct Books {
    latest: Cell<Option<&'static Tally>>,
    /// The raw section that is being timed, and when it started.
    timing: Cell<Option<(&'static Tally, u64)>>,
    arena: Arena,
    tallies: [List<Tally>; TALLY_LISTS],
}

impl Books {
    /// `None` if there is no memory.
    #[inline]
    pub fn tally(&self, thread: &Thread, lock: &Lock, site: &'static Site) -> Option<&'static Tally> {
        self.latest_for(lock, site).or_else(|| self.look_up(thread, lock, Some(site)))
    }

    #[inline]
    fn latest_for(&self, lock: &Lock, site: &'static Site) -> Option<&'static Tally> {
        self.latest.get().filter(|tally| tally.is_for(Some(site)) && lock.label().is_in(tally.group))
    }

    /// The tally, if it is at hand and this section is not one to be timed.
    #[inline]
    pub fn tally_quietly(&self, lock: &Lock, site: &'static Site) -> Option<&'static Tally> {
        self.latest_for(lock, site).filter(|tally| tally.skip_timing())
    }

    /// An elided lock has no label to keep a group in, so each region goes by its own expression.
    pub fn elided_tally(&self, thread: &Thread, site: &'static Site, mode: Mode) -> Option<&'static Tally> {
        let (statistics, list) = (&thread.process().statistics, self.list(ptr::from_ref(site) as usize));
        list.iter().find(|tally| tally.is_for(Some(site))).or_else(|| {
            let group =
                statistics.named_group(&self.arena, (site.lock.bytes(), site.file.bytes(), true), mode)?;
            self.open(statistics, list, group, Some(site))
        })
    }

    fn list(&self, key: usize) -> &List<Tally> {
        &self.tallies[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % TALLY_LISTS]
    }

    /// `None` too for a lock that has neither a name nor had a section.
    pub fn tally_without_section(&self, thread: &Thread, lock: &Lock) -> Option<&'static Tally> {
        self.look_up(thread, lock, None)
    }

    #[inline(never)]
    fn look_up(&self, thread: &Thread, lock: &Lock, site: Option<&'static Site>) -> Option<&'static Tally> {
        let statistics = &thread.process().statistics;
        let group = lock.label().group().or_else(|| statistics.group(&self.arena, lock, site))?;
        let key = ptr::from_ref(group) as usize ^ site.map_or(0, |site| ptr::from_ref(site) as usize);
        let list = self.list(key);
        let known = list.iter().find(|tally| tally.is_for(site) && ptr::eq(tally.group, group));
        self.latest.set(known.or_else(|| self.open(statistics, list, group, site)));
        self.latest.get()
    }

    #[cold]
    fn open(
        &self,
        statistics: &Statistics,
        list: &List<Tally>,
        group: &'static Group,
        site: Option<&'static Site>,
    ) -> Option<&'static Tally> {
        let section = match site {
            Some(site) => Some(statistics.section(&self.arena, site)?),
            None => None,
        };
        let tally = list.add(&self.arena, Tally::new(group, site, section))?;
        tally.ledgers().try_for_each(|ledger| ledger.tallies.add(&self.arena, tally).map(drop))?;
        Some(tally)
    }

    /// At the start of an outermost raw section.
    #[inline]
    pub fn count_raw(&self, thread: &Thread, tally: &'static Tally, timed_from: u64) {
        tally.count_section(Mode::Mutex, 0);
        if timed_from != 0 {
            self.timing.set(Some((tally, timed_from)));
            thread.section.set(thread.section.get() | SLOW);
        }
    }

    #[inline]
    pub fn end_raw(&self) {
        if let Some((tally, timed_from)) = self.timing.take() {
            tally.count_time(Mode::Mutex, timed_from);
        }
    }
}
