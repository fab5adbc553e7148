//! Turns a function's tail calls of itself into jumps.
//!
//! ```text
//! b0(self, i):                    b0(self, start):
//!   n = captured[0] self            n = captured[0] self
//!   ...                     =>      jump b1(start)
//!   tail loop self, j             b1(i):
//!                                   ...
//!                                   jump b1(j)
//! ```
//!
//! It is sound because a tail call keeps no frame, and binds its parameters just as a jump does. The
//! loads of captures leave the loop only if each call passes the same closure, whose captures never change.

use schemec_ir::*;

use crate::Level;
use crate::driver::{Local, Optimizer, Pass};
use crate::log::Event;
use crate::support::edit::{add_block, atoms};

pub const PASS: Pass = Pass {
    name: "loops",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.each_tracked(|function, local| {
        if function.links().tail_calls().any(|callee| callee == Callee::Direct(local.id)) {
            close_loop(function.edit(), local);
        }
    });
}

/// Makes the old entry the header of a loop, behind a new entry.
fn close_loop(function: &mut Function, local: &mut Local) {
    let is_repeat = |call: &Call| call.direct() == Some(local.id) && call.returns_to.is_none();
    let repeats: Vec<_> = function
        .calls()
        .filter(|(_, call)| is_repeat(call))
        .map(|(label, call)| (label, call.clone()))
        .collect();
    let Some(procedure) = function.procedure else { return };
    local.note_procedure(procedure, Event::Loop);

    let header = function.entry;
    let closure = function.params().first().copied().filter(|&closure| {
        function.takes_closure && repeats.iter().all(|(_, call)| call.args[0] == closure.into())
    });
    let fixed = usize::from(closure.is_some());
    function.blocks[header].params.drain(..fixed);
    let varying = function.params().to_vec();
    let firsts: Vec<_> = varying.into_iter().map(|var| function.copy_var(var)).collect();
    let exit = Exit::Jump(header, atoms(&firsts));
    function.entry = add_block(function, closure.into_iter().chain(firsts).collect(), exit);

    let is_fixed = |instr: &mut Instr| matches!(instr, Instr::Let { op: Primitive::Captured(..), args, .. } if args[0].var() == closure && fixed > 0);
    let loads = function.blocks[header].body.extract_if(.., is_fixed).collect();
    function.blocks[function.entry].body = loads;

    for (label, call) in repeats {
        local.note(call.site, Event::Jump(local.program.procedures[procedure].origin));
        function.blocks[label].exit = Exit::jump(header, &call.args[fixed..]);
    }
}
