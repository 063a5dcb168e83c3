//! What a section has made private can at once be used or freed without the lock. The machine
//! reports any access that is not ordered before that.

use crate::program::{self, Code, Lock, OUTSIDE, Variable, threads};

#[derive(Clone, Copy)]
struct Shared {
    lock: Lock,
    taken: Variable,
    data: Variable,
}

impl Shared {
    fn new() -> Self {
        let [taken, data] = Variable::zeros();
        Self { lock: Lock::new(), taken, data }
    }

    fn visit(self, access: fn(Code, Variable) -> u64) {
        self.lock.atomic(|section| (section.get(self.taken) == 0).then(|| access(section, self.data)));
    }

    fn take(self) {
        self.lock.atomic(|section| section.set(self.taken, 1));
    }

    fn take_and_free(self) {
        self.take();
        OUTSIDE.free(self.data);
    }
}

pub fn from_a_writer() {
    let shared = Shared::new();
    threads(&[&|| shared.visit(Code::increment), &|| shared.take_and_free()]);
}

pub fn from_a_reader() {
    let shared = Shared::new();
    threads(&[&|| shared.visit(Code::get), &|| shared.take_and_free()]);
}

/// One thread takes the data for another, whose section only reads.
pub fn by_proxy() {
    let shared = Shared::new();
    let receive = || {
        if shared.lock.atomic(|section| section.get(shared.taken)) == 1 {
            OUTSIDE.free(shared.data);
        }
    };
    threads(&[&|| shared.visit(Code::increment), &|| shared.take(), &receive]);
}

/// The scan must find a slot that has only just been enlisted, and may skip one that has been vacated.
pub fn from_a_new_thread() {
    let shared = Shared::new();
    threads(&[&|| program::as_new_thread(|| shared.visit(Code::get)), &|| shared.take_and_free()]);
}

pub fn deferred_free() {
    let shared = Shared::new();
    let take_and_free_inside = || {
        shared.lock.atomic(|section| {
            section.set(shared.taken, 1);
            section.free(shared.data);
        });
    };
    threads(&[&|| shared.visit(Code::increment), &take_and_free_inside]);
}

/// A reference count, guarded by the lock in the same object.
pub fn last_section_frees_the_lock() {
    let (lock, [dropped]) = (Lock::new(), Variable::zeros());
    let drop_reference = || {
        if lock.atomic(|section| section.increment(dropped)) == 2 {
            OUTSIDE.free(lock);
            OUTSIDE.free(dropped);
        }
    };
    threads(&[&drop_reference, &drop_reference]);
}
