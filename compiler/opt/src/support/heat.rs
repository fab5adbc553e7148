//! How often the blocks of a function can be expected to run.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

/// The blocks that only cold ones lead to, and those that lead only to an error.
pub fn cold_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Label> {
    let mut cold = EntitySet::with_capacity(function.blocks.len());
    for &label in &cfg.order[1..] {
        let mut from = cfg.predecessors(label).iter();
        if function.blocks[label].cold
            || from.all(|&from| cold.contains(from) || cfg.is_back_edge(from, label))
        {
            cold.insert(label);
        }
    }

    let mut doomed = EntitySet::with_capacity(function.blocks.len());
    for &label in cfg.order.iter().rev() {
        let is_doomed = match &function.blocks[label].exit {
            Exit::Return(_) | Exit::Throw { .. } | Exit::Call(Call { returns_to: None, .. }) => {
                false
            }
            exit => exit.successors().iter().all(|&next| doomed.contains(next)),
        };
        if is_doomed {
            doomed.insert(label);
        }
    }
    // Where nothing returns, not returning says nothing.
    if !doomed.contains(function.entry) {
        cold.extend(doomed.iter());
    }
    cold
}

/// The blocks that lie on a cycle.
pub fn repeated_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Label> {
    // Kosaraju: in reverse postorder, what can get back to a block is its component.
    let mut roots = SecondaryMap::<Label, Option<Label>>::with_capacity(function.blocks.len());
    let mut repeated = EntitySet::new();
    for &root in cfg.order.iter().filter(|&&label| cfg.is_loop_header(label)) {
        let mut pending = vec![root];
        while let Some(label) = pending.pop() {
            if roots[label].is_none() && cfg.rank(label) >= cfg.rank(root) {
                roots[label] = Some(root);
                repeated.insert(label);
                pending.extend(cfg.predecessors(label));
            }
        }
    }
    repeated
}

pub fn mark_cold(function: &mut Function) {
    let cfg = Cfg::new(function);
    let cold = cold_blocks(function, &cfg);
    cfg.order.iter().for_each(|&label| function.blocks[label].cold = cold.contains(label));
}
