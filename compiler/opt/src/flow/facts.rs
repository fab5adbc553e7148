//! Writes what the flow analysis found into the IR: the types of variables, their constants, and
//! which code is never reached. The `types` pass then removes the checks that these settle.
//!
//! ```text
//! b0(p, k):                             b0(p: record, k: fixnum):
//!   check record? p, #<type point>  =>    check is[record] p
//!   x = record-ref[0] p                   x: flonum = record-ref[0] p
//!   y = * x, k                            y: flonum = * x, 2
//! ```
//!
//! It is sound because the facts hold of every run. What it writes stays true under later passes, which
//! may take calls away from a function but never pass it a value that it could not get before. It asks
//! about every block, and so must be the first to borrow the facts.

use schemec_flow::VarFacts;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Facts, Informed, Local, Optimizer, Pass};
use crate::support::edit::no_site;

pub const PASS: Pass<Informed> = Pass {
    name: "facts",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    optimizer.each_function(|function, local| annotate(function, local, facts));
}

fn annotate(function: &mut Function, local: &Local, facts: &Facts) {
    let of = |var| facts.var(local.id, var);
    let constants = |atom: &mut Atom| {
        if let Some(constant) = atom.var().and_then(|var| of(var).constant) {
            *atom = constant.into();
        }
    };
    for label in Cfg::reverse_postorder(function) {
        let block = &mut function.blocks[label];
        if !facts.is_reached(local.id, label) {
            (block.body, block.exit) = (Vec::new(), Exit::Unreachable);
            continue;
        }
        for var in block.bound() {
            function.vars[var].types &= of(var).types;
            function.vars[var].hint = of(var).hint;
        }

        let mut body = Vec::with_capacity(block.body.len());
        body.extend(block.params.iter().filter_map(|&var| audit(var, of(var), local)));
        let mut checks = (0..).map(|index| (label, index));
        for mut instr in std::mem::take(&mut block.body) {
            let mut shape_audit = None;
            if !instr.is_audit() {
                instr.for_each_operand_mut(constants);
                if let Instr::Check(Check { test, site, .. }) = &mut instr {
                    let is_proved =
                        checks.next().is_some_and(|it| facts.is_shape_proved(local.id, it));
                    shape_audit =
                        drop_shape(test, of, is_proved).and_then(|test| local.audit(test, *site));
                }
            }
            // The result of a store is not worth auditing, and goes when the store does.
            let is_store = matches!(instr, Instr::Let { op, .. } if !op.is_removable());
            let results = if is_store { Default::default() } else { instr.results() };
            body.push(instr);
            body.extend(shape_audit);
            body.extend(results.into_iter().filter_map(|var| audit(var, of(var), local)));
        }
        block.body = body;

        block.exit.for_each_operand_mut(constants);
        if let Exit::Branch { test, .. } = &mut block.exit {
            drop_shape(test, of, false);
        }
    }
}

/// In a checking build, the audit that `var` holds the constant that the facts give it.
fn audit(var: Var, facts: &VarFacts, local: &Local) -> Option<Instr> {
    local.audit(Test::new(Primitive::Eqv, &[var.into(), facts.constant?.into()]), no_site())
}

/// Makes `test` ask only for a type, if all values of that type that reach it have the shape that
/// it asks for, and gives the test as it was.
fn drop_shape<'a>(
    test: &mut Test,
    of: impl Fn(Var) -> &'a VarFacts,
    is_proved: bool,
) -> Option<Test> {
    let facts = of(test.args.first()?.var()?);
    let family = RecordFamily::tested_by(test.op, test.args.get(1).and_then(|it| it.constant()));
    let types = match (test.op, family) {
        (_, Some(family)) if is_proved || facts.record_type.is_some_and(|id| family.has(id)) => {
            Types::RECORD
        }
        (Primitive::HasValues(count), _) if is_proved || facts.value_count == Some(count) => {
            Types::VALUES
        }
        _ => return None,
    };
    Some(std::mem::replace(test, Test::is(types, test.args[0])))
}
