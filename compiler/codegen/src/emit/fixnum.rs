//! Arithmetic on fixnums, which stay tagged: each is eight times its value.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::value::{TAG_BITS, tag};

use super::live::CheckedArithmetic;
use super::{Arithmetic, Condition, Division, Emitter, Operand, Source};

const TAG: i64 = TAG_BITS as i64;
const SIGN: i64 = i64::BITS as i64 - 1;

/// Orders two operands so that a constant comes second, where an instruction can hold it.
fn commuted(a: Operand, b: Operand) -> (Operand, Operand) {
    if a.bits().is_some() { (b, a) } else { (a, b) }
}

/// The multiplier and shift that divide a tagged fixnum by `divisor`, which is positive and not
/// tagged. The three spare bits leave room for the error of any divisor, so there is one case where
/// Granlund and Montgomery's *Division by Invariant Integers using Multiplication* has several.
fn reciprocal(divisor: i64) -> (i64, i64) {
    let shift = i64::from(divisor.ilog2());
    (((1i128 << (64 + shift - TAG)) / i128::from(divisor)) as i64 + 1, shift)
}

impl Emitter<'_> {
    pub fn untag_fixnum(&mut self, operand: Operand) -> Value {
        match operand.bits() {
            Some(bits) => self.bits((bits >> TAG) as u64),
            None => {
                let value = self.value(operand);
                self.ins().sshr_imm_u(value, TAG)
            }
        }
    }

    pub fn tag_fixnum(&mut self, value: Value) -> Value {
        self.ins().ishl_imm_u(value, TAG)
    }

    /// A symbol is its index as a fixnum, apart from the tag.
    pub fn symbol_index(&mut self, symbol: Operand) -> Value {
        let symbol = self.value(symbol);
        self.subtract_bits(symbol, tag::SYMBOL)
    }

    /// Subtracts a constant. On x86-64, Cranelift puts the constant of an addition in a register if
    /// it is wide or the other operand comes from memory, but never does so for a subtraction.
    pub(super) fn subtract_bits(&mut self, value: Value, bits: u64) -> Value {
        let bits = self.bits(bits);
        self.ins().isub(value, bits)
    }

    /// Emits `op` on two fixnums whose result is known to be a fixnum too.
    pub fn fixnum_arithmetic(&mut self, op: Arithmetic, a: Operand, b: Operand) -> Value {
        use Arithmetic::{Add, Multiply, Subtract};
        let is_commutative = op != Subtract;
        if let Some(CheckedArithmetic { op: checked, operands, result }) = self.live.checked
            && checked == op
            && (operands == [a.source, b.source]
                || is_commutative && operands == [b.source, a.source])
        {
            return result;
        }
        let (a, b) = if is_commutative { commuted(a, b) } else { (a, b) };
        let x = self.value(a);
        let y = if op == Multiply { self.untag_fixnum(b) } else { self.value(b) };
        match (op, b.bits()) {
            (Add, Some(bits)) if self.is_loaded(x) => {
                self.subtract_bits(x, bits.wrapping_neg() as u64)
            }
            (Add, _) => self.ins().iadd(x, y),
            (Subtract, Some(bits)) if !self.is_loaded(x) => {
                self.ins().iadd_imm_s(x, bits.wrapping_neg())
            }
            (Subtract, _) => self.ins().isub(x, y),
            (Multiply, Some(bits @ 1..)) if bits.count_ones() == 1 => {
                self.ins().ishl_imm_u(x, i64::from(bits.ilog2()) - TAG)
            }
            (Multiply, _) => self.ins().imul(x, y),
        }
    }

    pub fn shift_fixnum_left(&mut self, n: Operand, count: Operand) -> Value {
        let (n, count) = (self.value(n), self.untag_fixnum(count));
        self.ins().ishl(n, count)
    }

    pub fn shift_fixnum_right(&mut self, n: Operand, count: Operand) -> Value {
        let (n, count) = (self.value(n), self.untag_fixnum(count));
        let shifted = self.ins().sshr(n, count);
        self.ins().band_imm_s(shifted, -1 << TAG)
    }

    /// Emits `op` on two fixnums, where the divisor is not zero and the result is a fixnum too.
    pub fn fixnum_division(&mut self, op: Division, dividend: Operand, divisor: Operand) -> Value {
        let x = self.value(dividend);
        if let Some(divisor @ 1..) = divisor.bits() {
            return self.divide_by_constant(op, x, divisor);
        }
        let y = self.value(divisor);
        self.divide(op, x, y)
    }

    /// Whether `op` gives a fixnum. If finding out takes the operation itself, then the same
    /// operation costs nothing on the path where it does.
    pub fn fixnum_fits(&mut self, op: Arithmetic, a: Operand, b: Operand) -> Condition {
        self.live.checked = None;
        let sources = [a.source, b.source];
        let (a, b) = if op == Arithmetic::Subtract { (a, b) } else { commuted(a, b) };
        let x = self.value(a);
        let step = match op {
            Arithmetic::Add => b.bits(),
            Arithmetic::Subtract => b.bits().and_then(i64::checked_neg),
            Arithmetic::Multiply => None,
        };
        if let Some(step) = step {
            // Cranelift cannot branch on the overflow flag, and a comparison is shorter.
            return match step {
                ..0 => self.compare(IntCC::SignedGreaterThanOrEqual, x, (i64::MIN - step) as u64),
                0.. => self.compare(IntCC::SignedLessThanOrEqual, x, (i64::MAX - step) as u64),
            };
        }
        let y = if op == Arithmetic::Multiply { self.untag_fixnum(b) } else { self.value(b) };
        let (result, overflows) = match op {
            Arithmetic::Add => self.ins().sadd_overflow(x, y),
            Arithmetic::Subtract => self.ins().ssub_overflow(x, y),
            Arithmetic::Multiply => self.ins().smul_overflow(x, y),
        };
        self.live.checked = Some(CheckedArithmetic { op, operands: sources, result });
        self.equals(overflows, 0)
    }

    /// Starts the path on which the last sum or difference did not fit. It works the first operand
    /// out from the result, so that on the other path the result can take that operand's register.
    pub fn undo_overflow(&mut self) {
        let Some(CheckedArithmetic { op, operands, result }) = self.live.checked.take() else {
            return;
        };
        let [Source::Value(x), Source::Value(y)] = operands else { return };
        let recovered = match op {
            Arithmetic::Add if x != y => self.ins().isub(result, y),
            Arithmetic::Subtract if x != y => self.ins().iadd(result, y),
            _ => return,
        };
        for live in self.live.vars.iter_mut().filter(|live| live.register == Some(x)) {
            live.register = Some(recovered);
        }
    }

    fn divide(&mut self, op: Division, x: Value, y: Value) -> Value {
        let quotient = self.ins().sdiv(x, y);
        if op == Division::Quotient {
            return self.tag_fixnum(quotient);
        }
        // Cranelift's own remainder would test for a divisor of -1, which no tagged one is.
        let whole = self.ins().imul(quotient, y);
        let remainder = self.ins().isub(x, whole);
        if op == Division::Remainder {
            return remainder;
        }
        let signs = self.ins().bxor(remainder, y);
        let signs_differ = self.ins().sshr_imm_u(signs, SIGN);
        let correction = self.ins().band(signs_differ, y);
        let corrected = self.ins().iadd(remainder, correction);
        self.ins().select(remainder, corrected, remainder)
    }

    /// Divides with shifts or a multiplication. The `divisor` is tagged and positive.
    fn divide_by_constant(&mut self, op: Division, x: Value, divisor: i64) -> Value {
        let is_power_of_two = divisor.count_ones() == 1;
        if is_power_of_two && op == Division::Modulo {
            return self.ins().band_imm_s(x, divisor - 1);
        }
        let sign = self.ins().sshr_imm_u(x, SIGN);
        let whole = if is_power_of_two {
            let bias = self.ins().band_imm_s(sign, divisor - 1);
            let biased = self.ins().iadd(x, bias);
            let whole = self.ins().band_imm_s(biased, -divisor);
            if op == Division::Quotient {
                return self.ins().sshr_imm_u(whole, i64::from(divisor.ilog2()) - TAG);
            }
            whole
        } else {
            let (multiplier, shift) = reciprocal(divisor >> TAG);
            let multiplier = self.bits(multiplier as u64);
            let high = self.ins().smulhi(x, multiplier);
            let floor = self.ins().sshr_imm_u(high, shift);
            let quotient = self.ins().isub(floor, sign);
            if op == Division::Quotient {
                return self.tag_fixnum(quotient);
            }
            self.ins().imul_imm_s(quotient, divisor)
        };
        let remainder = self.ins().isub(x, whole);
        if op == Division::Remainder {
            return remainder;
        }
        let is_negative = self.ins().sshr_imm_u(remainder, SIGN);
        let correction = self.ins().band_imm_s(is_negative, divisor);
        self.ins().iadd(remainder, correction)
    }
}

#[cfg(test)]
mod tests {
    use schemec_abi::value::{FIXNUM_MAX, FIXNUM_MIN};

    use super::*;

    #[test]
    fn reciprocals_are_exact_up_to_the_ends_of_the_range() {
        let around_powers = (2..60).flat_map(|bits| [(1 << bits) - 1, (1 << bits) + 1]);
        for divisor in (3..300).chain(around_powers).chain([1_000_000_007, FIXNUM_MAX]) {
            let (multiplier, shift) = reciprocal(divisor);
            let largest_multiple = FIXNUM_MAX / divisor * divisor;
            let magnitudes = [0, 1, divisor - 1, divisor, largest_multiple - 1, largest_multiple];
            for n in magnitudes.into_iter().flat_map(|n| [n, -n]).chain([FIXNUM_MIN, FIXNUM_MAX]) {
                let high = ((i128::from(n << TAG) * i128::from(multiplier)) >> 64) as i64;
                assert_eq!((high >> shift) - (n >> SIGN), n / divisor, "{n} / {divisor}");
            }
        }
    }
}
