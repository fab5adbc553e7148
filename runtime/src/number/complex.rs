//! Complex arithmetic. In each operation, at least one operand is not real.
//!
//! A real operand is not given an imaginary part of zero, which would change the signs of zeros
//! and turn infinities into NaNs.

use std::ops::RangeInclusive;

use schemec_abi::value::{TAG_MASK, tag, untag_flonum};

use super::convert::{exact, to_f64};
use super::{ZERO, negate, range};
use crate::number as tower;
use crate::value::Value;

/// The magnitudes of parts for which no step of Smith's division overflows or underflows.
const MODERATE: RangeInclusive<f64> = 1e-75..=1e75;

/// A complex number of two doubles, which both targets pass and return as C's `double complex`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Inexact {
    pub real: f64,
    pub imaginary: f64,
}

impl Inexact {
    pub(super) fn of(number: Value) -> Inexact {
        let (real, imaginary) = parts(number);
        Inexact { real: to_f64(real), imaginary: to_f64(imaginary) }
    }

    /// Converts each part of `number` with [`range::clamped`].
    pub(super) fn clamped(number: Value) -> Inexact {
        let (real, imaginary) = parts(number);
        Inexact { real: range::clamped(real), imaginary: range::clamped(imaginary) }
    }

    pub(super) fn is_zero(self) -> bool {
        self.real == 0.0 && self.imaginary == 0.0
    }

    pub(super) fn is_finite(self) -> bool {
        self.real.is_finite() && self.imaginary.is_finite()
    }

    fn is_moderate(self) -> bool {
        [self.real, self.imaginary].iter().all(|x| *x == 0.0 || MODERATE.contains(&x.abs()))
    }
}

impl From<Inexact> for Value {
    #[inline]
    fn from(number: Inexact) -> Value {
        inexact(number.real, number.imaginary)
    }
}

/// Gives the parts of two numbers in the commonest case: neither is real, and no part is exact or boxed.
#[inline(always)]
pub(super) fn unboxed_parts(a: Value, b: Value) -> Option<[f64; 4]> {
    let ((a, b), (c, d)) = (a.as_complex()?, b.as_complex()?);
    let words = [a.bits(), b.bits(), c.bits(), d.bits()];
    let wrong_tags = words.iter().fold(0, |wrong, word| wrong | (word ^ tag::FLONUM));
    (wrong_tags & TAG_MASK == 0).then(|| words.map(untag_flonum))
}

#[inline(always)]
pub(super) fn inexact(real: f64, imaginary: f64) -> Value {
    Value::complex(Value::flonum(real), Value::flonum(imaginary))
}

/// Gives the real and the imaginary part of `number`.
#[inline]
pub(super) fn parts(number: Value) -> (Value, Value) {
    number.as_complex().unwrap_or((number, ZERO))
}

pub(super) fn is_exact(number: Value) -> bool {
    parts(number).0.as_flonum().is_none()
}

#[unsafe(export_name = "schemec_make_rectangular")]
pub(super) extern "C" fn rectangular(real: Value, imaginary: Value) -> Value {
    if imaginary == ZERO {
        real
    } else if real.as_flonum().is_some() == imaginary.as_flonum().is_some() {
        Value::complex(real, imaginary)
    } else {
        inexact(to_f64(real), to_f64(imaginary))
    }
}

pub(super) fn add(a: Value, b: Value) -> Value {
    let ((a, b), (c, d)) = (parts(a), parts(b));
    let imaginary = match (b, d) {
        (only, ZERO) | (ZERO, only) => only,
        _ => tower::add(b, d),
    };
    rectangular(tower::add(a, c), imaginary)
}

pub(super) fn multiply(x: Value, y: Value) -> Value {
    let times = tower::multiply;
    match (parts(x), parts(y)) {
        ((real, imaginary), (scale, ZERO)) | ((scale, ZERO), (real, imaginary)) => {
            rectangular(times(real, scale), times(imaginary, scale))
        }
        _ if is_exact(x) != is_exact(y) && !(range::is_in_range(x) && range::is_in_range(y)) => {
            let estimate = multiply(Inexact::clamped(x).into(), Inexact::clamped(y).into());
            redo_exactly(tower::multiply, [x, y], Inexact::of(estimate))
        }
        ((a, b), (c, d)) => rectangular(
            tower::subtract(times(a, c), times(b, d)),
            tower::add(times(a, d), times(b, c)),
        ),
    }
}

pub(super) fn divide(a: Value, b: Value) -> Value {
    let Some((real, imaginary)) = b.as_complex() else {
        let (real, imaginary) = parts(a);
        return rectangular(tower::divide(real, b), tower::divide(imaginary, b));
    };
    if is_exact(a) && is_exact(b) {
        let conjugate = rectangular(real, negate(imaginary));
        return tower::divide(multiply(a, conjugate), squared_magnitude(b));
    }
    let (dividend, divisor) = (Inexact::clamped(a), Inexact::clamped(b));
    let estimate = smith_quotient(dividend, divisor);
    if dividend.is_moderate() && divisor.is_moderate() || divisor.is_zero() {
        estimate.into()
    } else {
        redo_exactly(tower::divide, [a, b], estimate)
    }
}

/// Divides by Smith's method, which does not square the divisor's parts.
fn smith_quotient(dividend: Inexact, divisor: Inexact) -> Inexact {
    let (a, b, c, d) = (dividend.real, dividend.imaginary, divisor.real, divisor.imaginary);
    if c.abs() >= d.abs() {
        let ratio = d / c;
        let scale = c + d * ratio;
        Inexact { real: (a + b * ratio) / scale, imaginary: (b - a * ratio) / scale }
    } else {
        let ratio = c / d;
        let scale = c * ratio + d;
        Inexact { real: (a * ratio + b) / scale, imaginary: (b * ratio - a) / scale }
    }
}

/// Replaces an `estimate` that may have overflowed or underflowed on the way by the exact result,
/// rounded. If an operand has an infinite or NaN part, there is none, and the estimate stands.
#[cold]
fn redo_exactly(
    operation: extern "C" fn(Value, Value) -> Value,
    operands: [Value; 2],
    estimate: Inexact,
) -> Value {
    if !operands.into_iter().all(|operand| Inexact::clamped(operand).is_finite()) {
        return estimate.into();
    }
    let [a, b] = operands.map(parts).map(|(x, y)| rectangular(exact(x), exact(y)));
    let (real, imaginary) = parts(operation(a, b));
    inexact(
        range::round_result(real, estimate.real),
        range::round_result(imaginary, estimate.imaginary),
    )
}

pub(super) fn squared_magnitude(number: Value) -> Value {
    let (real, imaginary) = parts(number);
    tower::add(tower::multiply(real, real), tower::multiply(imaginary, imaginary))
}
