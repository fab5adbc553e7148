//! Exact numbers beyond the range of doubles, in inexact operations.
//!
//! An exact operand is usually rounded first, as compiled code does with a fixnum. One that is vast
//! or tiny would become an infinity or a zero, or lose digits as a subnormal, though the result may
//! be of ordinary size. So the operation is done exactly, and only its result is rounded.

use dashu_base::BitTest;
use dashu_ratio::Relaxed;

use super::convert::{exact, to_f64, to_lossless_f64};
use super::integer::to_big;
use super::{ZERO, complex, ratio};
use crate::value::Value;

/// Gives the nearest double, unless `real` is exact and beyond the range of normal ones.
#[inline]
pub(super) fn to_f64_in_range(real: Value) -> Option<f64> {
    to_lossless_f64(real).or_else(|| Some(to_f64(real)).filter(|x| x.is_normal()))
}

/// Whether no part of `number` is beyond the range.
pub(super) fn is_in_range(number: Value) -> bool {
    let (real, imaginary) = complex::parts(number);
    to_f64_in_range(real).is_some() && to_f64_in_range(imaginary).is_some()
}

/// Whether `real` is exact, and too large for a double.
pub(super) fn is_vast(real: Value) -> bool {
    real.as_flonum().is_none() && to_f64(real).is_infinite()
}

/// Gives the nearest double, or for a number beyond the range the nearest normal one. That behaves as
/// the number does beside a zero, an infinity or a NaN.
#[inline]
pub(super) fn clamped(real: Value) -> f64 {
    to_f64_in_range(real).unwrap_or_else(|| {
        let x = to_f64(real);
        x.abs().clamp(f64::MIN_POSITIVE, f64::MAX).copysign(x)
    })
}

/// Splits a rational into a double near one in magnitude, and the power of two that scales it.
pub(super) fn split_exponent(rational: Value) -> (f64, i64) {
    let (numerator, denominator) = ratio::parts(rational);
    let (numerator, denominator) = (to_big(numerator), to_big(denominator));
    let (above, below) = (numerator.bit_len(), denominator.bit_len());
    let scaled = Relaxed::from_parts_signed(
        numerator << below.saturating_sub(above),
        denominator << above.saturating_sub(below),
    );
    (scaled.to_f64().value(), above as i64 - below as i64)
}

/// Rounds an exact result. A zero takes its sign from the `estimate` that doubles gave.
pub(super) fn round_result(result: Value, estimate: f64) -> f64 {
    if result == ZERO && estimate == 0.0 { estimate } else { to_f64(result) }
}

/// Applies an arithmetic operation to two reals, of which at least one is a flonum.
#[inline]
pub(super) fn mixed_arithmetic(
    [a, b]: [Value; 2],
    on_doubles: fn(f64, f64) -> f64,
    on_rationals: fn(Value, Value) -> Value,
) -> Value {
    Value::flonum(match (to_f64_in_range(a), to_f64_in_range(b)) {
        (Some(a), Some(b)) => on_doubles(a, b),
        _ => arithmetic_beyond_range([a, b], on_doubles, on_rationals),
    })
}

#[cold]
fn arithmetic_beyond_range(
    [a, b]: [Value; 2],
    on_doubles: fn(f64, f64) -> f64,
    on_rationals: fn(Value, Value) -> Value,
) -> f64 {
    let (x, y) = (clamped(a), clamped(b));
    let estimate = on_doubles(x, y);
    let divides_by_zero = y == 0.0 && !estimate.is_finite();
    if divides_by_zero || !x.is_finite() || !y.is_finite() {
        return estimate;
    }
    round_result(on_rationals(exact(a), exact(b)), estimate)
}
