//! Makes a call that a few procedures can reach test for each of them, and call it directly.
//!
//! ```text
//! call indirect+count g, x      =>    if closure-of?[p4] g then b1 else b2
//!                                     b1: call even.f4 g, x
//!                                     b2: call odd.f5 g, x
//! ```
//!
//! It is sound for the reasons that `direct-calls` is. The last procedure needs no test, since the facts
//! leave no other. In the lexical phase the pass must be lent the quick analysis, so that it tests for no
//! procedure outside the place that makes it.

use schemec_flow::CallId;
use schemec_ir::*;

use super::targets::{Target, call_directly, known_calls};
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;
use crate::support::census::call_at;
use crate::support::edit::{add_block, forwarder};

pub const PASS: Pass<Informed> = Pass {
    name: "dispatch",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

/// Past this many callees, one indirect jump is cheaper than the tests.
const MAX_DISPATCH: usize = 4;

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    for (id, targets) in known_calls(optimizer.program, facts) {
        if (2..=MAX_DISPATCH).contains(&targets.len()) {
            dispatch_among(optimizer, id, &targets);
        }
    }
}

fn dispatch_among(optimizer: &mut Optimizer, (id, mut label): CallId, targets: &[Target]) {
    let call = call_at(optimizer.program, (id, label)).clone();
    let origins = targets.iter().map(|target| optimizer.program.procedures[target.0].origin);
    optimizer.note(call.site, Event::Dispatch(origins.collect()));
    for (index, &target) in targets.iter().enumerate() {
        let function = &mut optimizer.program.functions[id];
        let mut arm = label;
        if index + 1 < targets.len() {
            let [yes, no] = [(); 2].map(|()| add_block(function, Vec::new(), Exit::Unreachable));
            let test = Test::new(Primitive::IsClosureOf(target.0), &call.args[..1]);
            function.blocks[label].exit =
                Exit::Branch { test, yes, no, guard: None, site: call.site };
            (arm, label) = (yes, no);
        }
        let returns_to = call.returns_to.map(|next| forwarder(function, next));
        call_directly(optimizer, (id, arm), Call { returns_to, ..call.clone() }, target);
    }
}
