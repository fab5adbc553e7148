//! Makes an indirect call pass no count of its arguments, if none of its callees reads it.
//!
//! ```text
//! call indirect+count f, x      =>    call indirect f, x
//! ```
//!
//! It is sound because all the callees are known, and `arity-checks` has left none of them an entry that
//! reads the count. No later pass may give a procedure its arity check back.

use schemec_ir::*;

use super::targets::indirect_calls;
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::support::census::call_at_mut;

pub const PASS: Pass<Informed> = Pass {
    name: "argument-counts",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let program = &mut *optimizer.program;
    for id in indirect_calls(program, &program.reachable()) {
        let callees = facts.callees(id);
        let is_read = |&callee: &ProcedureId| {
            matches!(program.procedures[callee].entry, Entry::Checked | Entry::Audited)
        };
        if !callees.unknown
            && !callees.procedures.iter().any(is_read)
            && let Callee::Indirect { passes_count } = &mut call_at_mut(program, id).callee
        {
            *passes_count = false;
        }
    }
}
