//! Doubles: arithmetic, and the change to and from tagged flonums.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Type, Value};
use schemec_abi::object::PAYLOAD;
use schemec_abi::value::{FLONUM_BIAS, FLONUM_ROTATION, TAG_BITS, tag};
use schemec_ir::Types;

use super::{Arithmetic, Condition, Emitter, Fork, Operand, Source};
use crate::unit::Stub;

/// Doubles from this magnitude on are whole numbers.
const LEAST_WITHOUT_FRACTION: f64 = (1u64 << (f64::MANTISSA_DIGITS - 1)) as f64;

#[derive(Clone, Copy)]
pub enum Rounding {
    Down,
    Up,
    TowardZero,
    /// A tie goes to the even neighbour.
    ToNearest,
}

impl Emitter<'_> {
    /// Moves the bits of `value` to the other kind of register.
    pub fn reinterpret(&mut self, ty: Type, value: Value) -> Value {
        self.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    /// Makes a flonum of `double`. One that needs a box may cause a collection.
    pub fn tag_double(&mut self, double: Value) -> Value {
        let needs_box = self.block(true);
        let word = self.require_taggable(double, needs_box);
        self.rejoin(word, self.edge_at(needs_box), |this| {
            this.call_collecting(Stub::BoxFlonum, &[double], None);
            this.stub_result()
        })
    }

    /// Goes on with the word for `double`, if it needs no box.
    pub(super) fn require_taggable(&mut self, double: Value, otherwise: Block) -> Value {
        let bits = self.reinterpret(I64, double);
        let biased = self.subtract_bits(bits, FLONUM_BIAS.wrapping_neg());
        let word = self.ins().rotl_imm_u(biased, i64::from(FLONUM_ROTATION));
        let fits = self.has_tag(word, tag::FLONUM);
        self.require(fits, otherwise);
        word
    }

    /// The double in a flonum of either form.
    pub fn untag_flonum(&mut self, flonum: Operand) -> Value {
        if let Source::Flonum(_) = flonum.source {
            return self.value_as(flonum, F64);
        }
        let (boxed, done) = (self.block(true), self.block(false));
        let word = self.value(flonum);
        self.require_tag(Operand::new(word, Types::FLONUM), tag::FLONUM, boxed);
        let double = self.untag_unboxed(word);
        self.jump(done, &[double]);
        self.switch_to(boxed);
        let double = self.load(F64, word, PAYLOAD as i32 - tag::OBJECT as i32);
        self.jump(done, &[double]);
        self.switch_to(done);
        self.block_param(done, F64)
    }

    pub(super) fn untag_unboxed(&mut self, word: Value) -> Value {
        let biased = self.ins().rotr_imm_u(word, i64::from(FLONUM_ROTATION));
        let bits = self.subtract_bits(biased, FLONUM_BIAS);
        self.reinterpret(F64, bits)
    }

    pub fn fixnum_to_double(&mut self, fixnum: Operand) -> Value {
        if let Some(bits) = fixnum.bits() {
            return self.ins().f64const((bits >> TAG_BITS) as f64);
        }
        let integer = self.untag_fixnum(fixnum);
        self.ins().fcvt_from_sint(F64, integer)
    }

    pub(super) fn double_arithmetic(&mut self, op: Arithmetic, a: Value, b: Value) -> Value {
        match op {
            Arithmetic::Add => self.ins().fadd(a, b),
            Arithmetic::Subtract => self.ins().fsub(a, b),
            Arithmetic::Multiply => self.ins().fmul(a, b),
        }
    }

    pub fn round(&mut self, rounding: Rounding, x: Value) -> Value {
        match rounding {
            _ if !self.plan.target.isa.has_round() => self.round_by_addition(rounding, x),
            Rounding::Down => self.ins().floor(x),
            Rounding::Up => self.ins().ceil(x),
            Rounding::TowardZero => self.ins().trunc(x),
            Rounding::ToNearest => self.ins().nearest(x),
        }
    }

    /// Rounds without an instruction for it. Adding 2^52 to a smaller magnitude rounds that to the
    /// nearest integer, which is at most one step from the answer.
    fn round_by_addition(&mut self, rounding: Rounding, x: Value) -> Value {
        let (small, whole, done) = (self.block(false), self.block(true), self.block(false));
        let (magnitude, limit) = (self.ins().fabs(x), self.ins().f64const(LEAST_WITHOUT_FRACTION));
        let is_small = Condition::of_doubles(FloatCC::LessThan, magnitude, limit);
        self.branch(is_small, Fork::new(small, whole));
        self.switch_to(whole);
        self.jump(done, &[x]);

        self.switch_to(small);
        let sum = self.ins().fadd(magnitude, limit);
        let nearest = self.ins().fsub(sum, limit);
        let signed = self.ins().fcopysign(nearest, x);
        let rounded = match rounding {
            Rounding::Down => self.step_if_less(x, signed, signed, -1),
            Rounding::Up => self.step_if_less(signed, x, signed, 1),
            Rounding::TowardZero => self.step_if_less(magnitude, nearest, nearest, -1),
            Rounding::ToNearest => nearest,
        };
        let rounded = self.ins().fcopysign(rounded, x);
        self.jump(done, &[rounded]);
        self.switch_to(done);
        self.block_param(done, F64)
    }

    /// Adds `step` to `from` if `a < b`. It has no branch, since none could be predicted.
    fn step_if_less(&mut self, a: Value, b: Value, from: Value, step: i64) -> Value {
        let is_less = self.ins().fcmp(FloatCC::LessThan, a, b);
        let (step, zero) = (self.bits((step as f64).to_bits()), self.bits(0));
        let bits = self.ins().select(is_less, step, zero);
        let step = self.reinterpret(F64, bits);
        self.ins().fadd(from, step)
    }
}
