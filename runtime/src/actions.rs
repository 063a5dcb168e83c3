//! Calls that wait for a section to commit or to be rolled back: the program's, and `free`.
//! C makes the calls, so that no jump or thread exit in one crosses a Rust frame.

use crate::log::Log;
use core::cell::Cell;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Action {
    pub function: usize,
    pub argument: usize,
    pub on_commit: bool,
}

/// A stack, since an action may itself enter sections that have actions.
pub struct Actions {
    /// Entries below this belong to batches that are being run.
    floor: Cell<usize>,
    log: Log<Action, 8>,
}

/// One section's actions, while they are being run.
#[repr(C)]
pub struct Batch {
    start: usize,
    end: usize,
    done: usize,
    committed: bool,
}

impl Actions {
    /// False if there is no memory.
    #[must_use]
    pub fn push(&self, action: Action) -> bool {
        self.log.push(action)
    }

    /// Whether the current section has any.
    #[inline]
    pub fn are_pending(&self) -> bool {
        !self.log.has_length(self.floor.get())
    }

    pub fn take(&self, committed: bool) -> Batch {
        Batch { start: self.floor.replace(self.log.len()), end: self.log.len(), done: 0, committed }
    }

    /// Commit actions come in order, and abort actions latest first.
    pub fn next(&self, batch: &mut Batch) -> Option<Action> {
        while batch.start + batch.done < batch.end {
            let index = if batch.committed { batch.start + batch.done } else { batch.end - 1 - batch.done };
            batch.done += 1;
            if let Some(action) = self.log.get(index).filter(|action| action.on_commit == batch.committed) {
                return Some(action);
            }
        }
        self.log.truncate(batch.start);
        self.floor.set(batch.start);
        None
    }

    pub fn reset(&self) {
        self.log.reset();
        self.floor.set(0);
    }
}
