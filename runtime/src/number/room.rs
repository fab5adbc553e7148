//! The entries of the operations whose results, or scratch space, can dwarf their operands. Each
//! lets the collector make room first, which the operations cannot do when they call each other.

use schemec_abi::WORD;

use super::{bits, integer, power, product, text};
use crate::heap;
use crate::value::Value;

const BYTE_BITS: usize = u8::BITS as usize;

/// The length of an exact integer's magnitude.
fn bit_length(integer: Value) -> usize {
    let magnitude = integer::split(integer).1;
    magnitude.len() * u64::BITS as usize - magnitude[magnitude.len() - 1].leading_zeros() as usize
}

/// Makes room for `bytes`, and returns the primitive's two `operands`.
#[inline(always)]
fn make_room(bytes: usize, operands: [Value; 2]) -> [Value; 2] {
    // SAFETY: each entry here is a primitive that allocates, and goes on with only these operands.
    unsafe { heap::make_room(bytes, operands) }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_multiply(a: Value, b: Value) -> Value {
    if a.is_pointer() && b.is_pointer() { multiply_boxed(a, b) } else { super::multiply(a, b) }
}

#[inline(never)]
extern "C" fn multiply_boxed(a: Value, b: Value) -> Value {
    let Some((_, left)) = a.as_bignum() else { return super::multiply(a, b) };
    let Some((_, right)) = b.as_bignum() else { return super::multiply(a, b) };
    let [a, b] = make_room((left.len() + right.len()) * WORD * product::SCRATCH_FACTOR, [a, b]);
    integer::multiply(a, b)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_integer_expt(base: Value, exponent: Value) -> Value {
    let bits = bit_length(base).saturating_sub(1).saturating_mul(exponent.as_index().unwrap_or(0));
    let [base, exponent] = make_room(bits / BYTE_BITS * product::SCRATCH_FACTOR, [base, exponent]);
    power::integer_power(base, exponent)
}

/// A left shift is made outside the heap, and then copied.
#[unsafe(no_mangle)]
extern "C" fn schemec_arithmetic_shift(integer: Value, count: Value) -> Value {
    let [integer, count] =
        make_room(count.as_index().unwrap_or(0) / BYTE_BITS * 2, [integer, count]);
    bits::shift(integer, count)
}

/// A digit takes a byte of scratch space and a character of the result.
#[unsafe(no_mangle)]
extern "C" fn schemec_number_to_string(number: Value, radix: Value) -> Value {
    if number.as_bignum().is_none() {
        return text::number_to_string(number, radix);
    }
    let digits = bit_length(number) / text::to_radix(radix).ilog2() as usize;
    let [number, radix] = make_room(digits * (1 + size_of::<char>()), [number, radix]);
    text::number_to_string(number, radix)
}
