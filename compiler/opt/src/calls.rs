//! Makes calls direct where the flow analysis knows what they call, so that they fetch no code
//! pointer and pass no count. The caller picks the clause, and builds its rest list.
//!
//! ```text
//! call indirect+count f, x      =>    call square.f3 f, x
//!
//! call indirect+count g, x      =>    if closure-of?[p4] g then b1 else b2
//!                                     b1: call even.f4 g, x
//!                                     b2: call odd.f5 g, x
//! ```
//!
//! Ashley, *A Practical and Flexible Flow Analysis for Higher-Order Languages*, chapter 7.

use schemec_flow::{CallId, Facts};
use schemec_ir::*;

use crate::log::Event;
use crate::optimizer::Optimizer;
use crate::support::census::call_at;
use crate::support::edit::{add_block, append, forwarder};

/// Past this many callees, one indirect jump is cheaper than the tests.
const MAX_DISPATCH: usize = 4;

pub fn make_direct(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
        for (id, targets) in known_calls(optimizer.program, facts) {
            if let [target] = targets[..] {
                let call = call_at(optimizer.program, id).clone();
                optimizer
                    .note(call.site, Event::Direct(optimizer.program.procedures[target.0].origin));
                call_directly(optimizer, id, call, target);
            }
        }
    });
}

pub fn dispatch(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
        for (id, targets) in known_calls(optimizer.program, facts) {
            if (2..=MAX_DISPATCH).contains(&targets.len()) {
                dispatch_among(optimizer, id, &targets);
            }
        }
    });
}

type Target = (ProcedureId, Clause);

/// The indirect calls whose callees are all known, and all accept their arguments.
fn known_calls(program: &Program, facts: &Facts) -> Vec<(CallId, Vec<Target>)> {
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

/// Ends a block with `call`, made direct.
fn call_directly(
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
