//! Fixnums and bignums.
//!
//! What takes linear time, or nearly, is computed straight into the heap. For the rest, copying
//! the operands to `dashu` costs little beside what its algorithms save.

use std::cmp::Ordering;
use std::ops::Deref;
use std::slice;

use dashu_base::{Gcd, Sign};
use dashu_int::{IBig, UBig};
use schemec_abi::WORD;
use schemec_abi::object::{Kind, bignum_sign, header};
use schemec_abi::value::{FIXNUM_MAX, fits_fixnum};

use super::{ONE, ZERO, limbs, product};
use crate::value::Value;

/// The most limbs that the shorter factor may have for the schoolbook method to be used.
const SCHOOLBOOK_LIMBS: usize = 24;

/// The limbs of an integer of either kind. There is at least one.
pub(super) enum Magnitude<'a> {
    Fixnum(u64),
    Bignum(&'a [u64]),
}

impl Deref for Magnitude<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Magnitude::Fixnum(limb) => slice::from_ref(limb),
            Magnitude::Bignum(limbs) => limbs,
        }
    }
}

/// Tells whether `integer` is negative, and gives its magnitude.
#[inline]
pub(super) fn split<'a>(integer: Value) -> (bool, Magnitude<'a>) {
    if let Some(n) = integer.as_fixnum() {
        return (n < 0, Magnitude::Fixnum(n.unsigned_abs()));
    }
    let (negative, magnitude) = integer.as_bignum().expect("an exact integer");
    (negative, Magnitude::Bignum(magnitude))
}

#[inline]
fn to_fixnum(negative: bool, magnitude: &[u64]) -> Option<Value> {
    match *magnitude {
        [] => Some(ZERO),
        [limb] if limb <= FIXNUM_MAX as u64 + u64::from(negative) => {
            Some(Value::fixnum(if negative { -(limb as i64) } else { limb as i64 }))
        }
        _ => None,
    }
}

