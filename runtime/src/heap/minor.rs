//! A minor collection: Cheney's algorithm, with two spaces to copy to.
//!
//! An object in the nursery goes to the survivor space while that has room, and any other is
//! promoted. So what was merely in use at the moment of a collection still dies young; once
//! promoted, the dead cell of a queue or stream would drag all its successors after it.

use schemec_abi::WORD;
use schemec_abi::object::{LENGTH_SHIFT, is_header};
use schemec_abi::value::{TAG_MASK, tag};

use super::Heap;
use super::layout::{self, PointerRange};
use super::remembered::RememberedSet;
use super::young::{BETWEEN_SURVIVORS_BYTES, FROM_SPACE_BYTES};
use crate::{handle, identity_hash, stack};

/// The low byte of the first word of an object that has moved. Its new value lies above it.
const FORWARDED: u8 = 0xBA;
const _: () = assert!(is_header(FORWARDED as u64), "no car may look forwarded");

/// Up to this many words are copied faster by a loop than by `memcpy`.
const SHORT_OBJECT_WORDS: usize = 16;

struct Copier {
    from: PointerRange,
    /// The part of `from` that has not lived through a collection.
    nursery: PointerRange,
    to_survivors: PointerRange,
    survivor_top: usize,
    survivor_end: usize,
    old_top: usize,
}

/// Empties the nursery, and returns how many bytes survived. With `promote_all`, nothing is left
/// in the young region.
pub fn collect(heap: &mut Heap, promote_all: bool) -> usize {
    let Heap { young, old, remembered, .. } = heap;
    let (from, to) = young.next_spaces();
    let mut copier = Copier {
        from: PointerRange::new(from, FROM_SPACE_BYTES),
        nursery: PointerRange::new(young.between_survivors(), BETWEEN_SURVIVORS_BYTES),
        to_survivors: PointerRange::new(to.start, to.len()),
        survivor_top: to.start,
        survivor_end: if promote_all { to.start } else { to.end },
        old_top: old.top,
    };
    // SAFETY: the roots and remembered slots hold values, and the spaces are packed with objects.
    unsafe {
        stack::for_each_dirty_root(
            promote_all,
            #[inline(always)]
            |slot| copier.update(slot),
        );
        for slot in remembered.take(old) {
            copier.update_old(slot, remembered);
        }
        copier = copier.scan(old.fresh, to.start, remembered);
    }

    let destination = |word: u64| {
        if !copier.from.contains(word) {
            return Some(word);
        }
        // SAFETY: the from-space is intact but for the forwarding words.
        forwarding(unsafe { *((word & !TAG_MASK) as *const u64) })
    };
    let is_young = |word| copier.to_survivors.contains(word);
    handle::sweep_young(destination, is_young);
    identity_hash::sweep_young(destination, is_young);

    young.survivors = to.start..copier.survivor_top;
    let promoted = copier.old_top - old.top;
    (old.fresh, old.top) = (copier.old_top, copier.old_top);
    heap.statistics.promoted += promoted;
    promoted + young.survivors.len()
}

#[inline(always)]
fn forwarding(first_word: u64) -> Option<u64> {
    (first_word as u8 == FORWARDED).then_some(first_word >> LENGTH_SHIFT)
}

impl Copier {
    #[inline(always)]
    fn reserve(&mut self, object: u64, words: usize) -> *mut u64 {
        let bytes = words * WORD;
        if self.survivor_top + bytes <= self.survivor_end && self.nursery.contains(object) {
            self.survivor_top += bytes;
            (self.survivor_top - bytes) as *mut u64
        } else {
            self.old_top += bytes;
            (self.old_top - bytes) as *mut u64
        }
    }

    /// Where `object`, which lies in the from-space, is from now on.
    #[inline(always)]
    unsafe fn evacuate(&mut self, object: u64) -> u64 {
        let source = (object & !TAG_MASK) as *mut u64;
        // SAFETY: the object is whole, and the old space keeps room for all that can survive.
        unsafe {
            let first = *source;
            if let Some(moved) = forwarding(first) {
                return moved;
            }
            let target = if object & TAG_MASK == tag::PAIR {
                let target = self.reserve(object, 2);
                *target.add(1) = *source.add(1);
                target
            } else {
                let words = layout::words(first);
                let target = self.reserve(object, words);
                copy_payload(source, target, words);
                target
            };
            *target = first;
            let moved = target as u64 | object & TAG_MASK;
            *source = moved << LENGTH_SHIFT | u64::from(FORWARDED);
            moved
        }
    }

    #[inline(always)]
    unsafe fn update(&mut self, slot: *mut u64) {
        // SAFETY: the slot holds a value.
        unsafe {
            if self.from.contains(*slot) {
                *slot = self.evacuate(*slot);
            }
        }
    }

    /// Updates a slot outside the young region, and remembers it if it still points there.
    #[inline(always)]
    unsafe fn update_old(&mut self, slot: *mut u64, remembered: &mut RememberedSet) {
        // SAFETY: the slot holds a value.
        unsafe {
            if self.from.contains(*slot) {
                let moved = self.evacuate(*slot);
                *slot = moved;
                if self.to_survivors.contains(moved) {
                    remembered.carry(slot);
                }
            }
        }
    }

    /// Updates both spaces from the given addresses on, until neither grows. It takes `self` by
    /// value to keep it in registers.
    #[inline(never)]
    unsafe fn scan(self, old: usize, survivor: usize, remembered: &mut RememberedSet) -> Copier {
        let mut copier = Copier { ..self };
        let (mut old, mut survivor) = (old as *mut u64, survivor as *mut u64);
        // SAFETY: each cursor walks over whole objects, up to the top of its space.
        unsafe {
            loop {
                while (survivor as usize) < copier.survivor_top {
                    survivor = layout::step(
                        survivor,
                        #[inline(always)]
                        |slot| copier.update(slot),
                    );
                }
                if old as usize == copier.old_top {
                    return copier;
                }
                while (old as usize) < copier.old_top {
                    old = layout::step(
                        old,
                        #[inline(always)]
                        |slot| copier.update_old(slot, remembered),
                    );
                }
            }
        }
    }
}

/// Copies all but the first of `words` words.
#[inline(always)]
unsafe fn copy_payload(source: *const u64, target: *mut u64, words: usize) {
    // SAFETY: both have that many words, in different spaces.
    unsafe {
        if words > SHORT_OBJECT_WORDS {
            return target.copy_from_nonoverlapping(source, words);
        }
        for index in 1..words {
            // Volatile, or the loop would be turned into `memcpy`.
            *target.add(index) = source.add(index).read_volatile();
        }
    }
}
