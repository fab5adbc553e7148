//! Square roots and magnitudes. They are exact if the operand and the true result are.

use dashu_base::{SquareRoot, UnsignedAbs};

use super::complex::{self, Inexact, rectangular, squared_magnitude};
use super::convert::to_f64;
use super::elementary::csqrt;
use super::integer::{self, from_limbs, to_big};
use super::{
    Level, TWO, ZERO, absolute, add, divide, eqv, is_below_zero, multiply, negate, range, ratio,
};
use crate::value::Value;

/// Gives the floor of the root of an integer that is not negative.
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
    let beyond_range = || to_f64(ratio::divide(root, denominator));
    Value::flonum(range::to_f64_in_range(rational).map_or_else(beyond_range, f64::sqrt))
}

/// Gives a rational that is nearer to the root of a positive one than a double could be.
fn approximate_sqrt(rational: Value) -> Value {
    let (numerator, denominator) = ratio::parts(rational);
    let scale = integer::from_i128(1 << u64::BITS);
    let [numerator, denominator] = [numerator, denominator].map(|it| integer::multiply(it, scale));
    ratio::divide(integer_sqrt(integer::multiply(numerator, denominator)), denominator)
}

/// Unlike C, R7RS wants a root with no real part to lie above the axis, even that of `-1.0-0.0i`.
fn inexact_complex_sqrt(number: Value) -> Value {
    if !range::is_in_range(number) {
        return complex_sqrt_beyond_range(number);
    }
    let root = csqrt(Inexact::of(number));
    if root.real == 0.0 { Inexact { imaginary: root.imaginary.abs(), ..root } } else { root }.into()
}

/// The larger part of the root of x + iy is the root of (|z| + |x|)/2, and twice the product of
/// the parts is y.
fn complex_sqrt_beyond_range(number: Value) -> Value {
    let (x, y) = complex::parts(number);
    let magnitude = approximate_sqrt(squared_magnitude(number));
    let larger = approximate_sqrt(divide(add(magnitude, absolute(x)), TWO));
    let smaller = divide(absolute(y), multiply(TWO, larger));
    let (real, imaginary) = if is_below_zero(x) { (smaller, larger) } else { (larger, smaller) };
    complex::inexact(to_f64(real), to_f64(imaginary).copysign(to_f64(y)))
}

fn exact_complex_sqrt(number: Value) -> Option<Value> {
    let if_exact = |number| complex::is_exact(number).then_some(number);
    let (real, imaginary) = complex::parts(if_exact(number)?);
    let magnitude = if_exact(complex_magnitude(number))?;
    let root = if_exact(rational_sqrt(divide(add(magnitude, real), TWO)))?;
    Some(rectangular(root, divide(imaginary, multiply(TWO, root))))
}

#[unsafe(export_name = "schemec_complex_magnitude")]
extern "C" fn complex_magnitude(number: Value) -> Value {
    if complex::is_exact(number) {
        return rational_sqrt(squared_magnitude(number));
    }
    let z = Inexact::of(number);
    Value::flonum(z.real.hypot(z.imaginary))
}
