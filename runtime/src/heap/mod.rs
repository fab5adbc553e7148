//! The heap, as the rest of the runtime and compiled code use it.
//!
//! New objects go in the nursery of the [`young`] region. A [`minor`] collection copies those that
//! are live to a survivor space, and promotes those that live through a second one to the [`old`]
//! space. A [`major`] collection marks the old space and slides what is live to its start.
//! [`pacing`] decides when each of them runs.

mod ephemeron;
mod layout;
mod limit;
mod major;
mod minor;
mod old;
mod pacing;
mod remembered;
pub(crate) mod statistics;
mod stress;
#[cfg(test)]
mod tests;
mod young;

use std::cell::{RefCell, RefMut};

use schemec_abi::WORD;

use self::limit::Limit;
use self::old::OldSpace;
use self::pacing::LEAST_OLD_GROWTH;
use self::remembered::RememberedSet;
use self::stress::Stress;
use self::young::YoungRegion;
use crate::memory::{MIB, budget};
use crate::settings::Settings;
use crate::state::STATE;
use crate::value::Value;
use crate::{process, stack};

/// Larger objects start out in the old space, so that no minor collection copies them.
const LARGE_OBJECT_BYTES: usize = MIB;

struct Heap {
    young: YoungRegion,
    old: OldSpace,
    remembered: RememberedSet,
    limit: Limit,
    /// The [`Heap::old_bytes`] at which the next major collection is due.
    major_threshold: usize,
    /// The most that the budget has had to spare since the last major collection.
    most_spare_bytes: usize,
    /// The bytes that [`charge_external`] has counted since the last major collection.
    external_growth: usize,
    /// The part of `external_growth` that has yet to bring a minor collection closer.
    uncharged_growth: usize,
    stress: Option<Stress>,
}

global!(static HEAP: RefCell<Option<Heap>> = RefCell::new(None));

/// Borrows the heap until the result is dropped.
#[inline(always)]
fn heap() -> RefMut<'static, Heap> {
    #[cfg(test)]
    if HEAP.borrow().is_none() {
        initialize(&Settings::default(), 4096 * MIB, 1024 * MIB);
    }
    RefMut::map(HEAP.borrow_mut(), |heap| heap.as_mut().expect("the heap is set up first"))
}

/// Sets up the heap of a program that may have `memory_bytes` in all, giving the old space at most
/// `address_space` bytes.
pub(crate) fn initialize(settings: &Settings, memory_bytes: usize, address_space: usize) {
    let no_room = || -> ! { process::fail(format_args!("no address space for the heap")) };
    let stress = settings.stress_interval.map(Stress::new);
    let young = YoungRegion::new(memory_bytes, stress.is_some()).unwrap_or_else(|| no_room());
    let wanted = settings.heap_limit.unwrap_or(Limit::default_bytes(memory_bytes));
    let old = OldSpace::new(Limit::reservation(wanted).min(address_space));
    let old = old.unwrap_or_else(|| no_room());
    let limit = Limit::new(wanted, old.capacity());
    let mut heap = Heap {
        limit,
        major_threshold: LEAST_OLD_GROWTH.min(limit.bytes()),
        most_spare_bytes: 0,
        young,
        old,
        remembered: RememberedSet::new(),
        external_growth: 0,
        uncharged_growth: 0,
        stress,
    };
    budget::record_heap(heap.share());
    heap.most_spare_bytes = budget::spare_bytes();
    HEAP.replace(Some(heap));
    if settings.statistics {
        statistics::time_pauses();
        process::at_exit(print_statistics);
    }
}

fn print_statistics() {
    // If the program ends during a collection, that has counted the nursery already.
    if let Ok(Some(heap)) = HEAP.try_borrow().as_deref() {
        statistics::count_allocated(heap.young.allocated_bytes());
    }
    statistics::print();
}

/// Gives room for an object of `words` words, which the caller must fill. It never collects.
#[inline]
pub(crate) fn allocate(words: usize) -> *mut u64 {
    #[cfg(test)]
    drop(heap());
    if words <= LARGE_OBJECT_BYTES / WORD
        && let Some(address) = young::allocate(words * WORD)
    {
        return address;
    }
    allocate_old(words.saturating_mul(WORD))
}

