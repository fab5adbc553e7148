//! Giving each variable one binding again.
//!
//! A pass may copy blocks as they are, or assign a variable by jumping to a block that has it as a
//! parameter. Every path to a use must pass a binding, no block may bind a variable twice or after a use
//! of it, and the types of the variable must hold of all its bindings. [`restore`] then renames the
//! bindings apart, and adds parameters where they meet. The simplifier removes those that turn out to be
//! needless.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use super::edit::{add_block, forwarder};

pub fn restore(function: &mut Function) {
    let cfg = unshare_continuations(function);
    let rebound = rebound_vars(function, &cfg);
    let live_in = live_in(function, &cfg, &rebound);

    // Each edge into a block has its own names for the rebound variables that are live there.
    let mut edges = SecondaryMap::<Label, Vec<(Label, Vec<Atom>)>>::new();
    let mut merged = Vec::new();
    let mut names = SecondaryMap::<Var, Option<Var>>::new();
    for &label in &cfg.order {
        let is_complete = edges[label].len() == cfg.predecessors(label).len();
        let mut new_params = Vec::new();
        for (index, &var) in live_in[label].iter().enumerate() {
            let mut incoming = edges[label].iter().map(|(_, names)| names[index]);
            let first = incoming.next().expect("a variable is bound on every path to its use");
            names[var] = first.var();
            if !is_complete || incoming.any(|name| name != first) {
                names[var] = Some(function.copy_var(var));
                new_params.extend(names[var]);
                merged.push((label, index));
            }
        }
        rename(function, label, &rebound, &mut names);
        function.blocks[label].params.extend(new_params);
        for next in function.blocks[label].exit.successors() {
            let live = live_in[next].iter().map(|&var| names[var].unwrap_or(var).into());
            edges[next].push((label, live.collect()));
        }
    }

    for group in merged.chunk_by(|a, b| a.0 == b.0) {
        let target = group[0].0;
        for (from, names) in &edges[target] {
            pass_along(
                function,
                *from,
                target,
                group.iter().map(|&(_, index)| names[index]).collect(),
            );
        }
    }
}

/// Gives each call a continuation of its own again, since copied calls share theirs.
fn unshare_continuations(function: &mut Function) -> Cfg {
    let cfg = Cfg::new(function);
    let blocks = function.blocks.len();
    for &label in &cfg.order {
        if let Exit::Call(Call { returns_to: Some(next), .. }) = function.blocks[label].exit
            && cfg.predecessors(next).len() > 1
        {
            let own = forwarder(function, next);
            function.blocks[label].exit.for_each_successor_mut(|next| *next = own);
        }
    }
    if function.blocks.len() == blocks { cfg } else { Cfg::new(function) }
}

fn rebound_vars(function: &Function, cfg: &Cfg) -> EntitySet<Var> {
    let mut bound = EntitySet::new();
    let bindings = cfg.order.iter().flat_map(|&label| function.blocks[label].bound());
    super::set_of(bindings.filter(|&var| !bound.insert(var)))
}

/// The `rebound` variables that are live on entry to each block.
fn live_in(
    function: &Function,
    cfg: &Cfg,
    rebound: &EntitySet<Var>,
) -> SecondaryMap<Label, Vec<Var>> {
    let mut bindings = FxHashSet::default();
    let (mut uses, mut last_used) = (Vec::new(), SecondaryMap::new());
    for &label in &cfg.order {
        let block = &function.blocks[label];
        // No block binds a variable after a use of it, so a binding hides every use in its block.
        let mut bind = |vars: &[Var], last_used: &SecondaryMap<Var, Option<Label>>| {
            for &var in vars.iter().filter(|&&var| rebound.contains(var)) {
                let is_first = last_used[var] != Some(label) && bindings.insert((var, label));
                assert!(is_first, "{label} binds {var} after binding or using it");
            }
        };
        let mut note_use = |atom: Atom, last_used: &mut SecondaryMap<Var, _>| {
            if let Some(var) = atom.var().filter(|&var| rebound.contains(var)) {
                last_used[var] = Some(label);
                uses.push((var, label));
            }
        };
        bind(&block.params, &last_used);
        for instr in &block.body {
            // Closures that are made together may capture each other, so results go first.
            bind(&instr.results(), &last_used);
            instr.for_each_operand(|atom| note_use(atom, &mut last_used));
        }
        block.exit.for_each_operand(|atom| note_use(atom, &mut last_used));
    }
    uses.sort_unstable();

    let mut live_in = SecondaryMap::<Label, Vec<Var>>::new();
    let mut pending = Vec::new();
    for (var, label) in uses {
        pending.push(label);
        while let Some(label) = pending.pop() {
            if live_in[label].last() != Some(&var) && !bindings.contains(&(var, label)) {
                live_in[label].push(var);
                pending.extend(cfg.predecessors(label));
            }
        }
    }
    live_in
}

/// Gives a block's bindings of `rebound` variables new names, and its uses the latest `names`.
fn rename(
    function: &mut Function,
    label: Label,
    rebound: &EntitySet<Var>,
    names: &mut SecondaryMap<Var, Option<Var>>,
) {
    let Function { blocks, vars, .. } = function;
    let block = &mut blocks[label];
    let mut bind = |var: &mut Var| {
        if rebound.contains(*var) {
            *var = *names[*var].insert(vars.push(vars[*var]));
        }
    };
    block.params.iter_mut().for_each(&mut bind);
    block.body.iter_mut().for_each(|instr| instr.for_each_result_mut(&mut bind));
    block.for_each_operand_mut(|atom| {
        if let Atom::Var(var) = atom {
            *var = names[*var].unwrap_or(*var);
        }
    });
}

/// Makes the edge from `from` to `target` pass `args` as well.
fn pass_along(function: &mut Function, from: Label, target: Label, args: Atoms) {
    if let Exit::Jump(_, passed) = &mut function.blocks[from].exit {
        return passed.extend(args);
    }
    let edge = add_block(function, Vec::new(), Exit::Jump(target, args));
    function.blocks[from].exit.redirect(target, edge);
}
