//! Powers and roots. They are exact where R7RS asks: integer powers, and roots of squares.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};

use super::complex::{self, Inexact, rectangular, squared_magnitude};
use super::convert::to_f64;
use super::elementary::{csqrt, log_of_magnitude, schemec_complex_exp, schemec_complex_log};
use super::integer::{self, from_limbs, to_big};
use super::{Level, ONE, ZERO, add, divide, eqv, multiply, negate, ratio};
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

/// The exponent is not negative.
#[unsafe(export_name = "schemec_integer_expt")]
extern "C" fn integer_power(base: Value, exponent: Value) -> Value {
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

/// The exponent is an exact integer above zero.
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
    let (z, w) = (Inexact::of(base), Inexact::of(exponent));
    let is_real = Level::common(base, exponent) != Level::Complex;
    if is_real && (!is_below_zero(base) || exponent.as_flonum().is_some_and(|w| w.floor() == w)) {
        let is_beyond_doubles = complex::is_exact(base) && base != ZERO && !z.real.is_normal();
        let scaled = || (log_of_magnitude(base) * w.real).exp() * z.real.signum().powf(w.real);
        Value::flonum(if is_beyond_doubles { scaled() } else { z.real.powf(w.real) })
    } else if w.real == 0.0 && w.imaginary == 0.0 {
        Value::flonum(1.0)
    } else if z.real == 0.0 && z.imaginary == 0.0 && w.real > 0.0 {
        multiply(base, complex::parts(exponent).0)
    } else {
        schemec_complex_exp(multiply(exponent, schemec_complex_log(base)))
    }
}

fn power_to_integer(base: Value, exponent: Value) -> Value {
    match Level::of(base) {
        Level::Flonum => Value::flonum(flonum_power(to_f64(base), exponent)),
        _ if integer::is_negative(exponent) => {
            divide(ONE, power_to_integer(base, negate(exponent)))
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

fn is_below_zero(real: Value) -> bool {
    real.as_flonum().map_or_else(|| integer::is_negative(ratio::parts(real).0), |x| x < 0.0)
}

/// The floor of the root of an integer that is not negative.
#[unsafe(export_name = "schemec_integer_sqrt")]
extern "C" fn integer_sqrt(integer: Value) -> Value {
    match integer.as_fixnum() {
        Some(n) => Value::fixnum(n.isqrt()),
        None => from_limbs(false, to_big(integer).unsigned_abs().sqrt().as_words()),
    }
}

#[unsafe(export_name = "schemec_sqrt")]
extern "C" fn sqrt(number: Value) -> Value {
    match Level::of(number) {
        Level::Complex => {
            exact_complex_sqrt(number).unwrap_or_else(|| inexact_complex_sqrt(number))
        }
        _ if is_below_zero(number) => rectangular(ZERO, sqrt(negate(number))),
        Level::Flonum => Value::flonum(to_f64(number).sqrt()),
        Level::Integer | Level::Ratio => rational_sqrt(number),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_sqrt_of_negative(x: f64) -> Value {
    Inexact { real: 0.0, imaginary: (-x).sqrt() }.into()
}

/// The root of n/d is that of nd, over d.
fn rational_sqrt(rational: Value) -> Value {
    let (numerator, denominator) = ratio::parts(rational);
    let product = integer::multiply(numerator, denominator);
    let root = integer_sqrt(product);
    if eqv(integer::multiply(root, root), product) {
        return ratio::divide(root, denominator);
    }
    // Beyond the range of doubles, the product is so large that the floor loses nothing.
    let x = to_f64(rational);
    Value::flonum(if x.is_normal() { x.sqrt() } else { to_f64(ratio::divide(root, denominator)) })
}

/// Unlike C, R7RS wants a root with no real part to lie above the axis, even that of `-1.0-0.0i`.
fn inexact_complex_sqrt(number: Value) -> Value {
    let root = csqrt(Inexact::of(number));
    if root.real == 0.0 { Inexact { imaginary: root.imaginary.abs(), ..root } } else { root }.into()
}

fn exact_complex_sqrt(number: Value) -> Option<Value> {
    let if_exact = |number| complex::is_exact(number).then_some(number);
    let two = Value::fixnum(2);
    let (real, imaginary) = complex::parts(if_exact(number)?);
    let magnitude = if_exact(complex_magnitude(number))?;
    let root = if_exact(rational_sqrt(divide(add(magnitude, real), two)))?;
    Some(rectangular(root, divide(imaginary, multiply(two, root))))
}

#[unsafe(export_name = "schemec_complex_magnitude")]
extern "C" fn complex_magnitude(number: Value) -> Value {
    if complex::is_exact(number) {
        return rational_sqrt(squared_magnitude(number));
    }
    let z = Inexact::of(number);
    Value::flonum(z.real.hypot(z.imaginary))
}
