//! Carries the ranges of integers from the calls of a function into it.
//!
//! ```text
//! (define (cell row column) (+ (* row 8) column))       ; cannot overflow
//! (do ((i 0 (+ i 1))) ((= i 8)) (clear! (cell i 0)) (clear! (cell i 7)))
//! ```
//!
//! Each round starts from what the last one proved, so it may stop at any. A recursion therefore
//! learns only what its own tests show.

use std::sync::Mutex;

use cranelift_entity::SecondaryMap;
use schemec_ir::FunctionId;

use super::range::Range;
use super::{Calls, infer};
use crate::optimizer::Optimizer;
use crate::support::census::Census;

/// How many calls deep a range is followed.
const MAX_DEPTH: usize = 4;

/// Empty for a function of whose parameters nothing is known.
type Entries = SecondaryMap<FunctionId, Vec<Range>>;

pub fn run(optimizer: &mut Optimizer) {
    let census = Census::new(optimizer.program);
    let mut calls = Mutex::new(SecondaryMap::<FunctionId, Calls>::new());
    let (mut entries, mut previous) = (Entries::new(), None::<Entries>);
    for _ in 0..=MAX_DEPTH {
        optimizer.each_function(|function, local| {
            let entry = &entries[local.id];
            if previous.as_ref().is_none_or(|previous| previous[local.id] != *entry) {
                let made = infer(function, local, entry);
                calls.lock().expect("no pass panics")[local.id] = made;
            }
        });
        let passed = passed(calls.get_mut().expect("no pass panics").values().flatten(), &census);
        if passed == entries {
            break;
        }
        previous = Some(std::mem::replace(&mut entries, passed));
    }
}

fn passed<'a>(
    calls: impl Iterator<Item = &'a (FunctionId, Vec<Range>)>,
    census: &Census,
) -> Entries {
    let mut entries = Entries::new();
    for (callee, ranges) in calls.filter(|(callee, _)| census.is_private(*callee)) {
        let entry = &mut entries[*callee];
        entry.resize(ranges.len(), Range::EMPTY);
        entry.iter_mut().zip(ranges).for_each(|(all, &range)| *all = all.join(range));
    }
    for entry in entries.values_mut() {
        if entry.iter().all(|&range| range.is_empty() || range == Range::FIXNUMS) {
            entry.clear();
        }
    }
    entries
}
