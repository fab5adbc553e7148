//! From the IR to Cranelift's, one unit at a time.

mod allocation;
mod block;
mod call;
mod edge;
mod entry;
mod field;
mod primitive;
mod stubs;
mod survey;
mod test;
mod value;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, Type};
use cranelift_frontend::FunctionBuilderContext;
use schemec_abi::WORD;
use schemec_ir::Function;
use schemec_ir::counting::Counter;
use schemec_ir::operations::Cost;

use crate::emit::{Emitter, UnitNotes, machine_type};
use crate::plan::ObjectPlan;
use crate::unit::{Section, Unit};

pub fn unit(
    plan: &ObjectPlan,
    unit: Unit,
    output: &mut ir::Function,
    context: &mut FunctionBuilderContext,
) -> UnitNotes {
    let mut out = Emitter::new(plan, output, context);
    match unit {
        Unit::Function(id) => {
            let function = &plan.program.functions[id];
            let params = out.begin_function(&param_types(function), &result_types(function));
            block::lower_body(&mut out, function, &params);
        }
        Unit::Entry(procedure) => entry::lower(&mut out, procedure),
        Unit::Stub(stub) => stubs::lower(&mut out, stub),
    }
    out.finish()
}

fn param_types(function: &Function) -> Vec<Type> {
    function.params().iter().map(|&var| machine_type(function.vars[var].representation)).collect()
}

fn result_types(function: &Function) -> Vec<Type> {
    function.results.iter().copied().map(machine_type).collect()
}

/// In a counting build, adds one to the counter of each cost.
fn count<C: IntoIterator<Item = Cost>>(out: &mut Emitter, costs: impl FnOnce() -> C) {
    if out.plan.options.counting {
        costs().into_iter().for_each(|cost| add_to_counter(out, Counter::Paid(cost), 1));
    }
}

fn add_to_counter(out: &mut Emitter, counter: Counter, step: i64) {
    let index = out.plan.counters.binary_search(&counter).expect("a counting build lists it");
    let address = out.word(Section::Counters.at(index * WORD));
    let before = out.load(I64, address, 0);
    let after = out.ins().iadd_imm_s(before, step);
    out.store(after, address, 0);
}
