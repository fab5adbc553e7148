//! Keeps flonums as doubles across jumps, direct calls and returns.
//!
//! ```text
//! b1(sum: flonum):                   b1(sum: f64):
//!   next = fl+ sum, x          =>      next = fl+ sum, x
//!   jump b1(next)                      jump b1(next)
//! ```
//!
//! A parameter or result holds a double if a double that was just computed can get to it. One that only
//! ever passes on tagged values stays tagged. This pass only chooses, and `represent` adds the conversions.
//!
//! It is sound because such a place is proved to hold only flonums, which have no identity that a program
//! may rely on, and because a function's convention changes only if every call of it is direct.

use cranelift_entity::EntitySet;
use schemec_ir::Representation::F64;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::census::Census;
use crate::support::copies::{Copies, Place};

pub const PASS: Pass = Pass {
    name: "floats",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let copies = Copies::new(program, &census);
    let (mut computed, mut tagged) = (Vec::new(), Vec::new());
    for &id in &census.functions {
        survey(program, id, &census, &copies, &mut computed, &mut tagged);
    }
    let doubles = copies.targets_of(computed, &tagged);

    let returned = |id, index| {
        copies.classes.closed(id).is_some_and(|it| doubles.has(Place::Result(it, index)))
    };
    optimizer.each_function(|function, local| {
        for (index, result) in function.results.iter_mut().enumerate() {
            if returned(local.id, index) {
                *result = F64;
            }
        }
        let mut continuations = EntitySet::new();
        for label in Cfg::reverse_postorder(function) {
            let Function { blocks, vars, .. } = function;
            let mut make_double = |var: Var| {
                vars[var] = VarInfo { types: Types::FLONUM, representation: F64, ..vars[var] }
            };
            if !continuations.contains(label) {
                let params = blocks[label].params.iter().copied();
                params
                    .filter(|&var| doubles.has(Place::Var(local.id, var)))
                    .for_each(&mut make_double);
            }
            if let Exit::Call(call @ Call { returns_to: Some(next), .. }) = &blocks[label].exit {
                continuations.insert(*next);
                let is_double = |index| call.direct().is_some_and(|callee| returned(callee, index));
                (0..)
                    .zip(&blocks[*next].params)
                    .filter(|(index, _)| is_double(*index))
                    .for_each(|(_, &var)| make_double(var));
            }
        }
    });
}

/// Adds the places of a function where doubles are `computed`, and those that must stay `tagged`.
fn survey(
    program: &Program,
    id: FunctionId,
    census: &Census,
    copies: &Copies,
    computed: &mut Vec<Place>,
    tagged: &mut Vec<Place>,
) {
    let function = &program.functions[id];
    let place = |&var: &Var| Place::Var(id, var);
    if !census.is_private(id) {
        tagged.extend(function.params().iter().map(place));
    }
    for (_, block) in function.live_blocks() {
        tagged.extend(
            block
                .params
                .iter()
                .filter(|&&var| function.vars[var].types != Types::FLONUM)
                .map(place),
        );
        for instr in &block.body {
            if let Instr::Let { result, op, .. } = instr {
                let is_double = op.signature().result_representation == F64;
                if is_double { &mut *computed } else { &mut *tagged }.push(place(result));
            }
        }
        if let (Exit::Return(results), Some(class)) = (&block.exit, copies.classes.closed(id)) {
            let others = results
                .iter()
                .enumerate()
                .filter(|(_, atom)| program.types(function, **atom) != Types::FLONUM);
            tagged.extend(others.map(|(index, _)| Place::Result(class, index)));
        }
    }
}
