//! Exact integers as two's complement bits, of which a negative one has endlessly many.
//!
//! Positions and widths may be bignums. Taking bits out of an integer costs time only for those taken.

use super::ZERO;
use super::integer::{self, Magnitude, from_big, to_big};
use crate::heap;
use crate::value::Value;

const LIMB_BITS: usize = u64::BITS as usize;

/// A position beyond the end of any integer in memory, which stands for all greater ones.
const FAR: usize = usize::MAX / 4;

/// A view of an integer as an endless row of limbs, least significant first.
struct TwosComplement<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
    /// The highest limb of a negative integer that the carry of negation reaches.
    last_carry: usize,
}

impl TwosComplement<'_> {
    #[inline]
    fn of(integer: Value) -> Self {
        let (negative, magnitude) = integer::split(integer);
        let last_carry = integer.zero_words_of_negative_bignum().unwrap_or(0);
        TwosComplement { negative, magnitude, last_carry }
    }

    #[inline]
    fn limb(&self, index: usize) -> u64 {
        let limb = self.magnitude.get(index).copied().unwrap_or(0);
        if self.negative { (!limb).wrapping_add((index <= self.last_carry).into()) } else { limb }
    }

    /// Gives the 64 bits that start at `position`.
    fn window(&self, position: usize) -> u64 {
        let [low, high] = [0, 1].map(|step| u128::from(self.limb(position / LIMB_BITS + step)));
        ((high << LIMB_BITS | low) >> (position % LIMB_BITS)) as u64
    }

    /// Gives the limb that repeats for ever above the magnitude.
    fn sign_limb(&self) -> u64 {
        if self.negative { u64::MAX } else { 0 }
    }

    /// Gives the bits of a limb that differ from the sign.
    fn significant_bits(&self, index: usize) -> u64 {
        self.limb(index) ^ self.sign_limb()
    }

    /// Counts the limbs that can differ from the sign after a right shift by `distance`.
    fn limbs_above(&self, distance: usize) -> usize {
        self.magnitude.len().saturating_sub(distance / LIMB_BITS)
    }
}

/// Builds the integer that has these `count` limbs in two's complement, and its sign above them.
#[inline]
fn from_twos_complement(negative: bool, count: usize, limb: impl Fn(usize) -> u64) -> Value {
    if count <= 1 {
        let sign = -i128::from(negative);
        let n = if count == 0 { sign } else { sign << LIMB_BITS | i128::from(limb(0)) };
        return integer::from_i128(n);
    }
    integer::build(negative, count + 1, |magnitude| {
        let mut carry = negative;
        for (index, slot) in magnitude[..count].iter_mut().enumerate() {
            let bits = if negative { !limb(index) } else { limb(index) };
            (*slot, carry) = bits.overflowing_add(carry.into());
        }
        magnitude[count] = carry.into();
    })
}

/// Gives the magnitude of a position, a width or a distance, up to [`FAR`].
fn to_position(integer: Value) -> usize {
    if let [limb] = *integer::split(integer).1 { FAR.min(limb as usize) } else { FAR }
}

#[inline]
fn combine(a: Value, b: Value, operation: impl Fn(u64, u64) -> u64) -> Value {
    let (a, b) = (TwosComplement::of(a), TwosComplement::of(b));
    let (short, long) = if a.magnitude.len() < b.magnitude.len() { (a, b) } else { (b, a) };
    // The sign of the shorter operand may settle all the limbs above it, as that of a mask does.
    let is_settled = operation(short.sign_limb(), 0) == operation(short.sign_limb(), u64::MAX);
    let count = if is_settled { short.magnitude.len() } else { long.magnitude.len() };
    let negative = operation(short.sign_limb(), long.sign_limb()) != 0;
    from_twos_complement(negative, count, |index| operation(short.limb(index), long.limb(index)))
}

#[unsafe(export_name = "schemec_bitwise_and")]
pub(super) extern "C" fn and(a: Value, b: Value) -> Value {
    combine(a, b, |a, b| a & b)
}

#[unsafe(export_name = "schemec_bitwise_ior")]
pub(super) extern "C" fn ior(a: Value, b: Value) -> Value {
    combine(a, b, |a, b| a | b)
}

#[unsafe(export_name = "schemec_bitwise_xor")]
pub(super) extern "C" fn xor(a: Value, b: Value) -> Value {
    combine(a, b, |a, b| a ^ b)
}

/// Masks `integer` with a fixnum that is not negative, which needs only the lowest limb.
#[unsafe(export_name = "schemec_low_bits")]
pub(super) extern "C" fn low_bits(integer: Value, mask: Value) -> Value {
    Value::fixnum((TwosComplement::of(integer).limb(0) & integer::split(mask).1[0]) as i64)
}

pub(super) fn shift(integer: Value, count: Value) -> Value {
    let distance = to_position(count);
    if integer::is_negative(count) {
        let bits = TwosComplement::of(integer);
        let limb = |index| bits.window(distance + index * LIMB_BITS);
        from_twos_complement(bits.negative, bits.limbs_above(distance), limb)
    } else if integer == ZERO {
        ZERO
    } else {
        heap::require(distance / u8::BITS as usize);
        from_big(&(to_big(integer) << distance))
    }
}

#[unsafe(export_name = "schemec_bit_set")]
pub(super) extern "C" fn is_bit_set(integer: Value, position: Value) -> Value {
    let position = to_position(position);
    let limb = TwosComplement::of(integer).limb(position / LIMB_BITS);
    Value::boolean(limb >> (position % LIMB_BITS) & 1 == 1)
}

#[unsafe(export_name = "schemec_bit_field")]
pub(super) extern "C" fn field(integer: Value, start: Value, width: Value) -> Value {
    let (bits, start, width) =
        (TwosComplement::of(integer), to_position(start), to_position(width));
    let width = if bits.negative { width } else { width.min(bits.limbs_above(start) * LIMB_BITS) };
    heap::require(width / u8::BITS as usize);
    from_twos_complement(false, width.div_ceil(LIMB_BITS), |index| {
        let excess = ((index + 1) * LIMB_BITS).saturating_sub(width);
        bits.window(start + index * LIMB_BITS) & u64::MAX >> excess
    })
}

#[unsafe(export_name = "schemec_bit_count")]
pub(super) extern "C" fn count(integer: Value) -> Value {
    if let Some(n) = integer.as_fixnum() {
        return Value::index(n.max(!n).count_ones() as usize);
    }
    let bits = TwosComplement::of(integer);
    let count = |index| bits.significant_bits(index).count_ones() as usize;
    Value::index((0..bits.magnitude.len()).map(count).sum())
}

#[unsafe(export_name = "schemec_integer_length")]
pub(super) extern "C" fn length(integer: Value) -> Value {
    if let Some(n) = integer.as_fixnum() {
        return Value::index((i64::BITS - n.max(!n).leading_zeros()) as usize);
    }
    // A top limb with no significant bit is that of minus a power of two, so the next is full.
    let bits = TwosComplement::of(integer);
    let limbs = bits.magnitude.len();
    Value::index(limbs * LIMB_BITS - bits.significant_bits(limbs - 1).leading_zeros() as usize)
}
