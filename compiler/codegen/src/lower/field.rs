//! The addresses of fields and elements, and typed loads and stores.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use schemec_abi::WORD;
use schemec_abi::object::PAYLOAD;
use schemec_abi::value::{TAG_BITS, immediate, tag};
use schemec_ir::representation::Element;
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
            Self::OfVector => return indexed(out, operands[0], tag::VECTOR, operands[1], I64),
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

pub fn load_element(out: &mut Emitter, element: Element, [object, index]: [Operand; 2]) -> Value {
    let ty = stored_type(element);
    let (base, offset) = indexed(out, object, tag::OBJECT, index, ty);
    let stored = out.load(ty, base, offset);
    let payload = out.ins().uextend(I64, stored);
    match element {
        Element::U8 => out.tag_fixnum(payload),
        Element::CodePoint => out.tag_char(payload),
    }
}

pub fn store_element(out: &mut Emitter, element: Element, [object, index, value]: [Operand; 3]) {
    let shift = match element {
        Element::U8 => TAG_BITS,
        Element::CodePoint => immediate::PAYLOAD_SHIFT,
    };
    let payload = match value.bits() {
        Some(bits) => out.bits(bits as u64 >> shift),
        None => {
            let value = out.value(value);
            out.ins().ushr_imm_u(value, i64::from(shift))
        }
    };
    let ty = stored_type(element);
    let stored = out.ins().ireduce(ty, payload);
    let (base, offset) = indexed(out, object, tag::OBJECT, index, ty);
    out.store(stored, base, offset);
}

fn stored_type(element: Element) -> Type {
    Type::int_with_byte_size(element.bytes() as u16).expect("an element is an integer")
}

/// The address of an element of type `ty`, as a base and an offset.
fn indexed(out: &mut Emitter, object: Operand, tag: u64, index: Operand, ty: Type) -> (Value, i32) {
    let (object, first) = (out.value(object), PAYLOAD as i32 - tag as i32);
    let shift = i64::from(TAG_BITS - ty.bytes().ilog2());
    let known = index.bits().and_then(|bits| i32::try_from(bits >> shift).ok());
    if let Some(offset) = known.and_then(|offset| offset.checked_add(first)) {
        return (object, offset);
    }
    let index = out.value(index);
    let offset = if shift == 0 { index } else { out.ins().ushr_imm_u(index, shift) };
    (out.ins().iadd(object, offset), first)
}
