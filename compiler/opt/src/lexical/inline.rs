//! Replaces a direct call by the code of its function, if that is small or has no other call.
//!
//! ```text
//!   call second.f2 xs then b1            jump b2(xs)
//! b1(x): ...                     =>    b2(p):
//!                                        rest = cdr p
//! function second.f2(p):                 first = car rest
//!   rest = cdr p                         jump b1(first)
//!   first = car rest                   b1(x): ...
//!   return first
//! ```
//!
//! It is sound because the operands of a call are already values, and a function reads nothing but its
//! parameters. Each inlined site remembers the call that it came through, so backtraces stay the same.
//!
//! Callees go first, and are shrunk before they are measured. In the lexical phase each copy gets its own
//! copies of the procedures inside it, which keeps that phase's rule of one maker for each procedure.
//! Later, other code may name those procedures, so the copies share them.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::frequency::{Frequencies, Frequency};
use schemec_ir::*;

use super::nest::{Nest, made_procedures};
use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::{Event, Inlining, Obstacle};
use crate::support::census::{Census, call_at};
use crate::support::edit::{splice, take_function};
use crate::support::shrink::shrink;
use crate::support::size::size;
use crate::tidy::simplify;

pub const WITH_NESTED_PROCEDURES: Pass = Pass {
    name: "inline",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Lexical,
    run: |optimizer| run(optimizer, true),
};

pub const SHARING_PROCEDURES: Pass = Pass {
    phases: Phase::Flow..=Phase::Flow,
    run: |optimizer| run(optimizer, false),
    ..WITH_NESTED_PROCEDURES
};

/// The size up to which a function is no larger than the call that it replaces.
const TINY: usize = 5;
/// The size up to which a function is copied for an ordinary call.
const SMALL: usize = 24;
/// What is added to the limit for a call in a loop or a recursion.
const REPEATED_BONUS: usize = 36;
/// What is added to the limit for each closure that is passed, since calls of it may become direct.
const CLOSURE_BONUS: usize = 40;
/// What is added to the limit for each constant that is passed, since it may be folded.
const CONSTANT_BONUS: usize = 4;
/// The limit for the procedures nested in a function that is copied.
const MAX_NESTED: usize = 200;
/// The limit for the only call of a function.
const MAX_ONLY_CALL: usize = 400;
/// The limit for an only call that passes a closure, which inlining may save too.
const MAX_LOCAL_ONLY_CALL: usize = 3000;
/// The size past which a caller takes no more copies.
const MAX_CALLER: usize = 1000;

/// The size of program for which the thrift grows by one, since most of a large program seldom runs.
const ROOMY_PROGRAM: usize = 10_000;
/// The most that the limits are divided by, which is also the thrift below `-O2`.
const MAX_THRIFT: usize = 4;

fn run(optimizer: &mut Optimizer, copies_nested: bool) {
    let census = Census::new(optimizer.program);
    let thrift = if optimizer.options.level < Level::O2 {
        MAX_THRIFT
    } else {
        (1 + census.total_size(optimizer.program) / ROOMY_PROGRAM).min(MAX_THRIFT)
    };
    let mut inliner = Inliner {
        thrift,
        copies_nested,
        optimizer,
        calls: SecondaryMap::new(),
        census: &census,
        component: SecondaryMap::new(),
        measures: SecondaryMap::new(),
    };
    census.functions.iter().for_each(|&id| inliner.calls[id] = census.callers[id].len());
    for (number, component) in (1..).zip(census.components()) {
        component.iter().for_each(|&id| inliner.component[id] = number);
        let is_recursive = census.is_tight_recursion(&component);
        component.into_iter().for_each(|id| inliner.inline_into(id, is_recursive));
    }
}

struct Inliner<'a, 'o> {
    optimizer: &'a mut Optimizer<'o>,
    census: &'a Census,
    /// Whether a copy of a function gets its own copies of the procedures inside it.
    copies_nested: bool,
    /// What the limits for copies are divided by.
    thrift: usize,
    /// At least the number of direct calls that each function has now.
    calls: SecondaryMap<FunctionId, usize>,
    /// The number of each function's group of mutually recursive functions.
    component: SecondaryMap<FunctionId, usize>,
    /// What has been measured of each callee since it last changed.
    measures: SecondaryMap<FunctionId, Option<Measure>>,
}

#[derive(Clone, Copy)]
struct Measure {
    size: usize,
    calls_itself: bool,
}

struct Caller {
    id: FunctionId,
    size: usize,
    /// The variables that the caller binds to new closures.
    closures: EntitySet<Var>,
}

impl Inliner<'_, '_> {
    fn inline_into(&mut self, id: FunctionId, is_recursive: bool) {
        let function = &self.optimizer.program.functions[id];
        let mut caller = Caller { id, size: size(function), closures: EntitySet::new() };
        let made = function.live_instrs();
        caller.closures.extend(
            made.filter(|instr| matches!(instr, Instr::Closures(_))).flat_map(Instr::results),
        );

        let mut changed = false;
        for (label, frequency) in direct_calls(function, is_recursive) {
            let call = call_at(self.optimizer.program, (id, label)).clone();
            let Some(callee) = call.direct() else { continue };
            let origin = self.optimizer.origin_of(callee);
            let event = match self
                .decide(&caller, &call, callee, frequency)
                .and_then(|why| Ok((why, self.code(callee, why)?)))
            {
                Ok((why, code)) => {
                    caller.size += size(&code);
                    let program = &mut *self.optimizer.program;
                    let entry =
                        splice(&mut program.functions[id], code, Some(&call), &mut program.sites);
                    program.functions[id].blocks[label].exit = Exit::Jump(entry, call.args);
                    self.calls[callee] -= 1;
                    changed = true;
                    if self.optimizer.is_loop(origin) && matches!(why, Inlining::OnlyCall) {
                        Event::Jump(origin)
                    } else {
                        Event::Inlined(origin, why)
                    }
                }
                Err(obstacle) => Event::NotInlined(origin, obstacle),
            };
            self.optimizer.note(call.site, event);
        }
        self.measures[id] = None;
        if changed && !self.optimizer.options.skips(simplify::PASS.name) {
            let mut function = take_function(self.optimizer.program, id);
            shrink(&mut function, self.optimizer.program);
            self.optimizer.program.functions[id] = function;
        }
    }

