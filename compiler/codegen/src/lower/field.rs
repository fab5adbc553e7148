//! The addresses of fields and elements, and typed loads and stores.

use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};
use schemec_abi::WORD;
use schemec_abi::object::PAYLOAD;
use schemec_abi::value::{TAG_BITS, immediate, tag};
use schemec_ir::representation::{Element, Scalar};
use schemec_ir::{GlobalId, ProcedureId};

use super::allocation::closure_prefix;
use crate::emit::{Emitter, Operand};

/// A word that holds a value. Unless it is a global, it lies in the first operand.
#[derive(Clone, Copy)]
pub enum Field {
    /// The word at this offset, in bytes.
    OfPair(usize),
    /// The word with this index, after the header.
    OfObject(usize),
    /// The element whose index is the second operand.
    OfVector,
    /// The variable with this index, among those that a closure of the procedure captures.
    OfClosure(ProcedureId, usize),
    Global(GlobalId),
}

impl Field {
    /// Its address, as a base and an offset.
    pub fn address(self, out: &mut Emitter, operands: &[Operand]) -> (Value, i32) {
        let (tag, offset) = match self {
            Self::Global(global) => return (out.word(out.plan.constants.global(global)), 0),
            Self::OfVector => {
                return indexed(out, operands[0], tag::VECTOR, operands[1], WORD as u8);
            }
            Self::OfPair(offset) => (tag::PAIR, offset),
            Self::OfObject(index) => (tag::OBJECT, PAYLOAD + index * WORD),
            Self::OfClosure(procedure, index) => {
                (tag::PROCEDURE, (closure_prefix(out.plan.program, procedure) + index) * WORD)
            }
        };
        (out.value(operands[0]), offset as i32 - tag as i32)
    }

    pub fn load(self, out: &mut Emitter, operands: &[Operand]) -> Value {
        let (base, offset) = self.address(out, operands);
        out.load(I64, base, offset)
    }
}

/// An element of a bytevector may start at any byte.
const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

pub fn load_element(out: &mut Emitter, element: Element, [object, index]: [Operand; 2]) -> Value {
    let (base, offset) = indexed(out, object, tag::OBJECT, index, element.stride);
    let mut stored = out.ins().load(stored_type(element), UNALIGNED, base, offset);
    if element.is_big_endian {
        stored = out.ins().bswap(stored);
    }
    let is_word = usize::from(element.bytes) == WORD;
    let payload = match element.scalar {
        Scalar::Float => {
            let float = if element.is_big_endian {
                out.reinterpret(float_type(element), stored)
            } else {
                stored
            };
            return if is_word { float } else { out.ins().fpromote(F64, float) };
        }
        Scalar::Top => out.ins().sshr_imm_u(stored, i64::from(u64::BITS - Element::TOP_BITS)),
        _ if is_word => stored,
        Scalar::Signed => out.ins().sextend(I64, stored),
        Scalar::Unsigned | Scalar::CodePoint => out.ins().uextend(I64, stored),
    };
    if element.scalar == Scalar::CodePoint {
        out.tag_char(payload)
    } else {
        out.tag_fixnum(payload)
    }
}

pub fn store_element(out: &mut Emitter, element: Element, [object, index, value]: [Operand; 3]) {
    let (ty, is_word) = (stored_type(element), usize::from(element.bytes) == WORD);
    let mut stored = if element.scalar == Scalar::Float {
        let double = out.value_as(value, F64);
        let float = if is_word { double } else { out.ins().fdemote(F32, double) };
        if element.is_big_endian { out.reinterpret(ty, float) } else { float }
    } else {
        let is_char = element.scalar == Scalar::CodePoint;
        let shift = if is_char { immediate::PAYLOAD_SHIFT } else { TAG_BITS };
        let payload = match value.bits() {
            Some(bits) => out.bits((bits >> shift) as u64),
            None => {
                let value = out.value(value);
                out.ins().sshr_imm_u(value, i64::from(shift))
            }
        };
        if is_word { payload } else { out.ins().ireduce(ty, payload) }
    };
    if element.is_big_endian {
        stored = out.ins().bswap(stored);
    }
    let (base, offset) = indexed(out, object, tag::OBJECT, index, element.stride);
    out.ins().store(UNALIGNED, stored, base, offset);
}

/// A float whose bytes must be reversed passes through an integer register.
fn stored_type(element: Element) -> Type {
    if element.scalar == Scalar::Float && !element.is_big_endian {
        return float_type(element);
    }
    Type::int_with_byte_size(element.bytes.into()).expect("an element fits a register")
}

fn float_type(element: Element) -> Type {
    if u32::from(element.bytes) == F64.bytes() { F64 } else { F32 }
}

/// The address of an element, as a base and an offset, where indices lie `stride` bytes apart.
fn indexed(
    out: &mut Emitter,
    object: Operand,
    tag: u64,
    index: Operand,
    stride: u8,
) -> (Value, i32) {
    let (object, first) = (out.value(object), PAYLOAD as i32 - tag as i32);
    let shift = i64::from(TAG_BITS - stride.ilog2());
    let known = index.bits().and_then(|bits| i32::try_from(bits >> shift).ok());
    if let Some(offset) = known.and_then(|offset| offset.checked_add(first)) {
        return (object, offset);
    }
    let index = out.value(index);
    let offset = if shift == 0 { index } else { out.ins().ushr_imm_u(index, shift) };
    (out.ins().iadd(object, offset), first)
}
