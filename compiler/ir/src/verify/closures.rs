//! The invariants of procedures and their closures, which span functions.

use std::collections::BTreeMap;
use std::iter::successors;

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Invariant::*;
use super::{Fault, Verdict};
use crate::program::*;
use crate::{Phase, Primitive, Reachable};

/// Where the closures of a procedure are made.
#[derive(Clone, Copy)]
struct Maker {
    function: FunctionId,
    captures: usize,
}

type Makers = SecondaryMap<ProcedureId, Option<Maker>>;

pub fn verify(program: &Program, reachable: &Reachable) -> Verdict {
    reachable.procedures.iter().try_for_each(|&id| entry(program, id))?;
    let makers = makers(program, reachable)?;
    let statics = statics(program, reachable, &makers)?;
    reachable.functions.iter().try_for_each(|&id| openings(program, id, &makers, &statics))
}

fn entry(program: &Program, id: ProcedureId) -> Verdict {
    let Procedure { entry, clauses, .. } = &program.procedures[id];
    if *entry == Entry::None {
        return Ok(());
    }
    let is_simple = *entry == Entry::Checked || matches!(clauses[..], [Clause { rest: false, .. }]);
    UncheckedEntry
        .require(program, is_simple, || format!("{id} needs the count of its arguments"))?;
    clauses.iter().try_for_each(|&Clause { required, rest, function: clause }| {
        let function = &program.functions[clause];
        let count = usize::from(function.takes_closure) + required + usize::from(rest);
        let is_generic = function.representations(function.params())
            == vec![Representation::Tagged; count]
            && function.results[..] == [Representation::Tagged];
        GenericClauses.require(program, is_generic, || format!("{id} cannot call {clause}"))
    })
}

fn makers(program: &Program, reachable: &Reachable) -> Result<Makers, Fault> {
    let mut makers = Makers::new();
    for &function in &reachable.functions {
        for Closure { procedure, captures, .. } in program.functions[function].closures() {
            let captures = captures.len();
            let Some(other) = makers[*procedure].replace(Maker { function, captures }) else {
                continue;
            };
            let places = || format!("{procedure} is made in {} and in {function}", other.function);
            Captures.require(program, other.captures == captures, || {
                places() + ", with other captures"
            })?;
            OneMaker.require(program, false, places)?;
        }
    }
    Ok(makers)
}

/// The procedures whose static closures are used.
fn statics(
    program: &Program,
    reachable: &Reachable,
    makers: &Makers,
) -> Result<EntitySet<ProcedureId>, Fault> {
    let mut statics = EntitySet::new();
    for (_, block) in reachable.functions.iter().flat_map(|&id| program.functions[id].live_blocks())
    {
        block.for_each_operand(|atom| {
            if let Atom::Const(Const::Closure(procedure)) = atom {
                statics.insert(procedure);
            }
        });
    }
    for procedure in statics.iter() {
        let is_empty = makers[procedure].is_none_or(|maker| maker.captures == 0);
        Captures
            .require(program, is_empty, || format!("{procedure} is static, but has captures"))?;
    }
    Ok(statics)
}

/// Checks the uses that a function makes of what it knows about closures.
fn openings(
    program: &Program,
    id: FunctionId,
    makers: &Makers,
    statics: &EntitySet<ProcedureId>,
) -> Verdict {
    // For each procedure that the function names, how many captures it takes its closures to have.
    let mut named = BTreeMap::<ProcedureId, usize>::new();
    for op in program.functions[id].live_blocks().flat_map(|(_, block)| block.primitives()) {
        let Some(procedure) = op.procedure() else { continue };
        let needed = named.entry(procedure).or_default();
        if let Primitive::Captured(_, index) = op {
            *needed = (index + 1).max(*needed);
        }
    }
    for (procedure, needed) in named {
        let is_safe = needed == 0 || !statics.contains(procedure);
        Captures.require(program, is_safe, || {
            format!("{id} loads a capture of the static {procedure}")
        })?;
        // Any other procedure that has no maker has no closures, so code that opens one never runs.
        let Some(maker) = makers[procedure] else { continue };
        Captures.require(program, needed <= maker.captures, || {
            format!(
                "{id} loads capture {} of {procedure}, which has {}",
                needed - 1,
                maker.captures
            )
        })?;
        if program.phase == Phase::Lexical {
            LexicalScope.require(
                program,
                is_within(program, id, maker.function, makers),
                || format!("{id} names {procedure}, which is made in {}", maker.function),
            )?;
        }
    }
    Ok(())
}

/// Whether `inner` is `outer`, or belongs to a procedure that is made within `outer` at any depth.
fn is_within(program: &Program, inner: FunctionId, outer: FunctionId, makers: &Makers) -> bool {
    let around = |&id: &FunctionId| Some(makers[program.functions[id].procedure?]?.function);
    // The count bounds the walk, since functions that make each other's closures form a cycle.
    let mut enclosing = successors(Some(inner), around).take(program.functions.count());
    outer == program.main || enclosing.any(|id| id == outer)
}
