//! Moves a binding down into the one branch that uses it, so that the others do not pay for it.
//!
//! ```text
//! k = closure p2 [x]                     if is[null] xs then b1 else b2
//! if is[null] xs then b1 else b2   =>    b1(): return x
//! b1(): return x                         b2(): k = closure p2 [x]
//! b2(): ... k ...                          ... k ...
//! ```
//!
//! It is sound because what it moves reads nothing that can change and cannot fail, and goes only to a
//! block with one predecessor, so it runs no more often. It passes only branches: moving a binding past
//! a call would keep its operands alive there.

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::Effects;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::effects::can_drop;

pub const PASS: Pass = Pass {
    name: "sink",
    level: Level::O1,
    needs_analysis: false,
    phases: Phase::Lower..=Phase::Lower,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.each_function(|function, _| sink(function));
}

fn sink(function: &mut Function) {
    let cfg = Cfg::new(function);
    // `users` holds the nearest block that dominates all uses of each variable.
    let mut users = SecondaryMap::<Var, Option<Label>>::with_capacity(function.vars.len());
    let join = |a: Option<Label>, b| Some(a.map_or(b, |a| cfg.common_dominator(a, b)));
    let mut arrivals = SecondaryMap::<Label, Vec<Instr>>::new();
    for &label in cfg.order.iter().rev() {
        let note = |users: &mut SecondaryMap<Var, _>, atom: Atom, label| {
            atom.var().into_iter().for_each(|var| users[var] = join(users[var], label));
        };
        function.blocks[label].exit.for_each_operand(|atom| note(&mut users, atom, label));
        let mut kept = Vec::new();
        for instr in std::mem::take(&mut function.blocks[label].body).into_iter().rev() {
            let results = if is_movable(&instr) { instr.results() } else { Default::default() };
            let user = results.iter().filter_map(|&var| users[var]).fold(None, join);
            let home = user.map_or(label, |user| lowest_branch(function, &cfg, label, user));
            instr.for_each_operand(|atom| note(&mut users, atom, home));
            if home == label { kept.push(instr) } else { arrivals[home].push(instr) }
        }
        kept.reverse();
        function.blocks[label].body = kept;
    }
    for (label, instrs) in arrivals.iter_mut() {
        function.blocks[label].body.splice(..0, instrs.drain(..).rev());
    }
}

fn is_movable(instr: &Instr) -> bool {
    match instr {
        Instr::Closures(_) => true,
        Instr::Check(_) | Instr::Tally { .. } | Instr::Let { op: Primitive::Runtime(_), .. } => {
            false
        }
        // The code generator fuses such an operation with the overflow test before it.
        Instr::Let { op, .. } if op.rules().fits_if.is_some() => false,
        Instr::Let { op, args, .. } => {
            can_drop(*op, args) && !op.effects().contains(Effects::READS)
        }
    }
}

/// The lowest block from `top` to `user` that only branches lead down to.
fn lowest_branch(function: &Function, cfg: &Cfg, top: Label, user: Label) -> Label {
    let step = |&label: &Label| match &function.blocks[label].exit {
        exit @ (Exit::Branch { .. } | Exit::Switch { .. }) => exit
            .successors()
            .into_iter()
            .find(|&next| cfg.predecessors(next).len() == 1 && cfg.dominates(next, user)),
        _ => None,
    };
    std::iter::successors(Some(top), step).take(MAX_STEPS).last().unwrap_or(top)
}

/// The most branches that a binding moves past, which keeps the pass linear on a long chain of tests.
const MAX_STEPS: usize = 32;
