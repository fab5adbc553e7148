//! Gives a function that does arithmetic a fast version, which tests once that its numbers are
//! fixnums or flonums, and leaves for the generic version when one is not or a result overflows.
//!
//! ```text
//! b1(i, sum):                       b0(): guard is[flonum] step else b9
//!   check is[number] sum            b1(i: fixnum, sum: flonum):
//!   check is[number] step             s = fl+ sum, step
//!   s = + sum, step           =>      guard fx+fits? i, 1 else b8
//!   j = + i, 1                        j = fx+ i, 1
//!   jump b1(j, s)                     jump b1(j, s)
//!                                   b8(): cold, tail generic 1, i, sum, step
//! ```
//!
//! This pass adds the guards, and converts a fixnum that may meet a flonum. Nothing comes back from the
//! generic version, so what a guard shows holds from there on, and the `types` pass does the rest of what
//! the example shows. Guards move out of loops, and into callers.
//!
//! It is sound because a wrong guess costs only time: the generic version is the original code, and
//! starts again just after the last effect. A fast entry takes its parameters to have their types, but
//! only calls that have made those guards go to it. The one check that the pass removes is that for a
//! number just before such a conversion, whose guards send any other value to the generic version.
//!
//! It is static basic-block versioning (Melançon, Feeley and Serrano) with two versions. The second
//! is a function of its own, so that it takes no registers from the first.

mod generic;
mod guards;
mod guess;
mod plan;

use rustc_hash::FxHashMap;
use schemec_ir::*;

use self::generic::Generic;
use self::guards::Guarder;
use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::edit::take_function;

pub const PASS: Pass = Pass {
    name: "speculate",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let (plans, entries) = plan::plan(optimizer.program);
    if plans.is_empty() {
        return;
    }
    let mut reserve = |id: FunctionId| {
        let functions = &mut optimizer.program.functions;
        functions.push(Function::new(functions[id].procedure))
    };
    let typed = plans.keys().filter(|&&id| !entries[id].is_empty());
    let fast_entries: FxHashMap<_, _> = typed.map(|&id| (id, reserve(id))).collect();
    let generic_ids: Vec<_> = plans.keys().map(|&id| reserve(id)).collect();

    for ((&id, plan), generic_id) in plans.iter().zip(generic_ids) {
        let mut function = take_function(optimizer.program, id);
        let segments = guards::segment(optimizer.program, &mut function, plan, &entries);
        let generic = Generic::new(generic_id, function.clone());
        let mut guarder =
            Guarder { optimizer, plan, entries: &entries, fast_entries: &fast_entries, generic };
        let wrapper = fast_entries.get(&id).map(|&fast| guarder.wrapper(&mut function, id, fast));
        segments.iter().for_each(|segment| guarder.guard(&mut function, segment));
        let generic = guarder.generic;

        let fast = fast_entries.get(&id).copied().unwrap_or(id);
        let functions = &mut optimizer.program.functions;
        functions[fast] = function;
        wrapper.into_iter().for_each(|wrapper| functions[id] = wrapper);
        [id, fast].into_iter().for_each(|user| generic.pad_calls(&mut functions[user]));
        functions[generic_id] = generic.finish();
    }
}
