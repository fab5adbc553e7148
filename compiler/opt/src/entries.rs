//! Trims the way into each procedure to what its indirect calls need.
//!
//! One that does not escape, and that no indirect call can reach, has no entry, and its closure has
//! no code pointer. One that every indirect call passes the right number of arguments has no arity
//! check. A call whose callees all have none passes no count.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_flow::{CallId, Facts};
use schemec_ir::*;

use crate::log::Event;
use crate::optimizer::Optimizer;
use crate::support::census::{call_at, call_at_mut};

pub fn remove_entries(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
        let reachable = optimizer.program.reachable();
        let mut entered = EntitySet::new();
        for call in indirect_calls(optimizer.program, &reachable) {
            entered.extend(facts.callees(call).procedures.iter().copied());
        }
        for id in reachable.procedures {
            let procedure = &mut optimizer.program.procedures[id];
            if procedure.entry != Entry::None
                && !facts.procedure(id).escapes
                && !entered.contains(id)
            {
                procedure.entry = Entry::None;
                procedure.clauses.clear();
                optimizer.note_procedure(id, Event::NoEntry);
            }
        }
    });
}

pub fn remove_arity_checks(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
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
    });
}

pub fn remove_counts(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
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
    });
}

fn indirect_calls(program: &Program, reachable: &Reachable) -> Vec<CallId> {
    let calls = reachable
        .functions
        .iter()
        .flat_map(|&id| program.functions.links(id).indirect_calls().map(move |label| (id, label)));
    calls.collect()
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
