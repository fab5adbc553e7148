//! Complex arithmetic. In each operation, at least one operand is not real.
//!
//! A real operand is not given an imaginary part of zero, which would change the signs of zeros
//! and turn infinities into NaNs.

use schemec_abi::value::{TAG_MASK, tag, untag_flonum};

use super::convert::to_f64;
use super::{ZERO, negate};
use crate::number as tower;
use crate::value::Value;

/// It is passed and returned as C's `double complex` is, on both targets.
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
}

impl From<Inexact> for Value {
    #[inline]
    fn from(number: Inexact) -> Value {
        inexact(number.real, number.imaginary)
    }
}

/// The parts of two numbers in the commonest case: neither is real, and no part is exact or boxed.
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

/// Its real and imaginary parts.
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

pub(super) fn multiply(a: Value, b: Value) -> Value {
    let times = tower::multiply;
    match (parts(a), parts(b)) {
        ((real, imaginary), (scale, ZERO)) | ((scale, ZERO), (real, imaginary)) => {
            rectangular(times(real, scale), times(imaginary, scale))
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
        tower::divide(multiply(a, conjugate), squared_magnitude(b))
    } else {
        divide_inexact(Inexact::of(a), Inexact::of(b))
    }
}

/// Smith's method, which does not square the divisor's parts, and so seldom overflows.
fn divide_inexact(dividend: Inexact, divisor: Inexact) -> Value {
    let (a, b, c, d) = (dividend.real, dividend.imaginary, divisor.real, divisor.imaginary);
    if c.abs() >= d.abs() {
        let ratio = d / c;
        let scale = c + d * ratio;
        inexact((a + b * ratio) / scale, (b - a * ratio) / scale)
    } else {
        let ratio = c / d;
        let scale = c * ratio + d;
        inexact((a * ratio + b) / scale, (b * ratio - a) / scale)
    }
}

pub(super) fn squared_magnitude(number: Value) -> Value {
    let (real, imaginary) = parts(number);
    tower::add(tower::multiply(real, real), tower::multiply(imaginary, imaginary))
}
