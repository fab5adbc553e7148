//! Removes the arity check of a procedure that is always passed as many arguments as it takes.
//!
//! ```text
//! procedure p1 f, entry checked, clauses [1 f.f1]    =>    procedure p1 f, entry unchecked, ...
//! call indirect+count f, x
//! ```
//!
//! It is sound because the procedure does not escape, so the calls that list it are all that can enter
//! it. One that `apply` may call keeps its check, since that count is not known.

use cranelift_entity::SecondaryMap;
use schemec_ir::*;

use super::targets::indirect_calls;
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;
use crate::support::census::call_at;

pub const PASS: Pass<Informed> = Pass {
    name: "arity-checks",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let reachable = optimizer.program.reachable();
    let counts = passed_counts(optimizer.program, &reachable, facts);
    for id in reachable.procedures {
        let procedure = &mut optimizer.program.procedures[id];
        if let (Entry::Checked, [Clause { required, rest: false, .. }]) =
            (procedure.entry, &procedure.clauses[..])
            && !facts.procedure(id).escapes
            && counts[id].iter().all(|&count| count == Some(*required))
        {
            procedure.entry =
                if optimizer.options.audit { Entry::Audited } else { Entry::Unchecked };
            optimizer.note_procedure(id, Event::NoArityCheck);
        }
    }
}

/// The numbers of arguments that each procedure is passed, with `None` for `apply`.
fn passed_counts(
    program: &Program,
    reachable: &Reachable,
    facts: &Facts,
) -> SecondaryMap<ProcedureId, Vec<Option<usize>>> {
    let mut counts = SecondaryMap::<_, Vec<_>>::new();
    for id in indirect_calls(program, reachable) {
        let call = call_at(program, id);
        let count = match call.callee {
            Callee::Apply => None,
            Callee::Capture => Some(1),
            _ => Some(call.args.len() - 1),
        };
        for &callee in &facts.callees(id).procedures {
            if !counts[callee].contains(&count) {
                counts[callee].push(count);
            }
        }
    }
    counts
}
