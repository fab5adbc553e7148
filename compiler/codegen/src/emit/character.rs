//! Characters, which are immediates with a code point as their payload.

use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::value::{TAG_BITS, immediate};

use super::{Emitter, Operand};

/// How far a character's code point lies above where a fixnum's value does.
const ABOVE_FIXNUM: u32 = immediate::PAYLOAD_SHIFT - TAG_BITS;

impl Emitter<'_> {
    pub fn tag_char(&mut self, code_point: Value) -> Value {
        self.shift_into_char(code_point, immediate::PAYLOAD_SHIFT)
    }

    pub fn fixnum_to_char(&mut self, fixnum: Operand) -> Value {
        let fixnum = self.value(fixnum);
        self.shift_into_char(fixnum, ABOVE_FIXNUM)
    }

    pub fn char_to_fixnum(&mut self, character: Operand) -> Value {
        let character = self.value(character);
        let payload = self.ins().iadd_imm_s(character, -(immediate::CHAR as i64));
        self.ins().ushr_imm_u(payload, i64::from(ABOVE_FIXNUM))
    }

    fn shift_into_char(&mut self, value: Value, shift: u32) -> Value {
        let payload = self.ins().ishl_imm_u(value, i64::from(shift));
        self.ins().bor_imm_u(payload, immediate::CHAR as i64)
    }
}
