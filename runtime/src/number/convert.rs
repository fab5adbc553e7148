//! Conversions between exact and inexact, and between values in the heap and the reader's numbers.

use dashu_base::UnsignedAbs;
use dashu_ratio::{RBig, Relaxed};
use schemec_syntax::number::{Number, Real};

use super::integer::{from_big, from_i128, from_limbs, to_big};
use super::{complex, ratio};
use crate::value::Value;

/// Every integer up to this magnitude is a double.
const LOSSLESS_MAGNITUDE: u64 = 1 << f64::MANTISSA_DIGITS;

/// Gives the double of a flonum, or of an integer so small that it is sure to equal one.
#[inline]
pub(super) fn to_lossless_f64(number: Value) -> Option<f64> {
    match number.as_fixnum() {
        Some(n) => (n.unsigned_abs() <= LOSSLESS_MAGNITUDE).then_some(n as f64),
        None => number.as_flonum(),
    }
}

/// Gives the nearest double, without allocating in the heap.
#[inline]
pub(super) fn to_f64(real: Value) -> f64 {
    to_lossless_f64(real).unwrap_or_else(|| round_to_f64(real))
}

fn round_to_f64(rational: Value) -> f64 {
    let Some((numerator, denominator)) = rational.as_ratio() else {
        return to_big(rational).to_f64().value();
    };
    match to_lossless_f64(numerator).zip(to_lossless_f64(denominator)) {
        Some((numerator, denominator)) => numerator / denominator,
        None => Relaxed::from_parts_signed(to_big(numerator), to_big(denominator)).to_f64().value(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_real_to_flonum(real: Value) -> f64 {
    to_f64(real)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_complex_to_inexact(number: Value) -> Value {
    complex::Inexact::of(number).into()
}

#[unsafe(export_name = "schemec_flonum_to_exact")]
extern "C" fn finite_to_exact(x: f64) -> Value {
    let truncated = x as i64;
    if truncated as f64 == x && truncated != i64::MAX {
        return from_i128(truncated.into());
    }
    Value::from(&Real::from(RBig::try_from(x).expect("a finite flonum")))
}

/// Gives the exact value of a real, which must be finite.
pub(super) fn exact(real: Value) -> Value {
    real.as_flonum().map_or(real, |x| finite_to_exact(x))
}

impl From<&Real> for Value {
    fn from(real: &Real) -> Value {
        match real {
            Real::Integer(n) => from_big(n),
            Real::Ratio(q) => {
                Value::ratio(from_big(q.numerator()), from_limbs(false, q.denominator().as_words()))
            }
            Real::Flonum(x) => Value::flonum(*x),
        }
    }
}

impl From<&Number> for Value {
    fn from(number: &Number) -> Value {
        match number {
            Number::Real(real) => real.into(),
            Number::Complex(parts) => Value::complex((&parts[0]).into(), (&parts[1]).into()),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        Value::from(&number)
    }
}

impl Value {
    /// Copies this value out of the heap, if it is a number.
    pub fn to_number(self) -> Option<Number> {
        let (real, imaginary) = complex::parts(self);
        Some(Number::rectangular(to_real(real)?, to_real(imaginary)?))
    }
}

fn to_real(value: Value) -> Option<Real> {
    if value.as_fixnum().is_some() || value.as_bignum().is_some() {
        Some(Real::Integer(to_big(value)))
    } else if value.as_ratio().is_some() {
        let (numerator, denominator) = ratio::parts(value);
        Some(Real::Ratio(RBig::from_parts(to_big(numerator), to_big(denominator).unsigned_abs())))
    } else {
        value.as_flonum().map(Real::Flonum)
    }
}
