//! From a function's address to its clones, for calls through pointers.

use crate::os;
use crate::sync::{AcqRel, Acquire, AtomicPtr, AtomicUsize, Relaxed, Release};
use core::iter::successors;
use core::ptr::{self, null_mut};

/// `struct __al_clones` in C.
#[repr(C)]
pub struct Clones {
    raw: usize,
    instrumented: usize,
    reading: usize,
}

type Entry = Option<&'static Clones>;

/// An executable or a shared library that has the runtime, and is therefore never unloaded.
#[repr(C)]
pub struct Module {
    first: *const Entry,
    end: *const Entry,
    /// A hash table of the entries, made on the first search.
    table: AtomicPtr<Entry>,
    next: AtomicPtr<Module>,
}

pub struct Registry {
    first: AtomicPtr<Module>,
    /// Modules whose destructors have yet to run.
    live: AtomicUsize,
}

impl Registry {
    pub fn add(&self, module: &'static Module) {
        // Release: publishes the module and its link. The count orders nothing.
        let _ = self.first.fetch_update(Release, Relaxed, |first| {
            module.next.store(first, Relaxed);
            Some(ptr::from_ref(module).cast_mut())
        });
        self.live.fetch_add(1, Relaxed);
    }

    /// True for the last module to end.
    pub fn end_module(&self) -> bool {
        // Relaxed: destructors run one after another.
        self.live.fetch_sub(1, Relaxed) == 1
    }

    pub fn find(&self, function: usize) -> Entry {
        // SAFETY: modules stay loaded. Acquire: pairs with `add`.
        let follow = |link: &AtomicPtr<Module>| unsafe { link.load(Acquire).as_ref() };
        successors(follow(&self.first), |module| follow(&module.next))
            .find_map(|module| module.find(function))
    }
}

impl Module {
    fn entries(&self) -> &[Entry] {
        // SAFETY: the linker gives the bounds of the module's `al_clones` section.
        unsafe { core::slice::from_raw_parts(self.first, self.end.offset_from_unsigned(self.first)) }
    }

    fn table_size(&self) -> usize {
        (2 * self.entries().len()).next_power_of_two()
    }

    fn find(&self, function: usize) -> Entry {
        // Acquire: pairs with `make_table`.
        let table = ptr::NonNull::new(self.table.load(Acquire)).or_else(|| self.make_table())?;
        // SAFETY: a table has this size, and never changes once it is published.
        let table = unsafe { core::slice::from_raw_parts(table.as_ptr(), self.table_size()) };
        table[position(table, function)]
    }

    #[cold]
    fn make_table(&self) -> Option<ptr::NonNull<Entry>> {
        let fresh = os::map::<Entry>(self.table_size())?;
        // SAFETY: the mapping has this size, nobody else has it, and zero bytes are `None`.
        let table = unsafe { core::slice::from_raw_parts_mut(fresh.as_ptr(), self.table_size()) };
        for &clones in self.entries().iter().flatten() {
            table[position(table, clones.raw)] = Some(clones);
        }
        // Release publishes this table; acquire sees another thread's.
        match self.table.compare_exchange(null_mut(), fresh.as_ptr(), AcqRel, Acquire) {
            Ok(_) => Some(fresh),
            Err(other) => {
                // SAFETY: nobody else has seen it.
                unsafe { os::unmap(fresh.as_ptr(), self.table_size()) };
                ptr::NonNull::new(other)
            }
        }
    }
}

/// Where the function is, or would go. The table is at most half full.
fn position(table: &[Entry], function: usize) -> usize {
    let mut index = (function.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) & (table.len() - 1);
    while table[index].is_some_and(|clones| clones.raw != function) {
        index = (index + 1) & (table.len() - 1);
    }
    index
}