    fn measure(&mut self, callee: FunctionId) -> Measure {
        let functions = &self.optimizer.program.functions;
        *self.measures[callee].get_or_insert_with(|| {
            let mut calls = functions.links(callee).calls.iter();
            let calls_itself = calls.any(|call| call.callee == Callee::Direct(callee));
            Measure { size: size(&functions[callee]), calls_itself }
        })
    }

    fn decide(
        &mut self,
        caller: &Caller,
        call: &Call,
        callee: FunctionId,
        frequency: Frequency,
    ) -> Result<Inlining, Obstacle> {
        if callee == caller.id {
            return Err(Obstacle::Recursive);
        }
        let Measure { size, calls_itself } = self.measure(callee);
        if calls_itself {
            return Err(Obstacle::Recursive);
        }
        let function = &self.optimizer.program.functions[callee];
        let closures = call.args.iter().filter(|arg| match arg {
            Atom::Var(var) => caller.closures.contains(*var),
            Atom::Const(constant) => matches!(constant, Const::Closure(_)),
        });
        let closures = closures.count();

        let is_top_level = caller.id == self.optimizer.program.main;
        let is_only_call = self.calls[callee] == 1 && self.census.is_private(callee);
        let only_call_limit = match frequency {
            _ if closures > 0 || function.takes_closure => MAX_LOCAL_ONLY_CALL,
            Frequency::COLD => TINY,
            // A loop has the registers to itself in a function of its own.
            Frequency::ONCE if is_top_level => SMALL,
            _ => MAX_ONLY_CALL,
        };
        if is_only_call
            && size <= only_call_limit
            && (size <= SMALL || caller.size + size <= only_call_limit + MAX_CALLER)
        {
            return Ok(Inlining::OnlyCall);
        }

        let constants = call.args.iter().filter(|arg| arg.constant().is_some()).count();
        let bonus = closures.min(2) * CLOSURE_BONUS + constants * CONSTANT_BONUS;
        let (limit, obstacle) = match frequency {
            _ if caller.size > MAX_CALLER && !frequency.is_repeated() => {
                (TINY, Some(Obstacle::CallerTooLarge))
            }
            _ if caller.size > 2 * MAX_CALLER => (TINY, Some(Obstacle::CallerTooLarge)),
            _ if self.component[callee] == self.component[caller.id] => {
                (SMALL / 2, Some(Obstacle::Recursive))
            }
            Frequency::COLD => (TINY, Some(Obstacle::Seldom)),
            Frequency::ONCE if is_top_level => (SMALL / 2 + bonus, Some(Obstacle::Seldom)),
            Frequency::ONCE => (SMALL + bonus, None),
            _ => (SMALL + REPEATED_BONUS + bonus, None),
        };
        let limit = (limit / self.thrift).max(TINY);
        if size <= limit {
            Ok(Inlining::Small { size, limit })
        } else {
            Err(obstacle.unwrap_or(Obstacle::TooLarge { size, limit }))
        }
    }

    /// The code to put in place of a call: the function itself for its only call, and otherwise a copy.
    fn code(&mut self, callee: FunctionId, why: Inlining) -> Result<Function, Obstacle> {
        let program = &mut *self.optimizer.program;
        let Inlining::Small { size, .. } = why else {
            self.measures[callee] = None;
            return Ok(take_function(program, callee));
        };
        let mut count = |function: &Function| {
            function
                .calls()
                .filter_map(|(_, call)| call.direct())
                .for_each(|id| self.calls[id] += 1);
        };
        if !self.copies_nested || made_procedures(&program.functions[callee]).next().is_none() {
            count(&program.functions[callee]);
            return Ok(program.functions[callee].clone());
        }
        let limit = size + MAX_NESTED;
        let nest =
            Nest::new(program, &[callee], limit).ok_or(Obstacle::Nested { limit: MAX_NESTED })?;
        if nest.is_recursive(program) {
            return Err(Obstacle::Recursive);
        }
        let copies = nest.copy(program);
        copies.iter().for_each(|&id| count(&program.functions[id]));
        // The census has not seen the copies, so none of them may pass for having one call.
        copies.iter().for_each(|&id| self.calls[id] += 2);
        Ok(take_function(program, copies[0]))
    }
}

/// The direct calls of a function, with those that are repeated first, since they should have the room.
fn direct_calls(function: &Function, is_recursive: bool) -> Vec<(Label, Frequency)> {
    let frequencies = Frequencies::of(function);
    let frequency = |label| frequencies[label].in_loops(is_recursive.into());
    let direct = function.calls().filter(|(_, call)| call.direct().is_some());
    let mut calls: Vec<_> = direct.map(|(label, _)| (label, frequency(label))).collect();
    calls.sort_by_key(|&(_, frequency)| !frequency.is_repeated());
    calls
}
