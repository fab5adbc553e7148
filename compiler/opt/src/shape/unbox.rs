//! Keeps the fields of a box, a pair, a record or multiple values in variables, if the object is only
//! ever read and written.
//!
//! ```text
//! sum = box 0                        jump b1(0)
//! b1():                              b1(sum):
//!   x = box-ref sum            =>      y = + sum, 1
//!   y = + x, 1                         jump b1(y)
//!   box-set! sum, y
//!   jump b1()
//! ```
//!
//! It is sound because the object is passed nowhere, so these loads and stores are all that can see it.
//! A continuation that is entered again restores variables, but not objects. So an object that is
//! written must not be live across a call that may return twice.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Local, Optimizer, Pass};
use crate::log::Event;
use crate::support::census::{Census, Reentry};
use crate::support::edit::{add_block, atoms};
use crate::support::{memory, ssa};

pub const PASS: Pass = Pass {
    name: "unbox",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

/// The most fields that are kept in variables at once. More would not fit the registers, and would
/// take time quadratic in their number.
const MAX_FIELDS: usize = 64;

fn run(optimizer: &mut Optimizer) {
    let reentry = Census::new(optimizer.program).reentry();
    optimizer.each_function(|function, local| {
        let cfg = Cfg::new(function);
        let objects = local_objects(function, &cfg, &reentry);
        if !objects.is_empty() {
            let mut unboxer = Unboxer { function, objects, fields: FxHashMap::default() };
            cfg.order.iter().for_each(|&label| unboxer.block(label, local));
            ssa::restore(function);
        }
    });
}

/// The objects that `function` makes, and uses only as the first operand of loads and stores.
fn local_objects(function: &Function, cfg: &Cfg, reentry: &Reentry) -> EntitySet<Var> {
    let mut loads = SecondaryMap::<Var, Vec<Primitive>>::new();
    let (mut objects, mut written) = (EntitySet::new(), EntitySet::new());
    for block in cfg.order.iter().map(|&label| &function.blocks[label]) {
        for instr in &block.body {
            let mut is_access = false;
            if let Instr::Let { result, op, args, .. } = instr {
                loads[*result] = memory::fields(*op, args).map(|(load, _)| load).collect();
                objects.extend((!loads[*result].is_empty()).then_some(*result));
                let stored = op.signature().load;
                if let Some(object) = args.first().and_then(|arg| arg.var()) {
                    is_access = loads[object].contains(&stored.unwrap_or(*op));
                    written.extend(stored.map(|_| object));
                }
            }
            instr.for_each_operand(|atom| {
                if let Some(var) = atom.var().filter(|_| !std::mem::take(&mut is_access)) {
                    objects.remove(var);
                }
            });
        }
        block.exit.for_each_operand(|atom| _ = atom.var().map(|var| objects.remove(var)));
    }

    drop_crowded(function, cfg, &mut objects, |object| loads[object].len());

    if objects.iter().any(|object| written.contains(object)) {
        let liveness = Liveness::among(function, cfg, |var| objects.contains(var));
        let repeatable = function.calls().filter(|(_, call)| reentry.may_return_again(call));
        for next in repeatable.filter_map(|(_, call)| call.returns_to) {
            liveness
                .live_in(next)
                .iter()
                .filter(|&&var| written.contains(var))
                .for_each(|&var| _ = objects.remove(var));
        }
    }
    objects
}

/// Drops the `objects` that are made while too many fields of the others are still to be used.
fn drop_crowded(
    function: &Function,
    cfg: &Cfg,
    objects: &mut EntitySet<Var>,
    fields: impl Fn(Var) -> usize,
) {
    let instrs = || cfg.order.iter().flat_map(|&label| &function.blocks[label].body).enumerate();
    let mut last_use = SecondaryMap::<Var, usize>::new();
    for (position, instr) in instrs().filter(|_| !objects.is_empty()) {
        instr.for_each_operand(|atom| {
            atom.var().into_iter().for_each(|var| last_use[var] = position)
        });
    }
    let mut in_use = Vec::new();
    for (position, instr) in instrs() {
        if let Instr::Let { result, .. } = *instr
            && objects.contains(result)
        {
            in_use.retain(|&object| last_use[object] > position);
            in_use.push(result);
            if in_use.iter().map(|&object| fields(object)).sum::<usize>() > MAX_FIELDS {
                objects.remove(result);
                in_use.pop();
            }
        }
    }
}

struct Unboxer<'a> {
    function: &'a mut Function,
    objects: EntitySet<Var>,
    /// The variable for each load from each object.
    fields: FxHashMap<(Var, Primitive), Var>,
}

impl Unboxer<'_> {
    /// Turns each making, load and store of an object into a jump that binds its variables again.
    fn block(&mut self, mut label: Label, local: &mut Local) {
        let block = &mut self.function.blocks[label];
        let (body, exit) = (
            std::mem::take(&mut block.body),
            std::mem::replace(&mut block.exit, Exit::Unreachable),
        );
        for instr in body {
            let Some((vars, values)) = self.assignments(&instr, local) else {
                self.function.blocks[label].body.push(instr);
                continue;
            };
            let next = add_block(self.function, vars, Exit::Unreachable);
            self.function.blocks[label].exit = Exit::Jump(next, values);
            label = next;
        }
        self.function.blocks[label].exit = exit;
    }

    /// The variables that `instr` sets once its object is gone, and their values.
    fn assignments(&mut self, instr: &Instr, local: &mut Local) -> Option<(Vec<Var>, Atoms)> {
        let Instr::Let { result, op, args, site } = instr else { return None };
        if self.objects.contains(*result) {
            local.note(*site, Event::Unboxed);
            let source = self.function.vars[*result].source;
            let fields = memory::fields(*op, args).map(|(load, value)| {
                let var =
                    self.function.vars.push(VarInfo { source, ..VarInfo::temporary(Types::ANY) });
                self.fields.insert((*result, load), var);
                (var, if value == Const::Unassigned.into() { Atom::UNSPECIFIED } else { value })
            });
            return Some(fields.unzip());
        }
        let object = args.first()?.var().filter(|&var| self.objects.contains(var))?;
        Some(match op.signature().load {
            Some(load) => {
                (vec![self.fields[&(object, load)], *result], [args[1], Atom::UNSPECIFIED].into())
            }
            None => (vec![*result], atoms(&[self.fields[&(object, *op)]])),
        })
    }
}
