//! Regions of pthread and C11 locks.

use crate::elision::{self, Region, Seat, Shadow};
use crate::stm::Tx;
use crate::thread::Thread;

#[unsafe(no_mangle)]
extern "C" fn __al_find_shadow(thread: &Thread, index: usize, is_calm: &mut bool) -> Option<&'static Shadow> {
    let shadow = thread.process().shadows.get(index);
    *is_calm = shadow.is_none_or(|shadow| shadow.is_calm(thread));
    shadow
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

super::hide!(__al_find_shadow, __al_begin_region, __al_end_region, __al_is_elided);
