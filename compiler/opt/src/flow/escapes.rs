//! Spares `call/cc` its capture, if the continuation is only ever called by the receiver itself.
//!
//! ```text
//! call capture r then b1             call r.f2 r then b1
//!
//! function r.f1(self, frames):  =>   function r.f2(self):
//!   ... throw frames, x                ... return x
//! ```
//!
//! It is sound because within the receiver's own code, the captured continuation is the one that it
//! returns to. The receiver does nothing else with it, so no one can tell that it was never made. The
//! receiver may have other callers, so the call gets a copy, which shares the procedures inside it as the
//! flow phase allows.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::Event;
use crate::support::census::call_at_mut;

pub const PASS: Pass = Pass {
    name: "escapes",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Flow..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let mut variants = FxHashMap::default();
    for id in optimizer.program.reachable().functions {
        for (label, receiver) in captures(&optimizer.program.functions[id]) {
            let program = &mut *optimizer.program;
            let variant = variants.entry(receiver).or_insert_with(|| {
                let clause =
                    program.procedures[receiver].clause_for(1).filter(|clause| !clause.rest)?;
                Some(program.functions.push(returning(&program.functions[clause.function])?))
            });
            let Some(variant) = *variant else { continue };
            let takes_closure = program.functions[variant].takes_closure;
            let call = call_at_mut(program, (id, label));
            call.callee = Callee::Direct(variant);
            call.args.truncate(takes_closure.into());
            let site = call.site;
            optimizer.note(site, Event::OnlyEscapes);
        }
    }
}

/// The blocks that end in a capture whose receiver is known, each with that receiver.
fn captures(function: &Function) -> Vec<(Label, ProcedureId)> {
    let made = LazyCell::new(|| {
        function.closures().map(|it| (it.result, it.procedure)).collect::<FxHashMap<_, _>>()
    });
    let captures = function.calls().filter(|(_, call)| call.callee == Callee::Capture);
    let known = captures.filter_map(|(label, call)| match call.args[0] {
        Atom::Var(receiver) => Some((label, *made.get(&receiver)?)),
        Atom::Const(Const::Closure(receiver)) => Some((label, receiver)),
        Atom::Const(_) => None,
    });
    known.collect()
}

/// `receiver` without its last parameter, if all that it does with that is throw to it.
fn returning(receiver: &Function) -> Option<Function> {
    let mut function = receiver.clone();
    let frames = function.blocks[function.entry].params.pop()?.into();
    for block in function.blocks.values_mut() {
        if let Exit::Throw { continuation, value } = block.exit
            && continuation == frames
        {
            block.exit = Exit::Return([value].as_slice().into());
        }
    }
    let mut is_used = false;
    function
        .live_blocks()
        .for_each(|(_, block)| block.for_each_operand(|atom| is_used |= atom == frames));
    (!is_used).then_some(function)
}
