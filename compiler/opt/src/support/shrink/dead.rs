//! Removes the bindings and parameters that nothing needs, even if they feed each other.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::cfg::Cfg;
use schemec_ir::*;
use smallvec::SmallVec;

use super::params::keep_params;
use crate::support::effects::{can_drop, can_pile_up};
use crate::support::on_cycles;

pub fn remove(function: &mut Function) {
    let cfg = Cfg::new(function);
    let needed = needed_vars(function, &cfg);
    for &label in &cfg.order {
        function.blocks[label].body.retain_mut(|instr| match instr {
            Instr::Let { result, op, args, .. } => needed.contains(*result) || !can_drop(*op, args),
            Instr::Closures(group) => {
                group.retain(|closure| needed.contains(closure.result));
                !group.is_empty()
            }
            Instr::Check(_) | Instr::Tally { .. } => true,
        });
        let kept: SmallVec<[bool; 8]> =
            function.blocks[label].params.iter().map(|&param| needed.contains(param)).collect();
        let is_jump = |&from: &Label| matches!(function.blocks[from].exit, Exit::Jump(..));
        if kept.contains(&false) && cfg.predecessors(label).first().is_some_and(is_jump) {
            keep_params(function, &cfg, label, &kept);
        }
    }
}

/// Where a variable that may be removed gets its value.
#[derive(Clone, Copy, Default)]
enum Binding<'a> {
    #[default]
    None,
    Param(Label, usize),
    Operands(&'a [Atom]),
}

/// The variables that lead to a check, an effect or an exit, and those that can pile up round a loop.
fn needed_vars(function: &Function, cfg: &Cfg) -> EntitySet<Var> {
    let mut bindings = SecondaryMap::<Var, Binding>::with_capacity(function.vars.len());
    let mut groups = SecondaryMap::<Var, Option<Var>>::new();
    let (mut pending, mut piles) = (Vec::new(), Vec::new());
    for &label in &cfg.order {
        let block = &function.blocks[label];
        for (index, &param) in block.params.iter().enumerate() {
            bindings[param] = Binding::Param(label, index);
        }
        for instr in &block.body {
            match instr {
                Instr::Let { result, op, args, .. } if can_drop(*op, args) => {
                    bindings[*result] = Binding::Operands(args);
                    piles.extend(can_pile_up(*op).then_some(*result));
                }
                Instr::Closures(group) => {
                    for closure in group {
                        bindings[closure.result] = Binding::Operands(&closure.captures);
                        groups[closure.result] = Some(group[0].result);
                        piles.push(closure.result);
                    }
                }
                _ => instr.for_each_operand(|atom| pending.push(atom)),
            }
        }
        if !matches!(block.exit, Exit::Jump(..)) {
            block.exit.for_each_operand(|atom| pending.push(atom));
        }
    }

    let sources = |var: Var, atoms: &mut Vec<Atom>| match bindings[var] {
        Binding::None => {}
        Binding::Operands(operands) => atoms.extend(operands),
        Binding::Param(label, index) => {
            for &from in cfg.predecessors(label) {
                if let Exit::Jump(_, args) = &function.blocks[from].exit {
                    atoms.push(args[index]);
                }
            }
        }
    };
    let mark = |needed: &mut EntitySet<Var>, mut pending: Vec<Atom>| {
        while let Some(atom) = pending.pop() {
            atom.var()
                .filter(|&var| needed.insert(var))
                .into_iter()
                .for_each(|var| sources(var, &mut pending));
        }
    };
    let mut needed = EntitySet::with_capacity(function.vars.len());
    mark(&mut needed, pending);

    piles.retain(|&var| !needed.contains(var));
    if !piles.is_empty() {
        let edges = function.vars.keys().filter(|&var| !needed.contains(var)).flat_map(|var| {
            let mut atoms = Vec::new();
            sources(var, &mut atoms);
            // Closures that are made together refer to each other without piling up.
            atoms.retain(|atom| {
                groups[var].is_none() || atom.var().is_some_and(|it| groups[it] != groups[var])
            });
            atoms.into_iter().filter_map(move |atom| Some((atom.var()?.as_u32(), var.as_u32())))
        });
        let cyclic = on_cycles(edges);
        let fed_back = piles.into_iter().filter(|var| cyclic.contains(&var.as_u32()));
        mark(&mut needed, fed_back.map(Atom::Var).collect());
    }
    needed
}
