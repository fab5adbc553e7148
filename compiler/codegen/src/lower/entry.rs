//! What a generic call lands on: it picks a clause by the count, and gathers the arguments.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::WORD;
use schemec_abi::call::{INTEGER_REGISTERS, REGISTER_ARGUMENTS};
use schemec_abi::value::immediate;
use schemec_ir::{Clause, Const, Entry, ProcedureId, Types};
use schemec_syntax::symbol::Symbol;

use super::block::lower_body;
use crate::emit::{Convention, Destination, Emitter, Values};
use crate::plan::ARITY_PASS;
use crate::unit::{Anchor, Stub, Unit};

/// What a generic call passes. The registers beyond its count hold nothing.
struct GenericArguments<'a> {
    closure: Value,
    registers: &'a [Value],
    count: Value,
}

pub fn lower(out: &mut Emitter, id: ProcedureId) {
    let plan = out.plan;
    let procedure = &plan.program.procedures[id];
    let types = [&[I64; INTEGER_REGISTERS][..], &[F64]].concat();
    let params = out.begin(Convention::Scheme, &types, &[I64]);
    let &[closure, ref registers @ .., count_word] = &params[..] else { unreachable!() };
    super::count(out, || plan.program.entry_cost(id));
    let count = out.reinterpret(I64, count_word);
    let received = GenericArguments { closure, registers, count: out.ins().ireduce(I32, count) };

    for (index, clause) in procedure.clauses.iter().enumerate() {
        let accepts_any =
            procedure.entry == Entry::Unchecked || (clause.rest && clause.required == 0);
        let next = (!accepts_any).then(|| {
            let next = out.block(index + 1 == procedure.clauses.len());
            let cc = if clause.rest { IntCC::UnsignedGreaterThanOrEqual } else { IntCC::Equal };
            let accepts = out.compare(cc, received.count, clause.required as u64);
            out.require(accepts, next);
            next
        });
        let args = arguments(out, clause, &received);
        if plan.merged_function(id).is_some() {
            lower_body(out, &plan.program.functions[clause.function], &args);
        } else {
            let args = out.pass(&args);
            out.tail_call(Destination::Known(Anchor::Code(Unit::Function(clause.function))), &args);
        }
        let Some(next) = next else { return };
        out.switch_to(next);
    }
    if procedure.entry == Entry::Audited {
        let pass = out.constant(Const::Symbol(Symbol::new(ARITY_PASS)));
        let pass = out.value(pass);
        return out.tail_call(Destination::Known(Stub::CompilerWasWrong.into()), &[pass]);
    }
    out.tail_call(Destination::Known(Stub::WrongCount.into()), &[closure, count_word]);
}

/// Gathers an argument for each parameter of the function of `clause`.
fn arguments(out: &mut Emitter, clause: &Clause, received: &GenericArguments) -> Values {
    let takes_closure = out.plan.program.functions[clause.function].takes_closure;
    let mut args: Values = takes_closure.then_some(received.closure).into_iter().collect();
    args.extend(received.registers.iter().copied().take(clause.required));
    if clause.required > REGISTER_ARGUMENTS {
        let (buffer, beyond) = (out.argument_buffer(), REGISTER_ARGUMENTS..clause.required);
        args.extend(beyond.map(|index| out.load(I64, buffer, (index * WORD) as i32)));
    }
    if !clause.rest {
        return args;
    }
    let held: Vec<_> = args.iter().map(|&arg| out.hold(arg, Types::ANY)).collect();
    let more = out.block(false);
    let has_no_more = out.equals(received.count, clause.required as u64);
    out.require(has_no_more, more);
    let empty = out.bits(immediate::NULL);
    let rest = out.rejoin(empty, out.edge_at(more), |out| {
        let count = out.ins().uextend(I64, received.count);
        let stub = Stub::RestList { required: clause.required };
        let args = [&[count], received.registers].concat();
        out.call(Destination::Known(stub.into()), &args, &[I64], None)[0]
    });
    held.into_iter().map(|var| out.release(var)).chain([rest]).collect()
}