#[cold]
fn allocate_old(bytes: usize) -> *mut u64 {
    require(bytes);
    budget::expect_growth(bytes + major::table_bytes(bytes));
    let heap = &mut *heap();
    heap.young.charge(bytes);
    statistics::count_allocated(bytes);
    let address = heap.old.allocate(bytes).unwrap_or_else(|| heap.limit.exceeded());
    budget::record_heap(heap.share());
    address
}

/// Prepares for a result that takes `bytes`, scratch space included. If that is large and would
/// bring on a major collection, the collection comes now, so that garbage does not stand in the
/// result's way. Returns `operands`, which that may have moved.
///
/// # Safety
/// Compiled code must have called the running primitive as one that allocates. The primitive must
/// afterwards use no pointer into the heap, in a value or a view, but those returned.
#[inline(always)]
pub unsafe fn make_room<const N: usize>(bytes: usize, operands: [Value; N]) -> [Value; N] {
    if bytes <= LARGE_OBJECT_BYTES {
        return operands;
    }
    stack::holding(operands, move || collect_before(bytes))
}

#[cold]
#[inline(never)]
fn collect_before(incoming_bytes: usize) {
    let heap = &mut *heap();
    let incoming_bytes = incoming_bytes.min(heap.limit.bytes());
    if heap.stress.is_some() || heap.is_major_due(incoming_bytes) {
        heap.collect(true, incoming_bytes);
    }
}

/// Brings the next minor collection closer, on behalf of something that counts its own size.
pub(crate) fn charge_nursery(bytes: usize) {
    let heap = &mut *heap();
    heap.young.charge(bytes.saturating_add(std::mem::take(&mut heap.uncharged_growth)));
}

/// Counts growth outside the heap, such as that of a port's buffer, towards the next collections.
/// Unlike the other functions here, it may be called by a primitive that does not allocate.
pub fn charge_external(bytes: usize) {
    let heap = &mut *heap();
    heap.external_growth += bytes;
    heap.uncharged_growth += bytes;
}

/// Has a major collection follow the running primitive.
pub fn request_major_collection() {
    charge_nursery(usize::MAX);
    heap().major_threshold = 0;
}

/// Ends the program as out of heap unless `bytes` could fit in the heap. That stops a result which
/// is computed outside the heap, such as a big integer, before the work is done.
#[inline]
pub fn require(bytes: usize) {
    if bytes > LARGE_OBJECT_BYTES {
        let limit = heap().limit;
        if bytes > limit.bytes() {
            limit.exceeded();
        }
    }
}

pub(crate) fn is_young(value: Value) -> bool {
    heap().young.contains(value.bits())
}

/// Whether the allocation pointer has left the nursery, so that a collection is due.
pub(crate) fn is_nursery_full() -> bool {
    STATE.allocation_pointer.get() & schemec_abi::heap::NURSERY_FULL != 0
}

/// See [`schemec_abi::call::entry::COLLECT`].
#[unsafe(no_mangle)]
pub(crate) extern "C" fn schemec_collect(bytes: usize) {
    let heap = &mut *heap();
    let is_skipped = heap.stress.as_mut().is_some_and(|stress| !stress.is_due());
    if is_skipped && !heap.young.is_overflow_half_full() && !heap.is_major_due(0) {
        return;
    }
    STATE.allocation_pointer.update(|pointer| pointer - bytes as u64);
    heap.collect(heap.stress.as_ref().is_some_and(Stress::wants_major), 0);
    STATE.allocation_pointer.update(|pointer| pointer + bytes as u64);
}

/// Applies the write barrier to `slots` of `object`, which the runtime has just stored to.
pub(crate) fn remember_young(object: Value, slots: &[Value]) {
    if is_young(object) {
        return;
    }
    let Heap { young, old, remembered, .. } = &mut *heap();
    for slot in slots.iter().filter(|slot| young.contains(slot.bits())) {
        remembered.add(std::ptr::from_ref(slot).cast_mut().cast(), young, old);
    }
}

/// See [`schemec_abi::call::entry::REMEMBERED_SET_FULL`].
#[unsafe(no_mangle)]
extern "C" fn schemec_remembered_set_full() {
    let heap = &mut *heap();
    heap.remembered.make_room(&heap.young, &heap.old);
}
