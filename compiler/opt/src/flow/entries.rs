//! Takes the entry from a procedure that is only ever called directly, so that its closures have no code
//! pointer, and its functions may change their convention.
//!
//! ```text
//! procedure p1 walk, entry checked, clauses [1 walk.f1]    =>    procedure p1 walk, entry none
//! ```
//!
//! It is sound because the procedure does not escape, and the facts list it for no call that is still
//! indirect. No later pass may make a call indirect.

use cranelift_entity::EntitySet;
use schemec_ir::*;

use super::targets::indirect_calls;
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;

pub const PASS: Pass<Informed> = Pass {
    name: "entries",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let reachable = optimizer.program.reachable();
    let mut entered = EntitySet::new();
    for call in indirect_calls(optimizer.program, &reachable) {
        entered.extend(facts.callees(call).procedures.iter().copied());
    }
    for id in reachable.procedures {
        let procedure = &mut optimizer.program.procedures[id];
        if procedure.entry != Entry::None && !facts.procedure(id).escapes && !entered.contains(id) {
            procedure.entry = Entry::None;
            procedure.clauses.clear();
            optimizer.note_procedure(id, Event::NoEntry);
        }
    }
}
