//! Copies a function for each call that passes it a known procedure which it may call, so that the flow
//! analysis keeps those procedures apart.
//!
//! ```text
//! (fold + 0 xs)                  (fold-1 + 0 xs)          ; which calls only +
//! (fold cons '() ys)       =>    (fold-2 cons '() ys)     ; which calls only cons
//! ```
//!
//! It is sound whatever the facts say, since a copy does what the original does: they only choose the
//! calls. The procedures inside are copied too, which only the lexical phase allows.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use schemec_ir::frequency::Frequencies;
use schemec_ir::*;

use super::copier::Copier;
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::support::census::Census;
use crate::support::copies::{Copies, Marks, Place};

pub const PASS: Pass<Informed> = Pass {
    name: "specialize",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Lexical,
    run,
};

/// How many functions of a family are searched for others to which they pass the procedure on.
const MAX_FAMILY_SEARCH: usize = 8;
fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let copies = Copies::new(program, &census);
    let operators = census.functions.iter().flat_map(|&id| {
        let indirect = program.functions[id].calls().filter(|(_, call)| call.direct().is_none());
        indirect.filter_map(move |(_, call)| Some(Place::Var(id, call.args[0].var()?)))
    });
    let called = copies.sources_of(operators);

    let mut copier = Copier::new(program, &census);
    // Callees first, so that the copies of their callers call their copies.
    for id in census.components().into_iter().flatten() {
        for (label, callee) in calls_with_procedures(optimizer.program, id, facts, &called) {
            let family = family(optimizer.program, &census, callee, &called);
            let outside = family
                .iter()
                .flat_map(|&it| &census.callers[it])
                .filter(|it| !family.contains(&it.0));
            if !family.contains(&id) && (outside.count() > 1 || !census.is_private(callee)) {
                copier.copy_for(optimizer, &[(id, label)], &Vec::from_iter(family));
            }
        }
    }
}

/// The direct calls in `id` that are not cold, and that pass a known procedure which the callee may call.
fn calls_with_procedures(
    program: &Program,
    id: FunctionId,
    facts: &Facts,
    called: &Marks<()>,
) -> Vec<(Label, FunctionId)> {
    let function = &program.functions[id];
    let frequencies = Frequencies::of(function);
    let is_known = |arg: Atom| match arg {
        Atom::Var(var) => facts.var(id, var).procedure.is_some(),
        Atom::Const(constant) => matches!(constant, Const::Closure(_)),
    };
    let calls = function.calls().filter(|&(label, _)| !frequencies[label].is_cold()).filter_map(
        |(label, call)| {
            let callee = call.direct()?;
            called_params(program, callee, called)
                .any(|index| is_known(call.args[index]))
                .then_some((label, callee))
        },
    );
    calls.collect()
}

/// The positions of the parameters that the function `id` may call. A copy that is newer than `called`
/// has none.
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
