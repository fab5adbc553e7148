//! Copies the first turn of a small loop out in front of it. The loads and checks that do not change
//! from turn to turn are then repeats, which other passes remove, and a sum that starts as an exact
//! zero enters the loop as a flonum.
//!
//! ```text
//! b1(i):                             v = global-ref[table]
//!   v = global-ref[table]            check is[vector] v
//!   check is[vector] v         =>    ... jump b1(j)
//!   ... jump b1(j)                   b1(i):
//!                                      ... jump b1(k)
//! ```
//!
//! It is sound because, unlike moving those instructions, it never runs what the loop would not have. Of
//! a loop that is not worth copying, it copies only the checks that each turn starts with, which the
//! first turn would have made before anything else.

use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::effects;
use crate::support::memory::Writes;
use crate::support::size::block_size;
use crate::support::{set_of, ssa};

pub const PASS: Pass = Pass {
    name: "first-turn",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

/// The size of the largest loop that is copied.
const MAX_SIZE: usize = 60;
/// There must be one instruction to save for this much of the loop.
const SIZE_PER_SAVING: usize = 10;

fn run(optimizer: &mut Optimizer) {
    optimizer.each_function(|function, local| {
        let cfg = Cfg::new(function);
        let frequencies = Frequencies::new(function, &cfg);
        let headers = cfg
            .order
            .iter()
            .filter(|&&label| cfg.is_loop_header(label) && !frequencies[label].is_cold());
        let bodies = headers.map(|&header| cfg.loop_body(header));
        let (chosen, others): (Vec<_>, Vec<_>) =
            bodies.partition(|body| is_worthwhile(local.program, function, &cfg, body));
        others.iter().for_each(|body| copy_first_checks(function, &cfg, body[0]));
        chosen.iter().for_each(|body| copy_first_turn(function, body));
        if !chosen.is_empty() {
            ssa::restore(function);
        }
    });
}

fn is_worthwhile(program: &Program, function: &Function, cfg: &Cfg, body: &[Label]) -> bool {
    let blocks = || body.iter().map(|&label| &function.blocks[label]);
    let size: usize = blocks().map(block_size).sum();
    let is_innermost = !body[1..].iter().any(|&label| cfg.is_loop_header(label));
    if size > MAX_SIZE || !is_innermost || blocks().any(|block| block.exit.call().is_some()) {
        return false;
    }
    starts_exact(program, function, cfg, body[0])
        || SIZE_PER_SAVING * savings(function, cfg, body) >= size.max(1)
}

/// The number of instructions that every turn runs, and that give the same each time.
fn savings(function: &Function, cfg: &Cfg, body: &[Label]) -> usize {
    let writes = Writes::of(function, body);
    let mut varying = set_of(body.iter().flat_map(|&label| function.blocks[label].bound()));
    let latches = || cfg.predecessors(body[0]).iter().filter(|from| body.contains(from));
    let always = body.iter().filter(|&&label| latches().all(|&latch| cfg.dominates(label, latch)));
    let mut count = 0;
    for instr in always.flat_map(|&label| &function.blocks[label].body) {
        let mut is_fixed = match instr {
            Instr::Let { op, .. } => {
                op.rules().memory.map_or(effects::is_pure(*op), |it| !writes.has(it))
            }
            Instr::Check(check) => check.kind != CheckKind::Audit,
            Instr::Closures(_) | Instr::Tally { .. } => false,
        };
        instr.for_each_operand(|atom| {
            is_fixed &= atom.var().is_none_or(|var| !varying.contains(var))
        });
        if is_fixed {
            count += 1;
            instr.results().into_iter().for_each(|var| _ = varying.remove(var));
        }
    }
    count
}

/// Whether a parameter that is likely to come to hold flonums starts as a fixnum.
fn starts_exact(program: &Program, function: &Function, cfg: &Cfg, header: Label) -> bool {
    cfg.entering(header).any(|from| match &function.blocks[from].exit {
        Exit::Jump(_, args) => {
            args.iter().zip(&function.blocks[header].params).any(|(&arg, &param)| {
                program.types(function, arg) == Types::FIXNUM
                    && function.vars[param].hint.contains(Hint::FLONUM)
            })
        }
        _ => false,
    })
}

/// Copies the checks that `header` starts with, and that do not vary, to the one block that enters the
/// loop.
fn copy_first_checks(function: &mut Function, cfg: &Cfg, header: Label) {
    let mut outside = cfg.entering(header);
    let (Some(before), None) = (outside.next(), outside.next()) else { return };
    let Block { params, body, .. } = &function.blocks[header];
    let is_fixed = |test: &Test| !params.iter().any(|&param| test.args.contains(&param.into()));
    let instrs = body.iter().filter(|instr| !instr.is_audit());
    let checks = instrs.take_while(|instr| {
        instr.is_tally() || matches!(instr, Instr::Check(it) if is_fixed(&it.test))
    });
    let mut checks: Vec<_> = checks.cloned().collect();
    // The copied tallies count only if a check fails, since the loop has them too.
    let countertallies: Vec<_> = checks.iter().filter_map(Instr::countertally).collect();
    if checks.len() == countertallies.len() {
        return;
    }
    checks.extend(countertallies);
    if let Block { body, exit: Exit::Jump(..), .. } = &mut function.blocks[before] {
        body.extend(checks);
    }
}

/// Copies the blocks of a loop. The copies become the loop, so that whatever led to it now leads to its
/// first turn.
fn copy_first_turn(function: &mut Function, body: &[Label]) {
    // A hint of both kinds may owe one of them to the first turn alone, so it is dropped.
    for &param in &function.blocks[body[0]].params {
        if function.vars[param].hint == Hint::all() {
            function.vars[param].hint = Hint::empty();
        }
    }
    let copy = |&label: &Label| (label, function.blocks.push(function.blocks[label].clone()));
    let copies: FxHashMap<_, _> = body.iter().map(copy).collect();
    for (&original, &copy) in &copies {
        function.blocks[copy]
            .exit
            .for_each_successor_mut(|next| *next = copies.get(next).copied().unwrap_or(*next));
        function.blocks[original].exit.redirect(body[0], copies[&body[0]]);
    }
}
