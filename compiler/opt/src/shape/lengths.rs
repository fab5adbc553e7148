//! Replaces the length of a vector by a constant, if every vector that can get there has that length.
//!
//! ```text
//! board = make-vector 64, 0              board = make-vector 64, 0
//! ...                              =>    ...
//! n = vector-length board                check fx-below? i, 64
//! check fx-below? i, n
//! ```
//!
//! It is sound because a vector's length never changes, and the [graph of copies](crate::support::copies)
//! marks any variable that a value from elsewhere can reach.

use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::census::Census;
use crate::support::copies::{Copies, Place};
use crate::support::edit::Substitution;
use crate::support::memory;

pub const PASS: Pass = Pass {
    name: "lengths",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let mut made = Vec::new();
    for &id in &census.functions {
        for instr in program.functions[id].live_instrs() {
            if let Instr::Let { result, op, args, .. } = instr
                && let Some((measure, Atom::Const(Const::Fixnum(length)))) =
                    memory::length(*op, args)
            {
                made.push((Place::Var(id, *result), (measure, length)));
            }
        }
    }
    if made.is_empty() {
        return;
    }

    let copies = Copies::new(program, &census);
    let lengths = copies.kinds(made);
    optimizer.each_function(|function, local| {
        let mut substitution = Substitution::default();
        let mut audits = Vec::new();
        for (label, block) in function.live_blocks() {
            for instr in &block.body {
                if let Instr::Let { result, op, args, site } = instr
                    && let [Atom::Var(object)] = args[..]
                    && let Some((measure, length)) = lengths.get(Place::Var(local.id, object))
                    && measure == *op
                {
                    substitution.insert(*result, Atom::fixnum(length));
                    let test = Test::new(Primitive::Eq, &[(*result).into(), Atom::fixnum(length)]);
                    audits.extend(local.audit(test, *site).map(|audit| (label, *result, audit)));
                }
            }
        }
        substitution.apply(function);
        for (label, length, audit) in audits {
            let body = &mut function.blocks[label].body;
            let binding = body.iter().position(|instr| instr.results().contains(&length));
            body.insert(binding.map_or(0, |index| index + 1), audit);
        }
    });
}
