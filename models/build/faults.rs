//! Mistakes that the models must find: each weakens an ordering or drops a step.
//!
//! They are planted only in the copy that `main.rs` makes. A fault whose place has gone from the
//! runtime fails its test, so that this list cannot fall behind.

pub struct Fault {
    pub name: &'static str,
    pub model: &'static str,
    pub edits: &'static [Edit],
}

pub struct Edit {
    pub file: &'static str,
    /// Text that the file has once, with the right expression between « and ».
    pub place: &'static str,
    pub wrong: &'static str,
}

macro_rules! faults {
    ($($name:ident in $model:literal { $($file:ident: $place:literal => $wrong:literal,)+ })+) => {
        &[$(Fault {
            name: stringify!($name),
            model: $model,
            edits: &[$(Edit { file: $file, place: $place, wrong: $wrong }),+],
        }),+]
    };
}

const SECTION_H: &str = "runtime-c/inline/section.h";
const BARRIERS_H: &str = "runtime-c/inline/barriers.h";
const ACCESS: &str = "runtime/src/stm/access.rs";
const COMMIT: &str = "runtime/src/stm/commit.rs";
const CONDITION: &str = "runtime/src/condition.rs";
const GROUP: &str = "runtime/src/elision/group.rs";
const LEASE: &str = "runtime/src/lock/lease.rs";
const LOCK: &str = "runtime/src/lock/mod.rs";
const NESTED: &str = "runtime/src/stm/nested.rs";
const PROCESS: &str = "runtime/src/process.rs";
const QUEUE: &str = "runtime/src/queue.rs";
const ROSTER: &str = "runtime/src/roster.rs";
const SECTION: &str = "runtime/src/section/mod.rs";
const SLOT: &str = "runtime/src/slot.rs";
const STM: &str = "runtime/src/stm/mod.rs";
const SYNC: &str = "runtime/src/sync.rs";
const THREAD: &str = "runtime/src/thread.rs";
const VALIDATE: &str = "runtime/src/stm/validate.rs";
const WAIT: &str = "runtime/src/lock/wait.rs";
const WATCH: &str = "runtime/src/watch.rs";

