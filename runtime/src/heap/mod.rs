//! The heap: allocation, and when to collect.
//!
//! New objects go in the nursery of the [`young`] region. A [`minor`] collection copies those that
//! are live to a survivor space, and promotes those that live through a second one to the [`old`]
//! space. A [`major`] collection marks the old space and slides what is live to its start.

mod layout;
mod limit;
mod major;
mod minor;
mod old;
mod remembered;
mod statistics;
mod stress;
#[cfg(test)]
mod tests;
mod young;

use schemec_abi::WORD;

use self::limit::Limit;
use self::old::OldSpace;
use self::remembered::RememberedSet;
use self::statistics::Statistics;
use self::stress::Stress;
use self::young::YoungRegion;
use crate::memory::budget::{self, HeapShare};
use crate::memory::{self, MIB};
use crate::settings::Settings;
use crate::state::state;
use crate::value::Value;
use crate::{handle, process, stack, symbol};

/// Larger objects start out in the old space, so that no minor collection copies them.
const LARGE_OBJECT_BYTES: usize = MIB;

/// The old space grows by its live size, and at least this much, between major collections.
const LEAST_OLD_GROWTH: usize = 16 * MIB;

/// With less than this fraction of its live data to spare, a program would do little but collect.
const LEAST_HEADROOM_FRACTION: usize = 16;

struct Heap {
    young: YoungRegion,
    old: OldSpace,
    remembered: RememberedSet,
    limit: Limit,
    /// The [`Heap::old_bytes`] at which the next major collection is due.
    major_threshold: usize,
    /// The most that the budget has had to spare since the last major collection.
    most_spare_bytes: usize,
    /// What has been charged since the last major collection on behalf of no particular object.
    external_growth: usize,
    /// The part of that which has yet to bring a minor collection closer.
    uncharged_growth: usize,
    stress: Option<Stress>,
    statistics: Statistics,
}

global!(fn instance() -> Option<Heap> = None);

fn heap() -> &'static mut Heap {
    #[cfg(test)]
    if instance().is_none() {
        initialize(&Settings::default(), 4096 * MIB, 1024 * MIB);
    }
    instance().as_mut().expect("the heap is set up first")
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
    *instance() = Some(Heap {
        limit,
        major_threshold: LEAST_OLD_GROWTH.min(limit.bytes()),
        most_spare_bytes: 0,
        young,
        old,
        remembered: RememberedSet::new(),
        external_growth: 0,
        uncharged_growth: 0,
        stress,
        statistics: Statistics::new(settings.statistics),
    });
    let heap = heap();
    budget::record_heap(heap.share());
    heap.most_spare_bytes = budget::spare_bytes();
    if settings.statistics {
        process::at_exit(|| {
            let heap = self::heap();
            heap.statistics.print(heap.young.allocated_bytes());
        });
    }
}

/// Room for an object of `words` words, which the caller must fill. Never collects.
#[inline]
pub(crate) fn allocate(words: usize) -> *mut u64 {
    #[cfg(test)]
    heap();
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
    let heap = heap();
    heap.young.charge(bytes);
    heap.statistics.allocated += bytes;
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
    let heap = heap();
    let incoming_bytes = incoming_bytes.min(heap.limit.bytes());
    if heap.stress.is_some() || heap.is_major_due(incoming_bytes) {
        heap.collect(true, incoming_bytes);
    }
}

/// Brings the next minor collection closer, on behalf of something that counts its own size.
pub(crate) fn charge_nursery(bytes: usize) {
    let heap = heap();
    heap.young.charge(bytes.saturating_add(std::mem::take(&mut heap.uncharged_growth)));
}

/// Counts growth outside the heap, such as that of a port's buffer, towards the next collections.
/// Unlike the other functions here, it may be called by a primitive that does not allocate.
pub fn charge_external(bytes: usize) {
    let heap = heap();
    heap.external_growth += bytes;
    heap.uncharged_growth += bytes;
}

/// Has a major collection follow the running primitive.
pub fn request_major_collection() {
    charge_nursery(usize::MAX);
    heap().major_threshold = 0;
}

/// Ends the program with the "heap" message unless `bytes` could fit in the heap. For results
/// that are computed outside the heap first, such as big integers.
#[inline]
pub fn require(bytes: usize) {
    if bytes > LARGE_OBJECT_BYTES && bytes > heap().limit.bytes() {
        heap().limit.exceeded()
    }
}

pub(crate) fn is_young(value: Value) -> bool {
    heap().young.contains(value.bits())
}

