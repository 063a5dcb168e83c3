//! Regions of pthread and C11 locks.

use crate::elision::{self, RealLock, Region, Seat, Shadow};
use crate::stm::Tx;
use crate::thread::Thread;

#[repr(C)]
struct Arrival {
    shadow: Option<&'static Shadow>,
    is_calm: bool,
    is_held: bool,
}

#[unsafe(no_mangle)]
extern "C" fn __al_arrive(thread: &Thread, index: usize, lock: RealLock, is_default: bool) -> Arrival {
    let shadow = thread.process().shadows.get(index);
    Arrival {
        shadow,
        is_calm: shadow.is_none_or(|shadow| shadow.is_calm(thread)),
        is_held: is_default && shadow.is_some_and(|shadow| shadow.try_enter(thread, lock)),
    }
}

#[unsafe(no_mangle)]
extern "C" fn __al_begin_region(thread: &'static Thread, region: &mut Region) -> Option<&'static Tx> {
    elision::begin(thread, region)
}

#[unsafe(no_mangle)]
extern "C" fn __al_end_region(thread: &Thread, seat: &Seat) {
    seat.outlast_write_lock(thread);
}

#[unsafe(no_mangle)]
extern "C" fn __al_is_elided(tx: &Tx) -> bool {
    tx.seat().is_some()
}

super::hide!(__al_arrive, __al_begin_region, __al_end_region, __al_is_elided);
