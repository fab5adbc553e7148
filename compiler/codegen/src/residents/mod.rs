//! Residents: the variables that stay in one slot of the frame for life, because too many others
//! are live beside them.
//!
//! The emitter follows every other variable from place to place, so each branch, join and slow path
//! costs time and code for each one that is live, and so does Cranelift's register allocator. A
//! resident costs one store where it is bound and one load where it is used, and nothing in between.
//! Since few of the others are live at once, the work is in proportion to the function.
//!
//! A frame must keep nothing dead alive, so the liveness of residents is exact. It is held in
//! [`sets`] that share their structure, and the frame table shares it in the same way.

mod choice;
mod lifetimes;
pub mod sets;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::{Function, Label, Var, VarInfo};

use self::lifetimes::Lifetime;
use self::sets::{Set, Sets};

#[derive(Clone, Copy)]
pub struct Resident {
    pub slot: u32,
    pub info: VarInfo,
}

/// The residents of one function. Most functions have none.
#[derive(Default)]
pub struct Residents {
    numbers: SecondaryMap<Var, Option<u32>>,
    by_number: Vec<Resident>,
    pub slot_count: u32,
    pub sets: Sets,
    live_in: SecondaryMap<Label, Set>,
    live_out: SecondaryMap<Label, Set>,
}

impl Residents {
    pub fn choose(function: &Function, cfg: &Cfg, frequencies: &Frequencies) -> Self {
        let mut residents = Self::default();
        residents.assign_slots(function, choice::choose(function, cfg, frequencies));
        if !residents.by_number.is_empty() {
            residents.find_liveness(function, cfg);
        }
        residents
    }

    pub fn get(&self, var: Var) -> Option<Resident> {
        self.numbers[var].map(|number| self.numbered(number))
    }

    pub fn numbered(&self, number: u32) -> Resident {
        self.by_number[number as usize]
    }

    /// The residents that a block needs from those before it. Its parameters are not among them.
    pub fn live_in(&self, label: Label) -> Set {
        self.live_in[label]
    }

    /// Whether `var` is a resident that a successor of the block needs.
    pub fn is_live_out(&self, label: Label, var: Var) -> bool {
        self.numbers[var].is_some_and(|number| self.sets.contains(self.live_out[label], number))
    }

    /// `set` and `var`, if that is a resident.
    pub fn with(&mut self, set: Set, var: Var) -> Set {
        self.numbers[var].map_or(set, |number| self.sets.with(set, number))
    }

    pub fn without(&mut self, set: Set, var: Var) -> Set {
        self.numbers[var].map_or(set, |number| self.sets.without(set, number))
    }

    /// Residents whose lifetimes do not overlap may share a slot. An instruction loads its operands
    /// before it stores its result, so one lifetime may start where another ends.
    fn assign_slots(&mut self, function: &Function, lifetimes: Vec<Lifetime>) {
        let mut by_end = BinaryHeap::new();
        for (number, Lifetime { var, start, end, .. }) in (0..).zip(lifetimes) {
            let slot = match by_end.peek() {
                Some(&Reverse((free_from, slot))) if free_from <= start => {
                    by_end.pop();
                    slot
                }
                _ => by_end.len() as u32,
            };
            by_end.push(Reverse((end, slot)));
            self.numbers[var] = Some(number);
            self.by_number.push(Resident { slot, info: function.vars[var] });
        }
        self.slot_count = by_end.len() as u32;
    }

    /// The usual backward flow analysis, repeated for the blocks whose successors have changed.
    fn find_liveness(&mut self, function: &Function, cfg: &Cfg) {
        self.sets = Sets::of_numbers_below(self.by_number.len() as u32);
        let mut pending: BinaryHeap<_> = (0..cfg.order.len()).collect();
        let mut is_pending = vec![true; cfg.order.len()];
        while let Some(rank) = pending.pop() {
            is_pending[rank] = false;
            let (label, mut live) = (cfg.order[rank], Set::EMPTY);
            let block = &function.blocks[label];
            for successor in block.exit.successors() {
                live = self.sets.union(live, self.live_in[successor]);
            }
            self.live_out[label] = live;
            block.for_each_operand(|atom| live = atom.var().map_or(live, |v| self.with(live, v)));
            live = block.bound().fold(live, |live, var| self.without(live, var));
            if std::mem::replace(&mut self.live_in[label], live) != live {
                let ranks = cfg.predecessors(label).iter().map(|&from| cfg.rank(from));
                pending.extend(ranks.filter(|&at| !std::mem::replace(&mut is_pending[at], true)));
            }
        }
    }
}
