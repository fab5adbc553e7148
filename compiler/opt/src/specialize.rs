//! Gives calls their own copies of a function, so that the flow analysis keeps their values apart.
//!
//! ```text
//! (fold + 0 xs)                  (fold-1 + 0 xs)          ; which calls only +
//! (fold cons '() ys)       =>    (fold-2 cons '() ys)     ; which calls only cons
//! ```

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use schemec_flow::{CallId, Facts, Split};
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::log::Event;
use crate::optimizer::Optimizer;
use crate::support::census::{Census, call_at, call_at_mut};
use crate::support::copies::{Copies, Marks, Place};
use crate::support::duplicate::Nest;
use crate::support::heat::cold_blocks;

/// The size of one copy, with the functions that it passes the procedure on to.
const MAX_COPY: usize = 400;
/// How many of those functions are searched for more.
const MAX_FAMILY_SEARCH: usize = 8;
/// All copies may add this much, and half the size of the program.
const BASE_BUDGET: usize = 2000;

/// Copies a function for each call that passes it a known procedure which it may call.
pub fn for_procedures(optimizer: &mut Optimizer) {
    optimizer.with_facts(|optimizer, facts| {
        let program = &*optimizer.program;
        let census = Census::new(program);
        let copies = Copies::new(program, &census);
        let operators = census.functions.iter().flat_map(|&id| {
            let indirect =
                program.functions[id].calls().filter(|(_, call)| call.direct().is_none());
            indirect.filter_map(move |(_, call)| Some(Place::Var(id, call.args[0].var()?)))
        });
        let called = copies.sources_of(operators);

        let mut budget = budget(program, &census);
        // Callees first, so that the copies of their callers call their copies.
        for id in census.components().into_iter().flatten() {
            for (label, callee) in calls_with_procedures(optimizer.program, id, facts, &called) {
                let family = family(optimizer.program, &census, callee, &called);
                let outside = family
                    .iter()
                    .flat_map(|&it| &census.callers[it])
                    .filter(|it| !family.contains(&it.0));
                if !family.contains(&id) && (outside.count() > 1 || !census.is_private(callee)) {
                    copy_for(optimizer, &[(id, label)], &Vec::from_iter(family), &mut budget);
                }
            }
        }
    });
}

/// Copies the functions whose calls the analysis found worth keeping apart. The facts no longer
/// hold if it copies any, so it drops them.
pub fn for_contexts(optimizer: &mut Optimizer) {
    let count = optimizer.program.functions.count();
    optimizer.with_facts(|optimizer, facts| {
        let census = Census::new(optimizer.program);
        let mut budget = budget(optimizer.program, &census);
        for Split { function, groups } in facts.splits() {
            for group in &groups[1..] {
                let is_direct =
                    |&call: &CallId| call_at(optimizer.program, call).direct() == Some(*function);
                let calls: Vec<_> = group.iter().copied().filter(is_direct).collect();
                if !calls.is_empty() {
                    copy_for(optimizer, &calls, &[*function], &mut budget);
                }
            }
        }
    });
    optimizer.facts.take_if(|_| optimizer.program.functions.count() > count);
}

fn budget(program: &Program, census: &Census) -> usize {
    BASE_BUDGET + census.total_size(program) / 2
}

/// `calls` are of the first of `family`.
fn copy_for(
    optimizer: &mut Optimizer,
    calls: &[CallId],
    family: &[FunctionId],
    budget: &mut usize,
) {
    let Some(nest) = Nest::new(optimizer.program, family, MAX_COPY.min(*budget)) else { return };
    *budget -= nest.size;
    let copy = nest.copy(optimizer.program)[0];
    for &id in calls {
        let call = call_at_mut(optimizer.program, id);
        call.callee = Callee::Direct(copy);
        let site = call.site;
        optimizer.note(site, Event::Specialized(optimizer.origin_of(copy)));
    }
}

fn calls_with_procedures(
    program: &Program,
    id: FunctionId,
    facts: &Facts,
    called: &Marks<()>,
) -> Vec<(Label, FunctionId)> {
    let function = &program.functions[id];
    let cold = cold_blocks(function, &Cfg::new(function));
    let is_known = |arg: Atom| match arg {
        Atom::Var(var) => facts.var(id, var).procedure.is_some(),
        Atom::Const(constant) => matches!(constant, Const::Closure(_)),
    };
    let calls =
        function.calls().filter(|&(label, _)| !cold.contains(label)).filter_map(|(label, call)| {
            let callee = call.direct()?;
            called_params(program, callee, called)
                .any(|index| is_known(call.args[index]))
                .then_some((label, callee))
        });
    calls.collect()
}

/// The positions of the parameters that it may call, if it was there when `called` was found.
fn called_params(
    program: &Program,
    id: FunctionId,
    called: &Marks<()>,
) -> impl Iterator<Item = usize> {
    let function = &program.functions[id];
    let positions = usize::from(function.takes_closure)..function.params().len();
    positions.filter(move |&index| called.has(Place::Var(id, function.params()[index])))
}

/// `root`, and the functions to which it may pass on a procedure that it is given.
fn family(
    program: &Program,
    census: &Census,
    root: FunctionId,
    called: &Marks<()>,
) -> IndexSet<FunctionId, FxBuildHasher> {
    let mut family = IndexSet::from_iter([root]);
    let mut next = 0;
    while let Some(&id) = family.get_index(next).filter(|_| next < MAX_FAMILY_SEARCH) {
        next += 1;
        for (_, call) in program.functions[id].calls() {
            if let Some(callee) =
                call.direct().filter(|it| census.functions.binary_search(it).is_ok())
                && !program.functions[callee].takes_closure
                && called_params(program, callee, called)
                    .any(|index| call.args[index].var().is_some())
            {
                family.insert(callee);
            }
        }
    }
    family
}
