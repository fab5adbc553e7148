//! The stretch of a function over which each variable may be live.

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::{Atom, Block, Function, Label, Var};

/// Even a use in a cold block counts for this much, so that short cold lifetimes are the denser.
const COLD_WEIGHT: f32 = 0.1;

/// Positions count the heads of blocks, the instructions and the exits, in reverse postorder.
#[derive(Clone, Copy)]
pub struct Lifetime {
    pub var: Var,
    /// The position that binds the variable.
    pub start: u32,
    /// The variable is live nowhere after this position.
    pub end: u32,
    /// An estimate of how often the variable is used, for each position that it spans.
    pub density: f32,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    last: u32,
    weight: f32,
}

/// The positions from the head of a block to the last jump back to it.
#[derive(Clone, Copy)]
struct Cycle {
    start: u32,
    end: u32,
}

/// How many positions `block` takes.
pub fn length(block: &Block) -> u32 {
    block.body.len() as u32 + 2
}

/// The lifetimes of the variables that are used, in the order of their starts.
///
/// A variable is live only in blocks that its binding dominates, and those come after the binding.
/// It can be live after its last use only within a cycle that starts after the binding.
pub fn lifetimes(function: &Function, cfg: &Cfg, frequencies: &Frequencies) -> Vec<Lifetime> {
    let mut heads = SecondaryMap::<Label, u32>::with_capacity(function.blocks.len());
    let length = |label| length(&function.blocks[label]);
    let mut position = 0;
    for &label in &cfg.order {
        heads[label] = position;
        position += length(label);
    }
    let cycle_at = |label| {
        let latches = cfg.predecessors(label).iter().filter(|&&from| cfg.is_back_edge(from, label));
        let end = latches.map(|&latch| heads[latch] + length(latch) - 1).max()?;
        Some(Cycle { start: heads[label], end })
    };

    let mut uses = SecondaryMap::<Var, Uses>::with_capacity(function.vars.len());
    for &label in &cfg.order {
        let block = &function.blocks[label];
        let weight = frequencies[label].times() as f32 + COLD_WEIGHT;
        let mut note = |atom: Atom, last| {
            if let Some(var) = atom.var() {
                uses[var] = Uses { last, weight: uses[var].weight + weight };
            }
        };
        for (position, instr) in (heads[label] + 1..).zip(&block.body) {
            instr.for_each_operand(|atom| note(atom, position));
        }
        block.exit.for_each_operand(|atom| note(atom, heads[label] + length(label) - 1));
    }

    let mut lifetimes = Vec::with_capacity(function.vars.len());
    // These are the cycles after the current block, latest first, with those that overlap merged.
    let mut later: Vec<Cycle> = Vec::new();
    for &label in cfg.order.iter().rev() {
        let block = &function.blocks[label];
        let mut add = |var, start| {
            let Uses { last, weight } = uses[var];
            if last > start {
                let cycle = later.get(later.partition_point(|cycle| cycle.start > last));
                let end = cycle.map_or(last, |cycle| cycle.end.max(last));
                lifetimes.push(Lifetime {
                    var,
                    start,
                    end,
                    density: weight / (end - start) as f32,
                });
            }
        };
        for (index, instr) in block.body.iter().enumerate().rev() {
            let position = heads[label] + 1 + index as u32;
            instr.results().into_iter().for_each(|var| add(var, position));
        }
        block.params.iter().for_each(|&var| add(var, heads[label]));
        if let Some(mut cycle) = cycle_at(label) {
            while let Some(inner) = later.pop_if(|inner| inner.start <= cycle.end) {
                cycle.end = cycle.end.max(inner.end);
            }
            later.push(cycle);
        }
    }
    lifetimes.reverse();
    lifetimes
}
