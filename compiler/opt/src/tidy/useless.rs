//! Removes the parameters, captures and globals whose values nothing needs.
//!
//! ```text
//! function f(self, x, unused):          function f(x):
//!   g = captured[0] self          =>      tail g x
//!   tail g g, x
//! ```
//!
//! Closures are values like any other, so this is also what spares a direct call its closure
//! argument, and procedures that only call each other their closures.
//!
//! It is sound because a value stays if it can reach a check, a test, an effect or code that is not
//! known, and because parameters go only from a function all of whose calls are direct. An object that
//! is fed back into its own making stays too, so that endless allocation still exhausts the heap.
//!
//! Shivers, *The Semantics of Scheme Control-Flow Analysis*, on useless-variable elimination.

use cranelift_entity::SecondaryMap;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::Event;
use crate::support::census::Census;
use crate::support::copies::{Copies, Place};
use crate::support::edit::keep_positions;
use crate::support::effects::{can_drop, can_pile_up};
use crate::support::shrink;

pub const PASS: Pass = Pass {
    name: "useless",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let mut copies = Copies::new(program, &census);
    let mut roots = Vec::new();
    census
        .functions
        .iter()
        .for_each(|&id| dependencies(program, &census, id, &mut copies, &mut roots));
    let read = copies.sources_of(roots.iter().copied());
    let unread: Vec<_> = census
        .functions
        .iter()
        .flat_map(|&id| piles(program, id))
        .filter(|step| !read.has(step.0))
        .collect();
    let fed_back = copies.cyclic(&unread);
    let needed =
        if fed_back.is_empty() { read } else { copies.sources_of([roots, fed_back].concat()) };

    let mut kept_params = SecondaryMap::<FunctionId, Vec<bool>>::new();
    for &id in &census.functions {
        let function = &program.functions[id];
        let is_kept = |(index, &var): (usize, &Var)| {
            needed.has(Place::Var(id, var)) || !may_drop(function, &census, id, index)
        };
        kept_params[id] = function.params().iter().enumerate().map(is_kept).collect();
    }

    let mut kept_captures = KeptCaptures::new();
    for (procedure, count) in copies.capture_counts() {
        let is_kept = |&index: &usize| needed.has(Place::Capture(procedure, index));
        kept_captures[procedure] = (0..count).filter(is_kept).collect();
    }

    optimizer.each_function(|function, local| {
        let kept = &kept_params[local.id];
        let dropped = function.params().iter().zip(kept).skip(function.takes_closure.into());
        for (&var, _) in dropped.filter(|(_, kept)| !**kept) {
            if let Some((procedure, source)) = function.procedure.zip(function.vars[var].source) {
                local.note_procedure(procedure, Event::UselessParameter(source));
            }
        }
        function.takes_closure &= kept.first() == Some(&true);
        keep_positions(&mut function.blocks[function.entry].params, kept);
        for block in function.blocks.values_mut() {
            block.body.retain(|instr| match instr {
                Instr::Let { op: Primitive::GlobalSet(global), .. } => {
                    needed.has(Place::Global(*global))
                }
                _ => true,
            });
            block.body.iter_mut().for_each(|instr| trim_captures(instr, &kept_captures));
            if let Exit::Call(Call { callee: Callee::Direct(callee), args, .. }) = &mut block.exit {
                keep_positions(args, &kept_params[*callee]);
            }
        }
        shrink::remove_dead(function);
    });
}

/// The steps by which data can pile up: each pairs a place with the object that holds on to its value.
fn piles(program: &Program, id: FunctionId) -> Vec<(Place, Place)> {
    let mut piles = Vec::new();
    for instr in program.functions[id].blocks.values().flat_map(|block| &block.body) {
        match instr {
            Instr::Let { result, op, .. } if can_pile_up(*op) => {
                piles.push((Place::Var(id, *result), Place::Var(id, *result)));
            }
            Instr::Closures(group) => {
                let members = instr.results();
                for Closure { result, procedure, captures } in group {
                    let is_outer = |&index: &usize| {
                        captures[index].var().is_some_and(|it| !members.contains(&it))
                    };
                    let slots = (0..captures.len())
                        .filter(is_outer)
                        .map(|index| Place::Capture(*procedure, index));
                    piles.extend(slots.map(|slot| (slot, Place::Var(id, *result))));
                }
            }
            _ => {}
        }
    }
    piles
}

/// Whether the parameter at `index` may go. A clause keeps the generic convention, though it may do
/// without its closure. That costs its indirect calls a shuffle, which only direct calls repay.
fn may_drop(function: &Function, census: &Census, id: FunctionId, index: usize) -> bool {
    census.is_private(id)
        || (index == 0 && function.takes_closure && !census.callers[id].is_empty())
}

/// Adds the ways other than copying in which one value needs another to `copies`, and the values that are
/// needed outright to `roots`.
fn dependencies(
    program: &Program,
    census: &Census,
    id: FunctionId,
    copies: &mut Copies,
    roots: &mut Vec<Place>,
) {
    let function = &program.functions[id];
    let place = |atom: Atom| atom.var().map(|var| Place::Var(id, var));
    let params = function.params().iter().enumerate();
    roots.extend(
        params
            .filter(|&(index, _)| !may_drop(function, census, id, index))
            .map(|(_, &var)| Place::Var(id, var)),
    );
    for (_, block) in function.live_blocks() {
        for instr in &block.body {
            match instr {
                Instr::Closures(_) | Instr::Let { op: Primitive::GlobalSet(_), .. } => {}
                Instr::Let { result, op, args, .. } if can_drop(*op, args) => {
                    args.iter()
                        .filter_map(|&arg| place(arg))
                        .for_each(|arg| copies.add(arg, Place::Var(id, *result)));
                }
                _ => instr.for_each_operand(|atom| roots.extend(place(atom))),
            }
            if let Instr::Check(Check {
                test: Test { op: Primitive::GlobalDefined(global), .. },
                ..
            }) = instr
            {
                roots.push(Place::Global(*global));
            }
        }
        if !matches!(
            block.exit,
            Exit::Jump(..) | Exit::Call(Call { callee: Callee::Direct(_), .. })
        ) {
            block.exit.for_each_operand(|atom| roots.extend(place(atom)));
        }
    }
}

/// The positions of the captures that each procedure keeps, in order.
type KeptCaptures = SecondaryMap<ProcedureId, Vec<usize>>;

fn trim_captures(instr: &mut Instr, kept: &KeptCaptures) {
    match instr {
        Instr::Let { op: Primitive::Captured(procedure, index), .. } => {
            *index = kept[*procedure].partition_point(|earlier| earlier < index);
        }
        Instr::Closures(group) => {
            for Closure { procedure, captures, .. } in group {
                let kept = kept[*procedure].iter().filter_map(|&index| captures.get(index));
                *captures = kept.copied().collect();
            }
        }
        _ => {}
    }
}