/// Whether the allocation pointer has left the nursery, so that a collection is due.
pub(crate) fn is_nursery_full() -> bool {
    state().allocation_pointer & schemec_abi::heap::NURSERY_FULL != 0
}

/// See [`schemec_abi::call::entry::COLLECT`].
#[unsafe(no_mangle)]
pub(crate) extern "C" fn schemec_collect(bytes: usize) {
    let heap = heap();
    let is_skipped = heap.stress.as_mut().is_some_and(|stress| !stress.is_due());
    if is_skipped && !heap.young.is_overflow_half_full() && !heap.is_major_due(0) {
        return;
    }
    state().allocation_pointer -= bytes as u64;
    heap.collect(heap.stress.as_ref().is_some_and(Stress::wants_major), 0);
    state().allocation_pointer += bytes as u64;
}

/// The write barrier, for `slots` of `object` that the runtime has just stored to.
pub(crate) fn remember_young(object: Value, slots: &[Value]) {
    if is_young(object) {
        return;
    }
    let Heap { young, old, remembered, .. } = heap();
    for slot in slots.iter().filter(|slot| young.contains(slot.bits())) {
        remembered.add(std::ptr::from_ref(slot).cast_mut().cast(), young, old);
    }
}

/// See [`schemec_abi::call::entry::REMEMBERED_SET_FULL`].
#[unsafe(no_mangle)]
extern "C" fn schemec_remembered_set_full() {
    let heap = heap();
    heap.remembered.make_room(&heap.young, &heap.old);
}

impl Heap {
    /// The size of the old space and of what only a major collection can free outside it.
    fn old_bytes(&self) -> usize {
        self.old.used_bytes() + handle::old_bytes() + symbol::made_bytes() + self.external_growth
    }

    /// What the heap takes of the budget between collections, with the room that the next needs.
    fn share(&self) -> HeapShare {
        let (used, promotable) = (self.old.used_bytes(), self.young.most_live_bytes());
        HeapShare {
            used_bytes: used,
            reserved_bytes: self.young.most_resident_bytes()
                + promotable
                + major::table_bytes(used),
            idle: self.old.beyond(used + promotable),
        }
    }

    /// What the heap takes during a major collection, whose tables are counted as they are made.
    fn share_while_marking(&self) -> HeapShare {
        HeapShare { reserved_bytes: self.young.most_resident_bytes(), ..self.share() }
    }

    /// Whether a major collection is due, or would be after allocating `incoming_bytes`. One is
    /// due whenever the spare memory has halved, so garbage never holds more than half of it.
    fn is_major_due(&self, incoming_bytes: usize) -> bool {
        self.old_bytes() + incoming_bytes >= self.major_threshold
            || budget::spare_bytes().saturating_sub(incoming_bytes) < self.most_spare_bytes / 2
    }

    /// Collects, ahead of a large allocation of `incoming_bytes` if that is not zero.
    fn collect(&mut self, force_major: bool, incoming_bytes: usize) {
        let timer = self.statistics.start_timer();
        let is_major = force_major || self.is_major_due(0);
        let allocated = self.young.allocated_range();
        self.statistics.allocated += self.young.allocated_bytes();
        let stack_bytes = stack::dirty_bytes();
        let survived = minor::collect(self, is_major || stack_bytes > stack::MANY_DIRTY_BYTES);
        self.young.reset(survived + stack_bytes);
        self.statistics.count_minor(survived, self.old.used_bytes(), timer);
        if is_major {
            self.collect_major(incoming_bytes);
        } else {
            budget::heap_changed(self.share());
            self.most_spare_bytes = self.most_spare_bytes.max(budget::spare_bytes());
        }
        if self.stress.is_some() {
            stress::poison(allocated);
            stress::verify(self);
        }
    }

    fn collect_major(&mut self, incoming_bytes: usize) {
        let timer = self.statistics.start_timer();
        budget::heap_changed(self.share_while_marking());
        major::collect(&mut self.old);
        self.external_growth = 0;
        let (live, limit) = (self.old_bytes(), self.limit.bytes());
        if live + live / LEAST_HEADROOM_FRACTION > limit {
            self.limit.exceeded();
        }
        let expected = live + incoming_bytes;
        self.major_threshold = (expected + expected.max(LEAST_OLD_GROWTH)).min(limit);
        memory::release(self.old.beyond(self.major_threshold + LEAST_OLD_GROWTH));
        stack::release_unused_pages();
        budget::heap_changed(self.share());
        budget::require_spare((live + stack::depth_bytes()) / LEAST_HEADROOM_FRACTION);
        self.most_spare_bytes = budget::spare_bytes().saturating_sub(incoming_bytes);
        self.statistics.count_major(live, timer);
    }
}
