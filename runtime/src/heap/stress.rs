//! `SCHEMEC_GC_STRESS`: collects often, and checks the heap each time.
//!
//! A missing write barrier or frame slot leaves a pointer into memory that was just vacated,
//! which the check finds, or which leads to poison.

use std::ops::Range;

use rustc_hash::FxHashSet;
use schemec_abi::WORD;
use schemec_abi::object::{Kind, is_header};
use schemec_abi::value::{TAG_BITS, TAG_MASK, tag};

use super::{Heap, layout};
use crate::{image, process, stack, symbol};

/// The word that fills vacated memory. It is a pointer to an address that cannot be mapped.
const POISON: u64 = 0xDEAD_DEAD_DEAD_DEA7;

const MINORS_PER_MAJOR: usize = 16;

pub struct Stress {
    interval: usize,
    checks: usize,
}

impl Stress {
    pub fn new(interval: usize) -> Stress {
        Stress { interval, checks: 0 }
    }

    /// Counts one allocation check, and tells whether it should collect.
    pub fn is_due(&mut self) -> bool {
        self.checks += 1;
        self.checks.is_multiple_of(self.interval)
    }

    pub fn wants_major(&self) -> bool {
        self.checks.is_multiple_of(self.interval.saturating_mul(MINORS_PER_MAJOR))
    }
}

pub fn poison(vacated: Range<usize>) {
    // SAFETY: the range is mapped, and a collection has just emptied it.
    unsafe { std::slice::from_raw_parts_mut(vacated.start as *mut u64, vacated.len() / WORD) }
        .fill(POISON);
}

/// Ends the program unless the heap is as a collection must leave it.
pub fn verify(heap: &Heap) {
    let remembered: FxHashSet<_> = heap.remembered.carried().iter().copied().collect();
    let check = |slot: *mut u64, needs_remembering: bool| {
        // SAFETY: the slots visited are those of roots and whole objects.
        let word = unsafe { *slot };
        let is_forgotten = needs_remembering
            && word & 1 != 0
            && heap.young.contains(word)
            && !remembered.contains(&slot);
        if let Some(fault) = fault_of(word, heap).or(is_forgotten.then_some("is not remembered")) {
            process::fail(format_args!("the heap is corrupt: {word:#x} at {slot:p} {fault}"));
        }
    };
    stack::for_each_root(|slot| check(slot, false));
    // SAFETY: after a collection, these three ranges are packed with whole objects.
    unsafe {
        layout::for_each_slot(image::roots(), |slot| check(slot, true));
        layout::for_each_slot(heap.old.used(), |slot| check(slot, true));
        layout::for_each_slot(heap.young.survivors.clone(), |slot| check(slot, false));
    }
}

fn executable() -> Range<usize> {
    unsafe extern "C" {
        static __ehdr_start: u8;
        static _end: u8;
    }
    &raw const __ehdr_start as usize..&raw const _end as usize
}

fn fault_of(word: u64, heap: &Heap) -> Option<&'static str> {
    let tag = word & TAG_MASK;
    if tag == tag::SYMBOL && !symbol::exists(word >> TAG_BITS) {
        return Some("is no symbol");
    }
    if word & 1 == 0 {
        return None;
    }
    let address = (word & !TAG_MASK) as usize;
    let spaces = [heap.old.used(), heap.young.survivors.clone(), executable()];
    if !spaces.iter().any(|space| space.contains(&address)) {
        return Some("points outside the heap");
    }
    // SAFETY: the address lies in mapped memory.
    let first = unsafe { *(address as *const u64) };
    let [is_vector, is_closure] =
        [Kind::Vector, Kind::Closure].map(|kind| first as u8 == kind as u8);
    let agrees = match tag {
        tag::PAIR => !is_header(first),
        tag::VECTOR => is_vector,
        tag::PROCEDURE => is_closure,
        _ => layout::is_known_header(first) && !is_vector && !is_closure,
    };
    (!agrees).then_some("points to the wrong kind of object")
}
