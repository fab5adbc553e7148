//! Exponentials, logarithms and trigonometry, from the C library.
//!
//! What is written here settles the branch cuts for exact operands, whose zeros have no sign, and
//! deals with those beyond the range of doubles.

use std::f64::consts::{LN_2, PI};
use std::ffi::c_int;

use super::angle::radians;
use super::complex::{self, Inexact, squared_magnitude};
use super::convert::{exact, to_f64};
use super::range::{self, is_in_range, is_vast};
use super::{ONE, ZERO, absolute, divide};
use crate::value::Value;

#[link(name = "m")]
unsafe extern "C" {
    pub(super) safe fn cexp(z: Inexact) -> Inexact;
    safe fn clog(z: Inexact) -> Inexact;
    safe fn csin(z: Inexact) -> Inexact;
    safe fn ccos(z: Inexact) -> Inexact;
    safe fn ctan(z: Inexact) -> Inexact;
    safe fn casin(z: Inexact) -> Inexact;
    safe fn cacos(z: Inexact) -> Inexact;
    safe fn catan(z: Inexact) -> Inexact;
    pub(super) safe fn csqrt(z: Inexact) -> Inexact;
    pub(super) safe fn ldexp(x: f64, exponent: c_int) -> f64;
}

macro_rules! functions {
    ($($flonum:ident = $method:ident, $complex:ident = |$z:ident| $result:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $flonum(x: f64) -> f64 {
            x.$method()
        }

        #[unsafe(no_mangle)]
        pub(super) extern "C" fn $complex($z: Value) -> Value {
            $result.into()
        }
    )*};
}

functions! {
    schemec_fl_exp = exp, schemec_complex_exp = |z| cexp(with_imaginary_angle(z));
    schemec_fl_log = ln, schemec_complex_log = |z| complex_log(z);
    schemec_fl_sin = sin, schemec_complex_sin = |z| csin(with_real_angle(z));
    schemec_fl_cos = cos, schemec_complex_cos = |z| ccos(with_real_angle(z));
    schemec_fl_tan = tan, schemec_complex_tan = |z| ctan(with_real_angle(z));
    schemec_fl_asin = asin, schemec_complex_asin = |z| complex_asin(z);
    schemec_fl_acos = acos, schemec_complex_acos = |z| complex_acos(z);
    schemec_fl_atan = atan, schemec_complex_atan = |z| complex_atan(z);
}

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

fn with_real_angle(number: Value) -> Inexact {
    let (real, imaginary) = complex::parts(number);
    Inexact { real: radians(real), imaginary: to_f64(imaginary) }
}

fn with_imaginary_angle(number: Value) -> Inexact {
    let (real, imaginary) = complex::parts(number);
    Inexact { real: to_f64(real), imaginary: radians(imaginary) }
}

#[unsafe(export_name = "schemec_atan2")]
extern "C" fn atan2(y: Value, x: Value) -> f64 {
    let (rise, run) = (range::clamped(y), range::clamped(x));
    // Beside a zero, an infinity or a NaN, only the sign of the other operand matters.
    let has_extreme = [rise, run].iter().any(|it| *it == 0.0 || !it.is_finite());
    if has_extreme || is_in_range(y) && is_in_range(x) {
        return rise.atan2(run);
    }
    to_f64(divide(exact(y), exact(x))).copysign(rise).atan2(run.signum())
}

/// C takes the side of a branch cut from the sign of a zero. R7RS puts the reals above one on the
/// lower side, and those below minus one on the upper.
fn beside_sine_cut(number: Value) -> Inexact {
    let z = Inexact::of(number);
    if number.as_complex().is_some() {
        z
    } else {
        Inexact { imaginary: 0f64.copysign(-z.real), ..z }
    }
}

/// For a vast z, the imaginary parts of the arcsine and the arccosine come to log 2|z| in magnitude.
/// This gives that with the arcsine's sign, or `None` if no part of z is vast.
fn vast_arcsine_height(number: Value) -> Option<f64> {
    let (x, y) = complex::parts(number);
    (is_vast(x) || is_vast(y))
        .then(|| (complex_log(number).real + LN_2).copysign(beside_sine_cut(number).imaginary))
}

fn complex_asin(number: Value) -> Inexact {
    let (x, y) = complex::parts(number);
    match vast_arcsine_height(number) {
        Some(height) => Inexact { real: atan2(x, absolute(y)), imaginary: height },
        None => casin(beside_sine_cut(number)),
    }
}

fn complex_acos(number: Value) -> Inexact {
    let (x, y) = complex::parts(number);
    match vast_arcsine_height(number) {
        Some(height) => Inexact { real: atan2(absolute(y), x), imaginary: -height },
        None => cacos(beside_sine_cut(number)),
    }
}

fn complex_atan(number: Value) -> Inexact {
    let ((x, y), z) = (complex::parts(number), Inexact::of(number));
    if x == ZERO && z.imaginary < -1.0 {
        // R7RS joins the cut below -i to the left half of the plane, and that above i to the right.
        catan(Inexact { real: -0.0, ..z })
    } else if absolute(y) == ONE && !is_in_range(x) && !is_vast(x) {
        // Rounding would put z on a pole, near which the arctangent is about (i/2) log (2i/x).
        let height = (LN_2 - log_of_magnitude(x)) / 2.0;
        Inexact { real: (PI / 4.0).copysign(z.real), imaginary: height.copysign(z.imaginary) }
    } else {
        catan(z)
    }
}

fn complex_log(number: Value) -> Inexact {
    if let Some((x, y)) = number.as_complex() {
        if is_in_range(number) {
            return clog(Inexact::of(number));
        }
        let real = log_of_magnitude(squared_magnitude(number)) / 2.0;
        return Inexact { real, imaginary: atan2(y, x) };
    }
    let imaginary = if to_f64(number).is_sign_negative() { PI } else { 0.0 };
    Inexact { real: log_of_magnitude(number), imaginary }
}

/// The logarithm is finite for every exact number but zero, even one that no double comes near.
#[unsafe(export_name = "schemec_log_of_magnitude")]
pub(super) extern "C" fn log_of_magnitude(real: Value) -> f64 {
    if let Some(x) = range::to_f64_in_range(real) {
        return x.abs().ln();
    }
    let (significand, exponent) = range::split_exponent(real);
    significand.abs().ln() + exponent as f64 * LN_2
}
