//! What the passes on indirect calls share: finding those calls and their targets, and making one direct.

use schemec_flow::CallId;
use schemec_ir::*;

use crate::driver::{Facts, Optimizer};
use crate::support::census::call_at;
use crate::support::edit::append;

/// A procedure, and the clause of it that a call runs.
pub type Target = (ProcedureId, Clause);

/// The indirect calls whose callees are all known, and all accept their arguments.
pub fn known_calls(program: &Program, facts: &Facts) -> Vec<(CallId, Vec<Target>)> {
    let mut known = Vec::new();
    for function in program.reachable().functions {
        for label in program.functions.links(function).indirect_calls() {
            let call = call_at(program, (function, label));
            let callees = facts.callees((function, label));
            if matches!(call.callee, Callee::Indirect { .. }) && !callees.unknown {
                let clause = |id| program.procedures[id].clause_for(call.args.len() - 1).copied();
                let targets = callees.procedures.iter().map(|&id| Some((id, clause(id)?)));
                known.extend(
                    targets.collect::<Option<_>>().map(|targets| ((function, label), targets)),
                );
            }
        }
    }
    known
}

/// Ends a block with `call`, made direct. The caller now builds the rest list, as the entry did.
pub fn call_directly(
    optimizer: &mut Optimizer,
    (id, label): CallId,
    mut call: Call,
    (procedure, clause): Target,
) {
    let audit =
        optimizer.audit(Test::new(Primitive::IsClosureOf(procedure), &call.args[..1]), call.site);
    let takes_closure = optimizer.program.functions[clause.function].takes_closure;
    let function = &mut optimizer.program.functions[id];
    function.blocks[label].body.extend(audit);
    if clause.rest {
        let extra = call.args.drain(1 + clause.required..).rev();
        let list = extra.fold(Const::Null.into(), |rest, first| {
            append(function, label, Primitive::Cons, &[first, rest], call.site).into()
        });
        call.args.push(list);
    }
    if !takes_closure {
        call.args.remove(0);
    }
    call.callee = Callee::Direct(clause.function);
    function.blocks[label].exit = Exit::Call(call);
}

/// The calls that are not direct, in all the `reachable` functions.
pub fn indirect_calls(program: &Program, reachable: &Reachable) -> Vec<CallId> {
    let calls = reachable
        .functions
        .iter()
        .flat_map(|&id| program.functions.links(id).indirect_calls().map(move |label| (id, label)));
    calls.collect()
}
