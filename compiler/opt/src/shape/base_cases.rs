//! Moves the base case of a recursive function into its callers within the recursion. Most calls of a
//! function that branches out are leaves, and those are then not made.
//!
//! ```text
//! (define (fib n)                        (define (rest n)
//!   (if (< n 2)                            (+ (let ((n (- n 1))) (if (< n 2) n (rest n)))
//!       n                          =>         (let ((n (- n 2))) (if (< n 2) n (rest n)))))
//!       (+ (fib (- n 1))
//!          (fib (- n 2)))))
//! ```
//!
//! It is sound because it only cuts a function in two at a tail call, which passes every live variable,
//! and inlines the first part. The call of the rest takes the site of the call that it stands for, so
//! backtraces stay the same. The rest has no other calls, so its parameters may have the types that the
//! tests of the first part leave.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use schemec_abi::call::INTEGER_REGISTERS;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::Event;
use crate::support::census::Census;
use crate::support::edit::{add_block, atoms, compact, no_site, splice};
use crate::support::size::block_size;
use crate::support::{set_of, ssa};

pub const PASS: Pass = Pass {
    name: "base-cases",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

/// The greatest size of a head, which is the part of a function that is copied into its callers.
const MAX_HEAD: usize = 10;

fn run(optimizer: &mut Optimizer) {
    let census = Census::new(optimizer.program);
    let mut rests = FxHashMap::default();
    let mut callers = Vec::new();
    for component in census.components() {
        let members = set_of(component.iter().copied());
        let branches_out = component.iter().any(|&id| {
            let function = &optimizer.program.functions[id];
            let frequencies = Frequencies::of(function);
            let inner = function
                .calls()
                .filter(|(_, call)| call.direct().is_some_and(|it| members.contains(it)));
            inner.map(|(label, _)| 1 + usize::from(frequencies[label].is_repeated())).sum::<usize>()
                > 1
        });
        for &id in component.iter().filter(|_| branches_out) {
            callers.push(id);
            if let Some(rest) = split(optimizer.program, id) {
                rests.insert(id, rest);
                *callers.last_mut().expect("it was pushed") = rest;
            }
        }
    }
    callers.into_iter().for_each(|id| copy_heads(optimizer, id, &rests));
}

/// Cuts a function down to its head, which tail-calls a new function for the rest, and gives the new one.
fn split(program: &mut Program, id: FunctionId) -> Option<FunctionId> {
    let function = &program.functions[id];
    let (path, cut) = head(function)?;
    let live = Liveness::new(function, &Cfg::new(function)).live_in(cut).to_vec();
    if live.len() > INTEGER_REGISTERS {
        return None;
    }

    let mut rest = Function { takes_closure: false, ..function.clone() };
    let params: Vec<_> = live.iter().map(|&var| rest.copy_var(var)).collect();
    for (&var, &param) in live.iter().zip(&params) {
        rest.vars[param].types = types_after(program, function, &path, cut, var);
    }
    let binder = add_block(&mut rest, live.clone(), Exit::jump(cut, &[]));
    rest.entry = add_block(&mut rest, params.clone(), Exit::Jump(binder, atoms(&params)));
    ssa::restore(&mut rest);
    let rest = program.functions.push(rest);

    let function = &mut program.functions[id];
    let call = Call {
        callee: Callee::Direct(rest),
        args: atoms(&live),
        returns_to: None,
        site: no_site(),
    };
    function.blocks[cut] = Block::new(Vec::new(), Exit::Call(call));
    compact(function);
    Some(rest)
}

/// The path from the entry past the last early return that fits in a head, and the block that starts the
/// rest.
fn head(function: &Function) -> Option<(Vec<Label>, Label)> {
    let returns = |label: Label| matches!(function.blocks[label].exit, Exit::Return(_));
    let (mut path, mut size, mut found) = (Vec::new(), 0, None);
    let mut label = function.entry;
    // A loop that makes no call would be cut in two, and each turn would pass through both parts.
    while !path.contains(&label) && !spins(function, label) {
        path.push(label);
        size += block_size(&function.blocks[label]);
        let (early, next) = match function.blocks[label].exit {
            Exit::Jump(next, _) => (None, next),
            Exit::Branch { yes, no, .. } if returns(yes) => (Some(yes), no),
            Exit::Branch { yes, no, .. } if returns(no) => (Some(no), yes),
            _ => break,
        };
        size += early.map_or(0, |early| block_size(&function.blocks[early]));
        if size > MAX_HEAD {
            break;
        }
        if early.is_some() && !path.contains(&next) {
            found = Some((path.clone(), next));
        }
        label = next;
    }
    found
}

/// Whether control can come back to `start` without a call.
fn spins(function: &Function, start: Label) -> bool {
    let (mut pending, mut seen) = (vec![start], EntitySet::new());
    while let Some(label) = pending.pop() {
        let exit = &function.blocks[label].exit;
        if exit.call().is_none() {
            pending.extend(exit.successors().into_iter().filter(|&next| seen.insert(next)));
        }
    }
    seen.contains(start)
}

/// What the type tests on `path` leave of the types of `var`.
fn types_after(
    program: &Program,
    function: &Function,
    path: &[Label],
    cut: Label,
    var: Var,
) -> Types {
    let mut types = program.types(function, var.into());
    for (&label, &next) in path.iter().zip(path[1..].iter().chain([&cut])) {
        let block = &function.blocks[label];
        let checks = block.body.iter().filter_map(|instr| match instr {
            Instr::Check(check) if check.kind != CheckKind::Audit => Some((&check.test, true)),
            _ => None,
        });
        let branch = match &block.exit {
            Exit::Branch { test, yes, .. } => Some((test, *yes == next)),
            _ => None,
        };
        for (test, outcome) in
            checks.chain(branch).filter(|(test, _)| test.args[..] == [var.into()])
        {
            types = test.op.narrow([types, Types::ANY], outcome).map_or(types, |[types, _]| types);
        }
    }
    types
}

/// Inlines the head of each function in `rests` at the calls of it in `id` that are not cold.
fn copy_heads(
    optimizer: &mut Optimizer,
    id: FunctionId,
    rests: &FxHashMap<FunctionId, FunctionId>,
) {
    let function = &optimizer.program.functions[id];
    let frequencies = Frequencies::of(function);
    let hot = function.calls().filter(|&(label, _)| !frequencies[label].is_cold());
    let calls: Vec<_> = hot.map(|(label, call)| (label, call.clone())).collect();
    for (label, call) in calls {
        let Some((&head, _)) = call.direct().and_then(|callee| rests.get_key_value(&callee)) else {
            continue;
        };
        optimizer.note(call.site, Event::BaseCaseTested(optimizer.origin_of(head)));
        let program = &mut *optimizer.program;
        let code = program.functions[head].clone();
        let function = &mut program.functions[id];
        let entry = splice(function, code, Some(&call), &mut program.sites);
        // The call of the rest is this call, for the report and in backtraces.
        let added = function.blocks.values_mut().skip(entry.as_u32() as usize);
        added.filter_map(|block| block.exit.call_mut()).for_each(|rest| rest.site = call.site);
        function.blocks[label].exit = Exit::Jump(entry, call.args);
    }
}
