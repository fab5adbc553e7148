//! Drops the cases that no call selects from a function that starts with a switch on its first
//! parameter. The generic versions that `speculate` makes start so, and most of their ways in fall out
//! of use when `types` finds that one guard repeats another.
//!
//! ```text
//! tail generic.f2 1, x                          tail generic.f2 1, x
//!
//! function generic.f2(way, y):            =>    function generic.f2(way, y):
//!   switch way [0 b1, 1 b2] else b3               jump b2()
//! ```
//!
//! It is sound because every call of the function is direct, and passes a constant.

use rustc_hash::FxHashSet;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::census::{Census, call_at};

pub const PASS: Pass = Pass {
    name: "ways-in",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let program = &mut *optimizer.program;
    let census = Census::new(program);
    for &id in census.functions.iter().filter(|&&id| census.is_private(id)) {
        if let Some(exit) = narrower_exit(program, &census, id) {
            let function = &mut program.functions[id];
            function.blocks[function.entry].exit = exit;
        }
    }
}

/// The exit of the function's entry, with only the cases that its calls select.
fn narrower_exit(program: &Program, census: &Census, id: FunctionId) -> Option<Exit> {
    let function = &program.functions[id];
    let Exit::Switch { value, ref cases, default } = function.blocks[function.entry].exit else {
        return None;
    };
    if value != (*function.params().first()?).into() {
        return None;
    }
    let passed = census.callers[id].iter().map(|&call| call_at(program, call).args[0].constant());
    let mut passed: FxHashSet<_> = passed.collect::<Option<_>>()?;
    let mut cases: Vec<_> = cases.iter().copied().filter(|(case, _)| passed.remove(case)).collect();
    let default = if passed.is_empty() { cases.pop()?.1 } else { default };
    Some(if cases.is_empty() {
        Exit::jump(default, &[])
    } else {
        Exit::Switch { value, cases, default }
    })
}
