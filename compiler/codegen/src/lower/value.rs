//! The primitives that give a value, but for those that build an object of a known size.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use schemec_ir::primitives::{Effects, RuntimeFunction};
use schemec_ir::{Atom, Const, Primitive, SiteId, Types};

use super::block::Lowerer;
use super::field::{load_element, store_element};
use super::primitive::{Layout, Lowering};
use crate::emit::{Destination, Operand};
use crate::unit::{Anchor, Stub};

/// The machine types of the operands of a function of the runtime.
pub fn c_params(function: &RuntimeFunction) -> impl Iterator<Item = Type> {
    function.0.param_representations.iter().copied().map(super::machine_type)
}

pub fn c_result(function: &RuntimeFunction) -> Type {
    super::machine_type(function.0.result_representation)
}

impl Lowerer<'_, '_> {
    pub fn primitive(&mut self, op: Primitive, args: &[Atom], site: SiteId) -> Operand {
        let operands = self.consume(args);
        match self.evaluate(op, &operands, site) {
            Some(value) => {
                let types: Vec<_> = operands.iter().map(|operand| operand.types).collect();
                Operand::new(value, op.result_types(&types))
            }
            None => self.out.constant(Const::Unspecified),
        }
    }

    /// Returns the result, unless `op` only stores.
    fn evaluate(&mut self, op: Primitive, operands: &[Operand], site: SiteId) -> Option<Value> {
        let out = &mut *self.out;
        let element = || op.rules().element.expect("the row of a typed access gives its element");
        Some(match (Lowering::of(op), operands) {
            (Lowering::Unary(emit), &[x]) => emit(out, x),
            (Lowering::Binary(emit), &[a, b]) => emit(out, a, b),
            (Lowering::OnWords(emit), &[a, b]) => {
                let (a, b) = (out.value(a), out.value(b));
                emit(out, a, b)
            }
            (Lowering::OnDouble(emit), &[x]) => {
                let x = out.value_as(x, F64);
                emit(out, x)
            }
            (Lowering::OnDoubles(emit), &[a, b]) => {
                let (a, b) = (out.value_as(a, F64), out.value_as(b, F64));
                emit(out, a, b)
            }
            (Lowering::Build(Layout::FilledVector), &[length, fill]) => {
                let args = [out.value(length), out.value(fill)];
                out.call(Destination::Known(Stub::MakeVector.into()), &args, &[I64], Some(site))[0]
            }
            (Lowering::Load(field), _) => field.load(out, operands),
            (Lowering::Store(field), &[ref target @ .., value]) => {
                let address = field.address(out, target);
                out.store_with_barrier(target.first().copied(), address, value);
                return None;
            }
            (Lowering::LoadElement, &[object, index]) => {
                load_element(out, element(), [object, index])
            }
            (Lowering::StoreElement, &[object, index, value]) => {
                store_element(out, element(), [object, index, value]);
                return None;
            }
            (Lowering::Length(tag, shift), &[object]) => {
                let object = out.value(object);
                let header = out.load(I64, object, -(tag as i32));
                out.ins().ushr_imm_u(header, i64::from(shift))
            }
            (Lowering::Generic(operation), &[a, b]) => {
                let arithmetic = self.generic(op, operation, [a, b]);
                self.out.generic_arithmetic(arithmetic)
            }
            (Lowering::Runtime(function), _) => self.call_primitive(function, operands, Some(site)),
            _ => unreachable!("{op:?} gives no value for {} operands", operands.len()),
        })
    }

    pub fn call_primitive(
        &mut self,
        function: &'static RuntimeFunction,
        operands: &[Operand],
        site: Option<SiteId>,
    ) -> Value {
        let args = self.values(operands, c_params(function));
        let results = [c_result(function)];
        // One that ends the program may report on the heap.
        let needs_state = function.0.effects.intersects(Effects::ALLOCATES | Effects::WALKS_STACK)
            || function.0.result == Some(Types::NONE);
        if needs_state {
            let stub = Destination::Known(Stub::Runtime(function).into());
            self.out.call(stub, &args, &results, site)[0]
        } else {
            self.out.call_c(Anchor::Primitive(function), &args, &results)[0]
        }
    }
}
