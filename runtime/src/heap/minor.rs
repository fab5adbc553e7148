//! A minor collection: a depth-first copy, with two spaces to copy to.
//!
//! Depth first is close to the order in which objects were made, and to that in which the program
//! and the marker will visit them. Breadth first, each of those would miss the cache at every step.
//!
//! An object in the nursery goes to the survivor space while that has room, and any other is
//! promoted. So what was merely in use at the moment of a collection still dies young; once
//! promoted, the dead cell of a queue or stream would drag all its successors after it.

use schemec_abi::WORD;
use schemec_abi::object::{LENGTH_SHIFT, is_header};
use schemec_abi::value::{TAG_MASK, tag};

use super::layout::{self, PointerRange};
use super::remembered::RememberedSet;
use super::young::{BETWEEN_SURVIVORS_BYTES, FROM_SPACE_BYTES};
use super::{Heap, statistics};
use crate::stack::{self, Segment};
use crate::{handle, identity_hash, memory};

/// The low byte of the first word of an object that has moved. Its new value lies above it.
const FORWARDED: u8 = 0xBA;
const _: () = assert!(is_header(FORWARDED as u64), "no car may look forwarded");

/// The walk mostly runs up or down through the nursery, so it prefetches this far each way.
const PREFETCH_BYTES: usize = 1024;

/// The slot to update next, and the word in it.
type NextSlot = Option<(*mut u64, u64)>;

#[derive(Clone, Copy)]
struct Copier {
    from: PointerRange,
    /// The part of `from` that has not lived through a collection.
    nursery: PointerRange,
    to_survivors: PointerRange,
    survivor_top: usize,
    survivor_end: usize,
    old_top: usize,
    /// The top of the stack of slots, in the copies, that still point into `from`.
    pending: *mut *mut u64,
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
        pending: young.work_list(),
    };
    // SAFETY: the roots and remembered slots hold values, and the spaces are packed with objects.
    unsafe {
        let slots = remembered.take(old);
        stack::for_each_dirty_root(
            promote_all,
            #[inline(always)]
            |slot| {
                if copier.from.contains(*slot) {
                    *slot = copier.copy_all(*slot, remembered);
                }
            },
        );
        for slot in slots {
            copier.update_old(slot, remembered);
        }
        layout::for_each_slot(
            old.fresh..old.top,
            #[inline(always)]
            |slot| copier.update_old(slot, remembered),
        );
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
    statistics::count_promoted(promoted);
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

    /// Makes `slot` the next to update if its `word` has yet to be copied, and pushes the former.
    #[inline(always)]
    unsafe fn note(&mut self, next: &mut NextSlot, slot: *mut u64, word: u64) {
        if self.from.contains(word)
            && let Some((later, _)) = next.replace((slot, word))
        {
            // SAFETY: the work list has room for every slot that can survive.
            unsafe {
                *self.pending = later;
                self.pending = self.pending.add(1);
            }
        }
    }

    /// Copies the object that starts with the word `first`. Returns the copy, and the first of its
    /// slots that points into the from-space, with the word in it. Any others are pushed.
    #[inline(always)]
    unsafe fn copy(&mut self, object: u64, first: u64) -> (*mut u64, NextSlot) {
        let source = (object & !TAG_MASK) as *const u64;
        let mut next = None;
        // SAFETY: the object is whole, and the old space keeps room for all that can survive.
        unsafe {
            if object & TAG_MASK == tag::PAIR {
                let (target, cdr) = (self.reserve(object, 2), *source.add(1));
                (*target, *target.add(1)) = (first, cdr);
                self.note(&mut next, target.add(1), cdr);
                self.note(&mut next, target, first);
                return (target, next);
            }
            let words = layout::words(first);
            let target = self.reserve(object, words);
            if layout::holds_only_values(first) {
                *target = first;
                for index in (1..words).rev() {
                    let word = *source.add(index);
                    *target.add(index) = word;
                    self.note(&mut next, target.add(index), word);
                }
            } else {
                target.copy_from_nonoverlapping(source, words);
                if layout::is_continuation(first) {
                    Segment::at(target).for_each_slot(
                        #[inline(always)]
                        |slot| self.note(&mut next, slot, *slot),
                    );
                }
            }
            (target, next)
        }
    }

    /// Copies `object`, which lies in the from-space, and all that it reaches.
    #[inline(never)]
    unsafe fn copy_all(&mut self, mut object: u64, remembered: &mut RememberedSet) -> u64 {
        // A local copy of the copier stays in registers.
        let mut copier = *self;
        let mut root = 0;
        let mut slot = &raw mut root;
        // SAFETY: each pending slot lies in a copy, and points into the from-space.
        unsafe {
            loop {
                let source = (object & !TAG_MASK) as *mut u64;
                memory::prefetch(source.wrapping_byte_sub(PREFETCH_BYTES));
                memory::prefetch(source.wrapping_byte_add(PREFETCH_BYTES));
                let (moved, next) = match forwarding(*source) {
                    Some(moved) => (moved, None),
                    None => {
                        let (target, next) = copier.copy(object, *source);
                        let moved = target as u64 | object & TAG_MASK;
                        *source = moved << LENGTH_SHIFT | u64::from(FORWARDED);
                        (moved, next)
                    }
                };
                *slot = moved;
                if copier.to_survivors.contains(moved)
                    && (self.old_top..copier.old_top).contains(&(slot as usize))
                {
                    remembered.carry(slot);
                }
                (slot, object) = match next {
                    Some(next) => next,
                    None if copier.pending == self.pending => break,
                    None => {
                        copier.pending = copier.pending.sub(1);
                        (*copier.pending, **copier.pending)
                    }
                };
            }
        }
        (self.survivor_top, self.old_top) = (copier.survivor_top, copier.old_top);
        root
    }

    /// Updates a slot outside the young region, and remembers it if it still points there.
    #[inline(always)]
    unsafe fn update_old(&mut self, slot: *mut u64, remembered: &mut RememberedSet) {
        // SAFETY: the slot holds a value.
        unsafe {
            if self.from.contains(*slot) {
                *slot = self.copy_all(*slot, remembered);
                if self.to_survivors.contains(*slot) {
                    remembered.carry(slot);
                }
            }
        }
    }
}
