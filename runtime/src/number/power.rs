//! Powers. They are exact for an exact base and an exact integer exponent.

use std::f64::consts::PI;
use std::ffi::c_int;

use dashu_base::BitTest;

use super::complex::{self, Inexact, squared_magnitude};
use super::convert::{exact, to_f64};
use super::elementary::{cexp, ldexp, log_of_magnitude, schemec_complex_exp, schemec_complex_log};
use super::integer::{self, to_big};
use super::{
    Level, ONE, TWO, ZERO, divide, is_below_zero, multiply, negate, range, ratio, subtract,
};
use crate::heap;
use crate::value::Value;

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_expt(base: f64, exponent: f64) -> f64 {
    base.powf(exponent)
}

/// The sign is settled apart, since a large odd exponent is even as a double.
#[unsafe(export_name = "schemec_fl_integer_expt")]
extern "C" fn flonum_power(base: f64, exponent: Value) -> f64 {
    let magnitude = base.abs().powf(to_f64(exponent));
    if integer::is_odd(exponent) { magnitude.copysign(base) } else { magnitude }
}

/// Raises an exact integer to an exact integer that is not negative.
pub(super) fn integer_power(base: Value, exponent: Value) -> Value {
    let small = || base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.try_into().ok()?);
    if let Some(power) = small() {
        return integer::from_i128(power.into());
    }
    require_power(log_of_magnitude(base), exponent);
    match exponent.as_index() {
        Some(count) if *integer::split(base).1 != [1] && base != ZERO => {
            integer::from_big(&to_big(base).pow(count))
        }
        _ => power_by_squaring(base, exponent),
    }
}

/// Stops at once if the result could not fit, and not after hours of multiplying.
fn require_power(log_of_base: f64, exponent: Value) {
    heap::require((log_of_base * to_f64(exponent) / 256f64.ln()) as usize);
}

/// Raises any number to an exact integer above zero.
fn power_by_squaring(base: Value, exponent: Value) -> Value {
    let exponent = to_big(exponent);
    (0..exponent.bit_len() - 1).rev().fold(base, |power, place| {
        let square = multiply(power, power);
        if exponent.bit(place) { multiply(square, base) } else { square }
    })
}

/// If the base is an exact zero, the exponent is zero or has a positive real part.
#[unsafe(no_mangle)]
extern "C" fn schemec_expt(base: Value, exponent: Value) -> Value {
    if Level::of(exponent) == Level::Integer {
        return power_to_integer(base, exponent);
    }
    let (z, w) = (Inexact::clamped(base), Inexact::clamped(exponent));
    let is_real = Level::common(base, exponent) != Level::Complex;
    if is_real && (!is_below_zero(base) || exponent.as_flonum().is_some_and(|w| w.floor() == w)) {
        // From its square on, a base beyond the range overflows or underflows as the clamped one does.
        let needs_scaling = !range::is_in_range(base) && w.real.abs() < 2.0;
        Value::flonum(if needs_scaling {
            scaled_power(base, exponent)
        } else {
            z.real.powf(w.real)
        })
    } else if is_real && range::is_vast(exponent) {
        // The base is negative, so each 2 in the exponent is a whole turn.
        let turns = divide(exponent, TWO);
        let angle = 2.0 * PI * to_f64(subtract(turns, ratio::floor(turns)));
        cexp(Inexact { real: log_of_magnitude(base) * w.real, imaginary: angle }).into()
    } else if w.is_zero() {
        Value::flonum(1.0)
    } else if z.is_zero() && w.real > 0.0 {
        multiply(base, complex::parts(exponent).0)
    } else {
        schemec_complex_exp(multiply(exponent, schemec_complex_log(base)))
    }
}

/// Raises a rational m·2^e to a finite power w, as m^w·2^(ew). The product ew is kept exact, since
/// the result would magnify any error in it.
fn scaled_power(base: Value, exponent: Value) -> f64 {
    let (significand, scale) = range::split_exponent(base);
    let scale = multiply(Value::fixnum(scale), exact(exponent));
    let whole = ratio::floor(scale);
    let unscaled = significand.powf(to_f64(exponent)) * to_f64(subtract(scale, whole)).exp2();
    ldexp(unscaled, to_f64(whole) as c_int)
}

fn power_to_integer(base: Value, exponent: Value) -> Value {
    match Level::of(base) {
        Level::Flonum => Value::flonum(flonum_power(to_f64(base), exponent)),
        _ if integer::is_negative(exponent) => {
            let power = power_to_integer(base, negate(exponent));
            let z = Inexact::clamped(power);
            // A complex power that has overflowed or underflowed would give NaNs when inverted.
            if z.is_finite() && !z.is_zero() {
                divide(ONE, power)
            } else {
                power_to_integer(divide(ONE, base), negate(exponent))
            }
        }
        Level::Integer | Level::Ratio => {
            let (numerator, denominator) = ratio::parts(base);
            let raise = |part| integer_power(part, exponent);
            ratio::from_coprime(raise(numerator), raise(denominator))
        }
        Level::Complex if !complex::is_exact(base) && exponent == ZERO => Value::flonum(1.0),
        Level::Complex if exponent == ZERO => ONE,
        Level::Complex => {
            if complex::is_exact(base) {
                let (real, imaginary) = complex::parts(base);
                let sizes =
                    [squared_magnitude(base), ratio::parts(real).1, ratio::parts(imaginary).1];
                let largest =
                    sizes.map(|size| log_of_magnitude(size)).into_iter().fold(0.0, f64::max);
                require_power(largest / 2.0, exponent);
            }
            power_by_squaring(base, exponent)
        }
    }
}
