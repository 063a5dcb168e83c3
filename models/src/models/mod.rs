//! The models. Each is a program that is right under mutexes. Beside its own assertions, the machine
//! checks it for data races, uses after free, deadlocks and endless loops.

mod elision;
mod exclusion;
mod leases;
mod nesting;
mod opacity;
mod privatization;
mod wake_ups;

use crate::machine;
use crate::program::{self, Mode, Mode::*};

pub struct Model {
    pub name: &'static str,
    /// The bound on preemptions, and on stale loads, in a quick run.
    pub depth: usize,
    mode: Mode,
    body: fn(),
}

impl Model {
    /// Gives the number of executions.
    pub fn explore(&'static self, depth: usize, fault: Option<&str>) -> u64 {
        let run = || {
            program::start(self.mode);
            (self.body)();
        };
        let executions = machine::explore(run, depth, fault);
        // In the reader mode, a section that writes always takes the mutex.
        let should_commit = matches!(self.mode, Stm | Encounter) && fault.is_none();
        assert!(!should_commit || program::commits() > 0, "every section has fallen back to the mutex");
        executions
    }
}

macro_rules! models {
    ($($module:ident::$body:ident: $($mode:ident $depth:literal),+;)+) => {
        &[$($(Model {
            name: concat!(stringify!($module), "::", stringify!($body), "::", stringify!($mode)),
            depth: $depth,
            mode: $mode,
            body: $module::$body,
        },)+)+]
    };
}

/// Each program, with the modes that it runs in and its bound in each.
pub const MODELS: &[Model] = models! {
    exclusion::two_increments: Mutex 2, Stm 2, Encounter 2, Read 1;
    exclusion::three_increments: Mutex 1, Stm 1;
    exclusion::write_skew: Stm 2, Encounter 2;
    exclusion::shared_stripe: Stm 2, Encounter 2;
    exclusion::irrevocable_step: Stm 2, Encounter 1, Read 1;
    exclusion::explicit_holds: Mutex 1, Stm 1, Read 1;
    exclusion::switch_to_transactions: Mutex 1, Read 1;
    exclusion::switch_to_readers: Mutex 1, Stm 1;
    exclusion::switch_to_mutex: Stm 1, Read 1;
    exclusion::trylock_beside_a_long_section: Mutex 1, Read 1;
    leases::recall: Mutex 1;
    leases::recall_and_renewal: Mutex 1;
    leases::two_recalls: Mutex 0;
    leases::absent_lessee: Mutex 2;
    leases::last_section_frees_the_lock: Mutex 1;
    leases::wait_inside_the_section: Mutex 1;
    leases::inside_a_transaction: Mutex 1;
    leases::switch_inside_the_section: Mutex 1;
    opacity::pair: Stm 2, Encounter 2, Read 2;
    opacity::pair_read_twice: Stm 2, Encounter 2;
    opacity::undone_write: Encounter 2;
    opacity::publication: Mutex 2, Stm 2, Encounter 2, Read 1;
    opacity::fork: Stm 1, Encounter 1;
    privatization::from_a_writer: Stm 2, Encounter 2, Read 1;
    privatization::from_a_reader: Stm 2, Encounter 2, Read 2;
    privatization::by_proxy: Stm 1, Encounter 1;
    privatization::from_a_new_thread: Stm 2, Read 2;
    privatization::deferred_free: Stm 2, Encounter 2;
    privatization::last_section_frees_the_lock: Mutex 2, Stm 2, Encounter 1, Read 1;
    wake_ups::overtaken_waiter: Mutex 1;
    wake_ups::two_locks_one_holder: Mutex 1;
    wake_ups::long_transaction: Stm 2;
    wake_ups::signal: Mutex 1, Stm 1;
    wake_ups::broadcast_then_free: Mutex 0, Stm 0;
    wake_ups::signal_and_time_out: Mutex 0;
    nesting::inner_lock_has_attempts: Stm 1, Encounter 1;
    nesting::inner_data_is_written_raw: Stm 2;
    nesting::blocking: Stm 1;
    nesting::deadlock: Stm 2;
    nesting::livelock: Stm 0;
    nesting::early_release: Stm 2, Encounter 2;
    nesting::invisible_locking: Stm 2;
    nesting::hand_over_through_a_mutex: Stm 2, Encounter 1;
    nesting::inner_lock_is_freed: Stm 2;
    nesting::inner_lock_is_overwritten: Stm 2, Encounter 2;
    nesting::earlier_lock_is_freed: Stm 2;
    nesting::later_lock_is_freed: Stm 2;
    nesting::unlock_and_lock_again: Stm 0;
    elision::two_regions: Mutex 2, Stm 1;
    elision::beside_plain_code: Stm 1;
    elision::irrevocable_step: Stm 2, Encounter 1;
    elision::last_region_frees_the_mutex: Stm 2, Read 2;
    elision::empty_region_then_free: Stm 2;
    elision::deferred_free: Stm 2;
    elision::reader_and_writer: Stm 2, Read 2;
};
