//! Turns a chain of tests of one value against constants, as `case` makes, into one switch.
//!
//! ```text
//! if eq? x, 1 then b1 else b2
//! b2(): if eq? x, 2 then b3 else b4    =>    switch x [1 b1, 2 b3, ...] else b10
//! b4(): ...
//! ```
//!
//! It is sound because the blocks of the chain do nothing else, and each constant is one that `eq?`
//! compares by its word. Of two tests for one constant, only the first is kept.

use rustc_hash::FxHashSet;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};

pub const PASS: Pass = Pass {
    name: "switches",
    level: Level::O1,
    needs_analysis: false,
    phases: Phase::Lower..=Phase::Lower,
    run,
};

/// The fewest cases that make a switch. Fewer are tested faster one by one.
const MIN_CASES: usize = 5;

fn run(optimizer: &mut Optimizer) {
    optimizer.each_function(|function, _| {
        let cfg = Cfg::new(function);
        for &label in &cfg.order {
            let Some((value, constant, yes, mut default)) =
                comparison(&function.blocks[label].exit)
            else {
                continue;
            };
            let (mut cases, mut seen) = (vec![(constant, yes)], FxHashSet::from_iter([constant]));
            let mut absorbed = Vec::new();
            while let Some((next_value, constant, yes, no)) =
                comparison(&function.blocks[default].exit)
                && next_value == value
                && function.blocks[default].body.is_empty()
                && cfg.predecessors(default).len() == 1
            {
                cases.extend(seen.insert(constant).then_some((constant, yes)));
                absorbed.push(std::mem::replace(&mut default, no));
            }
            if cases.len() >= MIN_CASES {
                absorbed
                    .into_iter()
                    .for_each(|label| function.blocks[label].exit = Exit::Unreachable);
                function.blocks[label].exit = Exit::Switch { value: value.into(), cases, default };
            }
        }
    });
}

/// The parts of a branch on `eq?` with a constant: the variable, the constant, and the targets for equal
/// and not.
fn comparison(exit: &Exit) -> Option<(Var, Const, Label, Label)> {
    let Exit::Branch { test: Test { op: Primitive::Eq, args }, yes, no, guard: None, .. } = exit
    else {
        return None;
    };
    let ([Atom::Var(var), Atom::Const(constant)] | [Atom::Const(constant), Atom::Var(var)]) =
        args[..]
    else {
        return None;
    };
    constant.is_word().then_some((var, constant, *yes, *no))
}
