//! Exact integers as two's complement bits, of which a negative one has endlessly many.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::ZERO;
use super::integer::{self, from_big, to_big};
use crate::heap;
use crate::value::Value;

#[unsafe(no_mangle)]
extern "C" fn schemec_bitwise_and(a: Value, b: Value) -> Value {
    from_big(&(to_big(a) & to_big(b)))
}

/// A mask that is a fixnum and not negative needs only the lowest limb.
#[unsafe(no_mangle)]
pub(super) extern "C" fn schemec_low_bits(integer: Value, mask: Value) -> Value {
    let (negative, magnitude) = integer::split(integer);
    let low = if negative { magnitude[0].wrapping_neg() } else { magnitude[0] };
    Value::fixnum((low & integer::split(mask).1[0]) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_bitwise_ior(a: Value, b: Value) -> Value {
    from_big(&(to_big(a) | to_big(b)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_bitwise_xor(a: Value, b: Value) -> Value {
    from_big(&(to_big(a) ^ to_big(b)))
}

#[unsafe(no_mangle)]
pub(super) extern "C" fn schemec_arithmetic_shift(integer: Value, count: Value) -> Value {
    let (is_right, distance) = integer::split(count);
    let distance = if let [distance] = *distance { distance as usize } else { usize::MAX };
    let bits = to_big(integer);
    if integer == ZERO {
        ZERO
    } else if is_right {
        let length = bits.bit_len();
        from_big(&(bits >> distance.min(length + 1)))
    } else {
        heap::require(distance / u8::BITS as usize);
        from_big(&(bits << distance))
    }
}

/// The bits that differ from the sign.
fn significant_bits(integer: Value) -> UBig {
    let bits = to_big(integer);
    (if integer::is_negative(integer) { !bits } else { bits }).into_parts().1
}

#[unsafe(no_mangle)]
extern "C" fn schemec_bit_count(integer: Value) -> Value {
    Value::index(match integer.as_fixnum() {
        Some(n) => n.max(!n).count_ones() as usize,
        None => significant_bits(integer).count_ones(),
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_integer_length(integer: Value) -> Value {
    Value::index(match integer.as_fixnum() {
        Some(n) => (i64::BITS - n.max(!n).leading_zeros()) as usize,
        None => significant_bits(integer).bit_len(),
    })
}
