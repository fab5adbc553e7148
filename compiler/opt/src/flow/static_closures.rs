//! Gives a procedure one static closure if all that it captures is constant.
//!
//! ```text
//! even = closure p1 [odd]
//! and odd = closure p2 [even]     =>    call map #<closure p1>, xs
//! call map even, xs
//! ```
//!
//! Static closures are constants too, so every candidate is taken to be static until it is found to
//! capture one that is not: that settles mutually recursive groups. A capture that nothing uses is
//! ignored, so any other constant is in the way only until `facts` replaces its uses.
//!
//! It is sound because the closures of such a procedure differ in nothing but their identity, and a
//! procedure whose closures the program may compare is a candidate only if it has just one.

use std::collections::VecDeque;

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::*;

use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::{ClosureNeed, Event};
use crate::support::census::Census;

pub const PASS: Pass<Informed> = Pass {
    name: "static-closures",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let (made, needs) = survey(optimizer.program, facts);
    let mut statics = EntitySet::new();
    for id in made.iter() {
        let event = needs[id].map_or(Event::StaticClosure, Event::HeapClosure);
        optimizer.note_procedure(id, event);
    }
    statics.extend(optimizer.program.procedures.keys().filter(|&id| needs[id].is_none()));
    optimizer.each_function(|function, local| {
        let of = |var| closure_of(facts, local.id, var).filter(|&id| statics.contains(id));
        for block in function.blocks.values_mut() {
            block.for_each_operand_mut(|atom| {
                if let Some(procedure) = atom.var().and_then(of) {
                    *atom = Const::Closure(procedure).into();
                }
            });
            // The loads of a static closure's captures have no uses left, and must not run.
            block.body.retain_mut(|instr| match instr {
                Instr::Let { op: Primitive::Captured(id, _), .. } => !statics.contains(*id),
                Instr::Closures(group) => {
                    group.retain(|closure| !statics.contains(closure.procedure));
                    !group.is_empty()
                }
                _ => true,
            });
        }
    });
}

/// The procedure of which `var` is always a closure.
fn closure_of(facts: &Facts, function: FunctionId, var: Var) -> Option<ProcedureId> {
    let facts = facts.var(function, var);
    facts.procedure.filter(|_| facts.types == Types::PROCEDURE)
}

/// The procedures of which closures are made, and why some cannot be static.
fn survey(
    program: &Program,
    facts: &Facts,
) -> (EntitySet<ProcedureId>, SecondaryMap<ProcedureId, Option<ClosureNeed>>) {
    let census = Census::new(program);
    let once = census.reentry().once(&program.functions[program.main]);
    let mut made = EntitySet::new();
    let mut captured_by = SecondaryMap::<ProcedureId, Vec<ProcedureId>>::new();
    let mut pending = Vec::new();
    for &id in &census.functions {
        let function = &program.functions[id];
        let mut used = EntitySet::new();
        function
            .live_blocks()
            .for_each(|(_, block)| block.for_each_operand(|atom| used.extend(atom.var())));
        for (label, block) in function.live_blocks() {
            for instr in &block.body {
                match instr {
                    Instr::Let { result, op: Primitive::Captured(owner, _), .. }
                        if used.contains(*result) =>
                    {
                        match closure_of(facts, id, *result) {
                            Some(captured) => captured_by[captured].push(*owner),
                            None => pending.push((*owner, ClosureNeed::Captures)),
                        }
                    }
                    Instr::Closures(group) => {
                        for &Closure { result, procedure, ref captures } in group {
                            // A closure that holds an earlier one of its procedure can pile up, though
                            // nothing reads it.
                            let may_hold_own = |var: Var| {
                                let held = facts.var(id, var);
                                var != result
                                    && held.types.contains(Types::PROCEDURE)
                                    && held.procedure.is_none_or(|it| it == procedure)
                            };
                            if captures.iter().filter_map(|atom| atom.var()).any(may_hold_own) {
                                pending.push((procedure, ClosureNeed::Captures));
                            }
                            let is_single = made.insert(procedure)
                                && id == program.main
                                && once.contains(label);
                            if closure_of(facts, id, result) != Some(procedure)
                                || (!is_single && facts.procedure(procedure).identity_observed)
                            {
                                pending.push((procedure, ClosureNeed::Identity));
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    // A procedure's own reason is reported rather than one that it inherits from a capture.
    pending.sort_by_key(|&(_, need)| matches!(need, ClosureNeed::Identity));
    let mut pending = VecDeque::from(pending);
    let mut needs = SecondaryMap::<_, Option<_>>::new();
    while let Some((id, need)) = pending.pop_front() {
        if needs[id].is_none() {
            needs[id] = Some(need);
            pending.extend(captured_by[id].iter().map(|&owner| (owner, ClosureNeed::Captures)));
        }
    }
    (made, needs)
}
