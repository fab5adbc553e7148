//! Returns multiple values in registers, and passes them so in jumps, wherever their number is always the
//! same.
//!
//! ```text
//! v = values q, r                    return q, r
//! return v                     =>
//!                                    b1(q, r):
//! b1(v):                               v = values q, r        ; dead, once simplified
//!   q = values-ref[0] v                ...
//! ```
//!
//! It is sound because an object of multiple values never changes and has no identity that a program may
//! rely on, so it can be made again from its parts. All the functions that tail calls join change
//! together, and only if every call of them is direct.

use cranelift_entity::PrimaryMap;
use schemec_abi::call::RESULT_REGISTERS;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::census::Census;
use crate::support::copies::{Copies, Place};
use crate::support::edit::{atoms, bind, no_site};

pub const PASS: Pass = Pass {
    name: "results",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

fn run(optimizer: &mut Optimizer) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let mut made = Vec::new();
    for &id in &census.functions {
        for instr in program.functions[id].live_instrs() {
            if let Instr::Let { result, op: Primitive::Values, args, .. } = instr
                && (2..=RESULT_REGISTERS).contains(&args.len())
            {
                made.push((Place::Var(id, *result), args.len()));
            }
        }
    }
    if made.is_empty() {
        return;
    }

    let copies = Copies::new(program, &census);
    let counts = copies.kinds(made);
    let returned = |id| counts.get(Place::Result(copies.classes.closed(id)?, 0));
    optimizer.each_function(|function, local| {
        let cfg = Cfg::new(function);
        let count_of = |var| counts.get(Place::Var(local.id, var));
        let passed: Vec<Vec<_>> = function
            .blocks
            .values()
            .map(|it| it.params.iter().map(|&var| count_of(var)).collect())
            .collect();
        if let Some(count) = returned(local.id) {
            function.results = smallvec::smallvec![Representation::Tagged; count];
        }
        for &label in &cfg.order {
            let received =
                match cfg.predecessors(label).first().map(|&from| &function.blocks[from].exit) {
                    Some(Exit::Call(call)) => vec![call.direct().and_then(returned)],
                    Some(_) => passed[label.as_u32() as usize].clone(),
                    None => Vec::new(),
                };
            let Function { blocks, vars, .. } = function;
            let Block { params, body, exit, .. } = &mut blocks[label];
            gather(vars, params, body, &received);
            match exit {
                Exit::Jump(target, args) => {
                    spread(vars, body, args, &passed[target.as_u32() as usize])
                }
                Exit::Return(results) => spread(vars, body, results, &[returned(local.id)]),
                _ => {}
            }
        }
    });
}

type Vars = PrimaryMap<Var, VarInfo>;

/// Replaces each parameter that has a count by that many, and makes it again from them.
fn gather(vars: &mut Vars, params: &mut Vec<Var>, body: &mut Vec<Instr>, counts: &[Option<usize>]) {
    for (index, count) in counts.iter().enumerate().rev() {
        if let Some(count) = *count {
            let parts: Vec<_> =
                (0..count).map(|_| vars.push(VarInfo::temporary(Types::ANY))).collect();
            let (result, args) = (params[index], atoms(&parts));
            body.insert(0, Instr::Let { result, op: Primitive::Values, args, site: no_site() });
            params.splice(index..=index, parts);
        }
    }
}

/// Replaces each argument that has a count by its parts, whose loads it adds to `body`.
fn spread(vars: &mut Vars, body: &mut Vec<Instr>, args: &mut Atoms, counts: &[Option<usize>]) {
    for (index, count) in counts.iter().enumerate().rev() {
        if let Some(count) = *count {
            let values = [args.remove(index)];
            let part =
                |index| bind(vars, body, Primitive::ValuesRef(index), &values, no_site()).into();
            args.insert_many(index, (0..count).map(part).collect::<Atoms>());
        }
    }
}
