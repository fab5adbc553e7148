//! Exact rationals. Common factors are cancelled before multiplying, as in Knuth's *Seminumerical
//! Algorithms*, 4.5.1, which keeps the operands of each gcd small.

use super::integer::{self, gcd, quotient};
use super::{ONE, TWO, ZERO};
use crate::value::Value;

/// Gives the numerator and the denominator of `rational`.
pub(super) fn parts(rational: Value) -> (Value, Value) {
    rational.as_ratio().unwrap_or((rational, ONE))
}

/// Builds a rational from parts that have no common factor. The denominator must not be zero.
pub(super) fn from_coprime(numerator: Value, denominator: Value) -> Value {
    if integer::is_negative(denominator) {
        from_coprime(integer::subtract(ZERO, numerator), integer::subtract(ZERO, denominator))
    } else if denominator == ONE || numerator == ZERO {
        numerator
    } else {
        Value::ratio(numerator, denominator)
    }
}

/// Applies the integers' addition or subtraction over a common denominator.
pub(super) fn combine(a: Value, b: Value, operation: fn(Value, Value) -> Value) -> Value {
    let ((a, a_denominator), (b, b_denominator)) = (parts(a), parts(b));
    let shared = gcd(a_denominator, b_denominator);
    let (a_only, b_only) = (quotient(a_denominator, shared), quotient(b_denominator, shared));
    let numerator = operation(integer::multiply(a, b_only), integer::multiply(b, a_only));
    let common = gcd(numerator, shared);
    let denominator = integer::multiply(a_only, quotient(b_denominator, common));
    from_coprime(quotient(numerator, common), denominator)
}

pub(super) fn multiply(a: Value, b: Value) -> Value {
    multiply_parts(parts(a), parts(b))
}

pub(super) fn divide(a: Value, b: Value) -> Value {
    let (numerator, denominator) = parts(b);
    multiply_parts(parts(a), (denominator, numerator))
}

fn multiply_parts((a, a_denominator): (Value, Value), (b, b_denominator): (Value, Value)) -> Value {
    let (a, b_denominator) = cancel(a, b_denominator);
    let (b, a_denominator) = cancel(b, a_denominator);
    from_coprime(integer::multiply(a, b), integer::multiply(a_denominator, b_denominator))
}

fn cancel(numerator: Value, denominator: Value) -> (Value, Value) {
    let common = gcd(numerator, denominator);
    (quotient(numerator, common), quotient(denominator, common))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exact_numerator(rational: Value) -> Value {
    parts(rational).0
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exact_denominator(rational: Value) -> Value {
    parts(rational).1
}

#[unsafe(export_name = "schemec_exact_truncate")]
extern "C" fn truncate(rational: Value) -> Value {
    let (numerator, denominator) = parts(rational);
    quotient(numerator, denominator)
}

#[unsafe(export_name = "schemec_exact_floor")]
pub(super) extern "C" fn floor(rational: Value) -> Value {
    match rational.as_ratio() {
        Some((numerator, _)) if integer::is_negative(numerator) => {
            integer::subtract(truncate(rational), ONE)
        }
        _ => truncate(rational),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exact_ceiling(rational: Value) -> Value {
    if rational.as_ratio().is_some() { integer::add(floor(rational), ONE) } else { rational }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exact_round(rational: Value) -> Value {
    let nearest = floor(combine(rational, Value::ratio(ONE, TWO), integer::add));
    let is_tie = parts(rational).1 == TWO;
    if is_tie && integer::is_odd(nearest) { integer::subtract(nearest, ONE) } else { nearest }
}