#[inline]
fn without_leading_zeros(magnitude: &[u64]) -> &[u64] {
    &magnitude[..magnitude.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub(super) fn from_limbs(negative: bool, magnitude: &[u64]) -> Value {
    let magnitude = without_leading_zeros(magnitude);
    to_fixnum(negative, magnitude).unwrap_or_else(|| Value::bignum(negative, magnitude))
}

#[inline]
pub(super) fn from_i128(n: i128) -> Value {
    match i64::try_from(n) {
        Ok(n) if fits_fixnum(n) => Value::fixnum(n),
        _ => from_limbs(n < 0, &[n.unsigned_abs() as u64, (n.unsigned_abs() >> u64::BITS) as u64]),
    }
}

/// Builds the integer whose magnitude `fill` writes in `capacity` limbs, of which some may be zero.
#[inline]
pub(super) fn build(negative: bool, capacity: usize, fill: impl FnOnce(&mut [u64])) -> Value {
    let (bignum, payload) = Value::allocate(Kind::Bignum, capacity + 1, capacity + 1);
    // SAFETY: the payload is fresh and mapped, with room for the sign and then the limbs.
    let (sign, limbs) =
        unsafe { (&mut *payload, slice::from_raw_parts_mut(payload.add(1), capacity)) };
    fill(limbs);
    *sign = bignum_sign(negative, limbs);
    let length = without_leading_zeros(limbs).len();
    if let Some(fixnum) = to_fixnum(negative, &limbs[..length]) {
        return fixnum;
    }
    if length < capacity {
        // What is left over becomes an object of its own, so that the heap can still be walked.
        limbs[length] = header(Kind::Bytevector, (capacity - length - 1) * WORD);
        // SAFETY: the header lies just before the payload.
        unsafe { payload.sub(1).write(header(Kind::Bignum, length + 1)) };
    }
    bignum
}

pub(super) fn to_big(integer: Value) -> IBig {
    let (negative, magnitude) = split(integer);
    IBig::from_parts(Sign::from(negative), magnitude_to_big(&magnitude))
}

fn magnitude_to_big(magnitude: &[u64]) -> UBig {
    match *magnitude {
        [limb] => limb.into(),
        [low, high] => (u128::from(high) << u64::BITS | u128::from(low)).into(),
        _ => UBig::from_words(magnitude),
    }
}

pub(super) fn from_big(n: &IBig) -> Value {
    let (sign, magnitude) = n.as_sign_words();
    from_limbs(sign == Sign::Negative, magnitude)
}

#[inline]
fn fixnums(a: Value, b: Value) -> Option<(i64, i64)> {
    a.as_fixnum().zip(b.as_fixnum())
}

pub(super) fn is_negative(integer: Value) -> bool {
    split(integer).0
}

pub(super) fn is_odd(integer: Value) -> bool {
    split(integer).1[0] & 1 == 1
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exact_odd(integer: Value) -> Value {
    Value::boolean(is_odd(integer))
}

pub(super) fn compare(a: Value, b: Value) -> Ordering {
    match (split(a), split(b)) {
        ((false, a), (false, b)) | ((true, b), (true, a)) => limbs::compare(&a, &b),
        ((true, _), (false, _)) => Ordering::Less,
        ((false, _), (true, _)) => Ordering::Greater,
    }
}

pub(super) fn add(a: Value, b: Value) -> Value {
    match fixnums(a, b) {
        Some((a, b)) => from_i128((a + b).into()),
        None if a == ZERO => b,
        None if b == ZERO => a,
        None => add_signed(split(a), split(b)),
    }
}

pub(super) fn subtract(a: Value, b: Value) -> Value {
    if let Some((a, b)) = fixnums(a, b) {
        return from_i128((a - b).into());
    }
    let (negative, magnitude) = split(b);
    add_signed(split(a), (!negative, magnitude))
}

#[inline]
fn add_signed(a: (bool, Magnitude), b: (bool, Magnitude)) -> Value {
    let same_sign = a.0 == b.0;
    let swap = if same_sign { a.1.len() < b.1.len() } else { limbs::compare(&a.1, &b.1).is_lt() };
    let ((negative, large), (_, small)) = if swap { (b, a) } else { (a, b) };
    if same_sign {
        build(negative, large.len() + 1, |out| limbs::add(out, &large, &small))
    } else {
        build(negative, large.len(), |out| limbs::subtract(out, &large, &small))
    }
}

pub(super) fn multiply(a: Value, b: Value) -> Value {
    match fixnums(a, b) {
        Some((a, b)) => from_i128(i128::from(a) * i128::from(b)),
        None if a == ONE || b == ZERO => b,
        None if b == ONE || a == ZERO => a,
        None => {
            let ((a_negative, a), (b_negative, b)) = (split(a), split(b));
            let (long, short) = if a.len() < b.len() { (&*b, &*a) } else { (&*a, &*b) };
            multiply_magnitudes(a_negative != b_negative, long, short)
        }
    }
}

fn multiply_magnitudes(negative: bool, long: &[u64], short: &[u64]) -> Value {
    if short.len() > SCHOOLBOOK_LIMBS {
        return product::multiply(negative, long, short);
    }
    build(negative, long.len() + short.len(), |out| limbs::multiply(out, long, short))
}

/// Divides, rounding towards zero. As for `remainder` and `modulo`, the divisor must not be zero.
pub(super) fn quotient(a: Value, b: Value) -> Value {
    if b == ONE {
        return a;
    }
    if let Some((a, b)) = fixnums(a, b) {
        return from_i128((a / b).into());
    }
    let ((a_negative, a), (b_negative, b)) = (split(a), split(b));
    let negative = a_negative != b_negative;
    match *b {
        [divisor] => build(negative, a.len(), |out| {
            limbs::divide_by_limb(&a, divisor, |index, limb| out[index] = limb);
        }),
        _ => from_limbs(negative, (magnitude_to_big(&a) / magnitude_to_big(&b)).as_words()),
    }
}

pub(super) fn remainder(a: Value, b: Value) -> Value {
    if let Some((a, b)) = fixnums(a, b) {
        return Value::fixnum(a % b);
    }
    let ((negative, dividend), (_, divisor)) = (split(a), split(b));
    match *divisor {
        [limb] if limb.is_power_of_two() => from_limbs(negative, &[dividend[0] & (limb - 1)]),
        [limb] if dividend.len() > 2 => {
            from_limbs(negative, &[limbs::divide_by_limb(&dividend, limb, |_, _| {})])
        }
        _ if dividend.len() < divisor.len() => a,
        _ => {
            let remainder = magnitude_to_big(&dividend) % magnitude_to_big(&divisor);
            from_limbs(negative, remainder.as_words())
        }
    }
}

pub(super) fn modulo(a: Value, b: Value) -> Value {
    let rest = remainder(a, b);
    if rest != ZERO && is_negative(rest) != is_negative(b) { add(rest, b) } else { rest }
}

#[unsafe(export_name = "schemec_gcd")]
pub(super) extern "C" fn gcd(a: Value, b: Value) -> Value {
    match (&*split(a).1, &*split(b).1) {
        ([1], _) | (_, [1]) => ONE,
        ([0], other) | (other, [0]) => from_limbs(false, other),
        (&[a], &[b]) => from_limbs(false, &[a.gcd(b)]),
        (a, b) => from_limbs(false, magnitude_to_big(a).gcd(magnitude_to_big(b)).as_words()),
    }
}
