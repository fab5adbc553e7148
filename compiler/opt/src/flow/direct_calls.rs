//! Makes a call direct if only one procedure can reach it, so that it fetches no code pointer and passes
//! no count.
//!
//! ```text
//! call indirect+count f, x      =>    call square.f3 f, x
//! ```
//!
//! It is sound because the facts list every procedure that a call can reach, and the check that `f` is a
//! procedure stays. The clause is the one that the entry would have picked. A call that no clause accepts
//! stays indirect, and so fails as it did. In the lexical phase the pass must be lent the quick analysis,
//! so that inlining the call opens no closure outside the place that makes it.
//!
//! Ashley, *A Practical and Flexible Flow Analysis for Higher-Order Languages*, chapter 7.

use schemec_ir::*;

use super::targets::{call_directly, known_calls};
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;
use crate::support::census::call_at;

pub const PASS: Pass<Informed> = Pass {
    name: "direct-calls",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    for (id, targets) in known_calls(optimizer.program, facts) {
        if let [target] = targets[..] {
            let call = call_at(optimizer.program, id).clone();
            optimizer.note(call.site, Event::Direct(optimizer.program.procedures[target.0].origin));
            call_directly(optimizer, id, call, target);
        }
    }
}
