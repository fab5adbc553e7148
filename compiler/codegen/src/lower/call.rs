//! Calls of Scheme code.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::WORD;
use schemec_abi::call::{REGISTER_ARGUMENTS, count_word, entry};
use schemec_abi::object::PAYLOAD;
use schemec_abi::value::tag;
use schemec_ir::{Atom, Call, Callee, SiteId, Types};
use schemec_syntax::symbol::Symbol;

use super::block::Lowerer;
use super::{param_types, result_types};
use crate::emit::{Destination, Emitter, Operand, Values};
use crate::plan::NOT_A_LIST;
use crate::unit::{Anchor, Unit};

/// The count word, in the register that it travels in.
pub fn count_argument(out: &mut Emitter, count: usize, place: u32) -> Value {
    out.ins().f64const(f64::from_bits(count_word(count as u32, place)))
}

impl Lowerer<'_, '_> {
    pub fn call(&mut self, call: &Call) {
        self.out.set_site(call.site);
        let plan = self.out.plan;
        let operands = self.consume(&call.args);
        self.out.evict_all();
        let tagged = std::iter::repeat(I64);
        let mut results = vec![I64];
        let (destination, args) = match call.callee {
            Callee::Direct(id) => {
                let callee = &plan.program.functions[id];
                results = result_types(callee);
                let args = self.values(&operands, param_types(callee));
                (Destination::Known(Anchor::Code(Unit::Function(id))), self.out.pass(&args))
            }
            Callee::Indirect { passes_count } => {
                let args = self.values(&operands, tagged);
                let mut args = self.out.pass(&args);
                if passes_count {
                    let place = plan.places.of_count_word(call.site);
                    args.push(count_argument(self.out, operands.len() - 1, place));
                }
                (self.code_of(args[0]), args)
            }
            Callee::Apply => {
                let args = self.values(&operands, tagged);
                let args = self.spread(&args, call.site);
                (self.code_of(args[0]), args)
            }
            Callee::Capture => (
                Destination::Known(Anchor::Runtime(entry::CAPTURE)),
                self.values(&operands, tagged),
            ),
        };
        match call.returns_to {
            None => self.out.tail_call(destination, &args),
            Some(continuation) => {
                let place = plan.program.sites.waiting_at(call.site);
                let results = self.out.call(destination, &args, &results, place);
                self.continue_at(continuation, &results);
            }
        }
    }

    fn code_of(&mut self, closure: Value) -> Destination {
        Destination::Computed(self.out.load(I64, closure, PAYLOAD as i32 - tag::PROCEDURE as i32))
    }

    /// The registers for a generic call with `args`, of which the last is a list of more.
    fn spread(&mut self, args: &[Value], site: SiteId) -> Values {
        let &[closure, ref fixed @ .., list] = args else { unreachable!("there is a list") };
        let out = &mut *self.out;
        let buffer = out.argument_buffer();
        (0..).step_by(WORD).zip(fixed).for_each(|(at, &arg)| out.store(arg, buffer, at));
        let (held_closure, held_list) = (out.hold(closure, Types::ANY), out.hold(list, Types::ANY));
        let first = out.bits(fixed.len() as u64);
        let count = out.call_c(Anchor::Runtime(entry::SPREAD), &[first, list], &[I64])[0];
        let improper = out.block(true);
        let is_proper = out.compare(IntCC::SignedGreaterThanOrEqual, count, 0);
        out.require(is_proper, improper);

        let (failure, proper) = (out.edge_at(improper), out.leave(&[]));
        out.resume(failure);
        let list = Operand::unknown(out.release(held_list));
        self.fail(Symbol::new(NOT_A_LIST), &[list], site);

        let out = &mut *self.out;
        out.resume(proper);
        out.forget(held_list);
        let buffer = out.argument_buffer();
        let mut args = Values::from_slice(&[out.release(held_closure)]);
        args.extend((0..REGISTER_ARGUMENTS).map(|i| out.load(I64, buffer, (i * WORD) as i32)));
        let place = count_word(0, out.plan.places.of_count_word(site));
        let word = out.ins().bor_imm_u(count, place as i64);
        args.push(out.reinterpret(F64, word));
        args
    }

    pub fn throw(&mut self, continuation: Atom, value: Atom) {
        let operands = self.consume(&[continuation, value]);
        let args = self.values(&operands, [I64, I64]);
        self.out.tail_call(Destination::Known(Anchor::Runtime(entry::THROW)), &args);
    }
}
