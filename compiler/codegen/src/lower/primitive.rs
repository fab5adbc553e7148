//! The primitives that give a value, but for those that build an object of a known size.

use cranelift_codegen::ir::types::{F64, I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use schemec_abi::WORD;
use schemec_abi::object::{CAR, CDR, FIXNUM_LENGTH_SHIFT, PAYLOAD};
use schemec_abi::value::{TAG_BITS, immediate, tag};
use schemec_ir::primitives::{Effects, RuntimeFunction};
use schemec_ir::{Atom, Const, Primitive, SiteId, Types};

use super::allocation::closure_prefix;
use super::block::Lowerer;
use crate::emit::{Destination, Operand};
use crate::unit::{Anchor, Stub};

/// How far a character's code point lies above where a fixnum's value does.
const CHAR_SHIFT: i64 = (immediate::PAYLOAD_SHIFT - TAG_BITS) as i64;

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

    /// `None` for one that only stores.
    fn evaluate(&mut self, op: Primitive, operands: &[Operand], site: SiteId) -> Option<Value> {
        use Primitive::*;
        let out = &mut *self.out;
        Some(match (op, operands) {
            (Runtime(function), _) => self.call_primitive(function, operands, Some(site)),
            (Car | Cdr | BoxRef | RecordRef(_) | ValuesRef(_) | Captured(..) | VectorRef, _)
            | (GlobalRef(_) | RealPart | ImaginaryPart, _) => {
                let (base, offset) = self.slot(op, operands);
                self.out.load(I64, base, offset)
            }
            (
                SetCar | SetCdr | BoxSet | RecordSet(_) | VectorSet | GlobalSet(_),
                [rest @ .., x],
            ) => {
                let slot = self.slot(op, operands);
                self.out.store_with_barrier(rest.first().copied(), slot, *x);
                return None;
            }
            (VectorLength | StringLength | BytevectorLength, &[object]) => {
                let tag = if op == VectorLength { tag::VECTOR } else { tag::OBJECT };
                let object = out.value(object);
                let header = out.load(I64, object, -(tag as i32));
                out.ins().ushr_imm_u(header, i64::from(FIXNUM_LENGTH_SHIFT))
            }
            (StringRef | BytevectorRef, &[object, index]) => {
                let ty = if op == StringRef { I32 } else { I8 };
                let (base, offset) = self.element(object, tag::OBJECT, index, ty);
                let element = self.out.load(ty, base, offset);
                let element = self.out.ins().uextend(I64, element);
                if op == StringRef {
                    self.tag_char(element, immediate::PAYLOAD_SHIFT.into())
                } else {
                    self.out.tag_fixnum(element)
                }
            }
            (StringSet | BytevectorSet, &[object, index, x]) => {
                let (ty, shift) =
                    if op == StringSet { (I32, immediate::PAYLOAD_SHIFT) } else { (I8, TAG_BITS) };
                let element = match x.bits() {
                    Some(bits) => out.bits(bits as u64 >> shift),
                    None => {
                        let x = out.value(x);
                        out.ins().ushr_imm_u(x, i64::from(shift))
                    }
                };
                let element = out.ins().ireduce(ty, element);
                let (base, offset) = self.element(object, tag::OBJECT, index, ty);
                self.out.store(element, base, offset);
                return None;
            }
            (CharToFixnum, &[c]) => {
                let c = out.value(c);
                let payload = out.ins().iadd_imm_s(c, -(immediate::CHAR as i64));
                out.ins().ushr_imm_u(payload, CHAR_SHIFT)
            }
            (FixnumToChar, &[n]) => {
                let n = out.value(n);
                self.tag_char(n, CHAR_SHIFT)
            }
            (MakeVector, &[length, fill]) => {
                let args = [out.value(length), out.value(fill)];
                out.call(Destination::Known(Stub::MakeVector.into()), &args, &[I64], Some(site))[0]
            }
            (Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo, &[a, b]) => {
                let arithmetic = self.generic(op, [a, b]);
                self.out.generic_arithmetic(arithmetic)
            }
            (
                FxAdd | FxSubtract | FxMultiply | FxQuotient | FxRemainder | FxModulo | FxAnd
                | FxOr | FxXor | FxShiftLeft | FxShiftRight,
                &[a, b],
            ) => out.fixnum_operation(op, a, b),
            (FlAdd | FlSubtract | FlMultiply | FlDivide, &[a, b]) => {
                let (a, b) = (out.value_as(a, F64), out.value_as(b, F64));
                out.double_operation(op, a, b)
            }
            (FlAbs | FlSqrt | FlFloor | FlCeiling | FlTruncate | FlRound, &[x]) => {
                let x = out.value_as(x, F64);
                out.double_function(op, x)
            }
            (FixnumToFlonum, &[n]) => out.fixnum_to_double(n),
            (FlonumToFixnum, &[x]) => {
                let x = out.value_as(x, F64);
                let integer = out.ins().fcvt_to_sint_sat(I64, x);
                out.tag_fixnum(integer)
            }
            (TagFloat, &[x]) => {
                let x = out.value_as(x, F64);
                out.tag_double(x)
            }
            (UntagFloat, &[x]) => out.untag_flonum(x),
            _ => unreachable!("{op:?} gives no value for {} operands", operands.len()),
        })
    }

    /// The address of the word that `op` loads or stores, as a base and an offset.
    pub fn slot(&mut self, op: Primitive, operands: &[Operand]) -> (Value, i32) {
        use Primitive::*;
        let (tag, offset) = match op {
            GlobalRef(global) | GlobalSet(global) => {
                return (self.out.word(self.out.plan.constants.global(global)), 0);
            }
            VectorRef | VectorSet => {
                return self.element(operands[0], tag::VECTOR, operands[1], I64);
            }
            Car | SetCar => (tag::PAIR, CAR),
            Cdr | SetCdr => (tag::PAIR, CDR),
            BoxRef | BoxSet | RealPart => (tag::OBJECT, PAYLOAD),
            ImaginaryPart => (tag::OBJECT, PAYLOAD + WORD),
            RecordRef(index) | RecordSet(index) | ValuesRef(index) => {
                (tag::OBJECT, PAYLOAD + index * WORD)
            }
            Captured(procedure, index) => {
                (tag::PROCEDURE, (closure_prefix(self.out.plan.program, procedure) + index) * WORD)
            }
            _ => unreachable!("{op:?} has no slot"),
        };
        (self.out.value(operands[0]), offset as i32 - tag as i32)
    }

    fn element(&mut self, object: Operand, tag: u64, index: Operand, ty: Type) -> (Value, i32) {
        let (object, first) = (self.out.value(object), PAYLOAD as i32 - tag as i32);
        let shift = i64::from(TAG_BITS - ty.bytes().ilog2());
        let known = index.bits().and_then(|bits| i32::try_from(bits >> shift).ok());
        if let Some(offset) = known.and_then(|offset| offset.checked_add(first)) {
            return (object, offset);
        }
        let index = self.out.value(index);
        let offset = if shift == 0 { index } else { self.out.ins().ushr_imm_u(index, shift) };
        (self.out.ins().iadd(object, offset), first)
    }

    fn tag_char(&mut self, code: Value, shift: i64) -> Value {
        let payload = self.out.ins().ishl_imm_u(code, shift);
        self.out.ins().bor_imm_u(payload, immediate::CHAR as i64)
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