pub const FAULTS: &[Fault] = faults! {
    // The lock, and its changes of mode.
    relaxed_inline_entry in "exclusion::two_increments::Mutex" {
        SECTION_H: "self->owner, 0, «2», 0)" => "0",
    }
    relaxed_inline_exit in "exclusion::two_increments::Mutex" {
        SECTION_H: "__atomic_store_n(word, 0, «3»)" => "0",
    }
    relaxed_release in "exclusion::irrevocable_step::Stm" {
        LOCK: "word.released().0, «Release»" => "Relaxed",
    }
    relaxed_look_at_an_open_lock in "opacity::pair::Read" {
        LOCK: "Word(self.word.load(«Acquire»))" => "Relaxed",
    }
    no_drain in "exclusion::irrevocable_step::Stm" {
        LOCK: "«slot::drain(thread, self.address())»" => "()",
    }
    no_look_at_the_lock_after_announcing in "exclusion::irrevocable_step::Stm" {
        STM: "«lock.word() != Word::resting(mode)»" => "false",
    }
    no_fence_after_announcing in "opacity::pair::Read" {
        SLOT: "own fence.\n    «fence(SeqCst)»" => "()",
    }
    trylock_waits_for_readers in "exclusion::trylock_beside_a_long_section::Read" {
        LOCK: "«seen.mode() == Mode::Read»" => "false",
    }

    // Leases.
    recall_without_a_barrier in "leases::recall::Mutex" {
        LEASE: "«os::barrier_everywhere()»" => "true",
    }
    no_second_look_at_the_lease in "leases::recall::Mutex" {
        SECTION_H: "«__atomic_load_n(word, 2) != seen»" => "0",
    }
    recall_ignores_an_entry in "leases::recall::Mutex" {
        LEASE: "«holder.section.is_entering(self)»" => "false",
    }
    relaxed_look_at_the_lessee in "leases::recall::Mutex" {
        THREAD: "self.0.load(«Acquire»)" => "Relaxed",
    }

    // Transactions.
    no_validation_at_commit in "exclusion::write_skew::Stm" {
        COMMIT: "«version != self.snapshot.get() + 1»" => "false",
    }
    no_validation_on_extension in "opacity::pair::Stm" {
        VALIDATE: "«self.validate()»?;" => "Attempted::Ok(())",
    }
    no_second_look_at_the_stripe in "opacity::pair::Stm" {
        BARRIERS_H: "«version != __atomic_load_n(stripe, 0)»" => "0",
    }
    no_second_look_on_the_slow_path in "opacity::undone_write::Encounter" {
        ACCESS: "«stripe.load(Relaxed) == version»" => "true",
    }
    scalar_newer_than_the_snapshot in "opacity::pair::Stm" {
        ACCESS: "|&version| «version <= self.snapshot.get()»" => "version & LOCKED == 0",
    }
    relaxed_inline_load in "opacity::pair::Stm" {
        BARRIERS_H: "(const __al_u64 *)shared, «2»" => "0",
    }
    relaxed_write_back in "opacity::pair::Stm" {
        SYNC: ".store(value, «Release»)" => "Relaxed",
    }
    relaxed_stripe_release in "exclusion::shared_stripe::Stm" {
        COMMIT: "version.unwrap_or(old), «Release»" => "Relaxed",
    }
    relaxed_clock in "exclusion::write_skew::Stm" {
        COMMIT: "fetch_add(1, «AcqRel»)" => "Relaxed",
    }
    fork_does_not_wait in "opacity::fork::Stm" {
        PROCESS: "«slot::drain_all(thread)»" => "()",
    }

    // Privatization.
    no_quiescence in "privatization::from_a_reader::Stm" {
        COMMIT: "«slot::quiesce(self.thread(), lock, written.map_or(Moment::view(version), Moment::commit))»" => "()",
    }
    no_quiescence_after_only_reading in "privatization::by_proxy::Stm" {
        COMMIT: "«self.quiescent.replace((lock, version)) != (lock, version)»" => "written.is_some()",
    }
    no_fence_before_the_scan in "privatization::from_a_reader::Stm" {
        SLOT: "compiler_fence(SeqCst) } else { «fence(SeqCst)» }" => "()",
    }
    relaxed_retirement in "privatization::from_a_reader::Stm" {
        SLOT: "thread.slot.lock.store(0, «Release»)" => "Relaxed",
    }
    relaxed_scan in "privatization::from_a_reader::Stm" {
        SLOT: "self.lock.load(«Acquire») == lock" => "Relaxed",
    }
    relaxed_exit_of_a_thread in "privatization::from_a_new_thread::Read" {
        ROSTER: "speculating.fetch_and(!bit, «Release»)" => "Relaxed",
    }

    // Wake-ups.
    no_membarrier in "exclusion::two_increments::Mutex" {
        WATCH: "«os::barrier_everywhere()»" => "true",
    }
    no_compiler_fence_inline in "exclusion::two_increments::Mutex" {
        SECTION_H: "this load. */\n    «__atomic_signal_fence(5)»" => "(void)0",
    }
    no_count_of_wakings in "exclusion::two_increments::Mutex" {
        WATCH: "«thread.wakings.fetch_add(1, Release)»" => "0",
    }
    no_call_to_the_next_in_the_queue in "exclusion::three_increments::Mutex" {
        WAIT: "«next.call()»" => "{ _ = next; false }",
    }
    no_wake_up_at_a_bucket in "wake_ups::signal_and_time_out::Mutex" {
        QUEUE: "«os::wake_all(&self.bucket.lock)»" => "()",
    }
    no_advance_on_extension in "wake_ups::long_transaction::Stm" {
        VALIDATE: "«self.announced.replace(clock) != clock»" => "false",
    }
    no_mark_on_the_condition in "wake_ups::signal::Stm" {
        CONDITION: "«self.0.store(1, Relaxed)»" => "()",
    }

    // The five faults of ordinary locks in transactions.
    blocking in "nesting::blocking::Stm" {
        SECTION: "|| «run.attempts >= MOST_ATTEMPTS»" => "cause != Cause::NestedLock && run.attempts >= MOST_ATTEMPTS",
    }
    deadlock in "nesting::deadlock::Stm" {
        NESTED: "«thread.process().spin_time(PATIENCE)»" => "1 << 62",
    }
    livelock in "nesting::livelock::Stm" {
        SECTION: "«!cause.is_transient()» ||" => "{ run.attempts = 1; !cause.is_transient() }",
    }
    early_release in "nesting::early_release::Stm" {
        NESTED: "«defer(&self.unlocks, index)»"
            => "{ lock.release(self.thread(), 1); self.holds.set(index, Hold { lock, taken: 0, net: 0 }); Ok(()) }",
    }
    invisible_locking in "nesting::invisible_locking::Stm" {
        NESTED: "«lock.take(self.thread())»" => "true",
        NESTED: "«mutex.unlock()»" => "()",
    }

    // The rest of nesting.
    no_release_on_rollback in "nesting::deadlock::Stm" {
        NESTED: "hold.lock.release(self.thread(), «hold.taken»)" => "0",
    }
    no_drain_of_an_inner_lock in "nesting::inner_lock_has_attempts::Stm" {
        LOCK: "«slot::try_drain(thread, self.address(), deadline)»" => "true",
    }
    never_lets_go in "nesting::unlock_and_lock_again::Stm" {
        NESTED: "«hold.net < 0» &&" => "false",
    }
    gradual_commit_is_not_waited_for in "nesting::later_lock_is_freed::Stm" {
        STM: "«version >= process.clock.gradual.load(Relaxed)»" => "true",
    }
    inner_lock_is_not_pinned in "nesting::inner_lock_is_overwritten::Stm" {
        NESTED: "«self.pin(address, size)»?;" => "Ok(())",
    }
    unlocks_in_reverse in "nesting::earlier_lock_is_freed::Stm" {
        NESTED: "filter_map(|index| self.holds.get(«index»))" => "self.holds.len() - 1 - index",
    }
    unlocks_before_quiescence in "nesting::hand_over_through_a_mutex::Stm" {
        COMMIT: "«slot::advance(thread, self.lock.get(), Moment::commit(version))»"
            => "{ slot::advance(thread, self.lock.get(), Moment::commit(version)); self.finish_deferred() }",
    }

    // Elision.
    relaxed_group in "elision::beside_plain_code::Stm" {
        GROUP: "from.0, to.0, «AcqRel»" => "Relaxed",
    }
    first_member_out_unlocks in "elision::last_region_frees_the_mutex::Stm" {
        GROUP: "(«state.members() == 1»)" => "true",
    }
    group_stays_open in "elision::empty_region_then_free::Stm" {
        COMMIT: "«seat.close_group()»" => "()",
    }
    slot_cleared_before_unlock in "elision::last_region_frees_the_mutex::Stm" {
        COMMIT: "«seat.give_up(self.thread())»" => "{ self.leave(); seat.give_up(self.thread()) }",
    }
};
