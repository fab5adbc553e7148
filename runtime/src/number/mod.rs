//! The numeric tower, past what compiled code does inline.
//!
//! These functions take apart and build values in the heap directly. Each trusts the types of its
//! operands, which the caller has checked, and gives its result in its simplest form: an integer
//! that fits is a fixnum, a ratio is in lowest terms, and an imaginary part is not an exact zero.

mod angle;
mod bits;
mod bytes;
mod compare;
mod complex;
mod convert;
mod elementary;
mod integer;
mod limbs;
mod power;
mod product;
mod random;
mod range;
mod ratio;
mod room;
mod root;
mod special;
#[cfg(test)]
mod tests;
mod text;

use schemec_abi::object::Kind;

pub use self::compare::eqv;
use self::convert::{exact, to_f64};
use self::range::mixed_arithmetic;
pub use self::text::print;
use crate::value::Value;

const ZERO: Value = Value::fixnum(0);
const ONE: Value = Value::fixnum(1);
const TWO: Value = Value::fixnum(2);

/// Whether `value` is a number that lies in the heap.
#[inline]
pub fn is_boxed(value: Value) -> bool {
    [Kind::Flonum, Kind::Bignum, Kind::Ratio, Kind::Complex]
        .into_iter()
        .any(|kind| value.payload(kind).is_some())
}

/// An operation is carried out at the higher of its operands' levels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Integer,
    Ratio,
    Flonum,
    Complex,
}

impl Level {
    #[inline]
    fn of(number: Value) -> Level {
        if number.as_fixnum().is_some() || number.as_bignum().is_some() {
            Level::Integer
        } else if number.as_complex().is_some() {
            Level::Complex
        } else if number.as_ratio().is_some() {
            Level::Ratio
        } else {
            Level::Flonum
        }
    }

    #[inline]
    fn common(a: Value, b: Value) -> Level {
        Level::of(a).max(Level::of(b))
    }
}

#[unsafe(export_name = "schemec_add")]
extern "C" fn add(a: Value, b: Value) -> Value {
    match complex::unboxed_parts(a, b) {
        Some([a, b, c, d]) => complex::inexact(a + c, b + d),
        None => add_by_level(a, b),
    }
}

#[inline(never)]
fn add_by_level(a: Value, b: Value) -> Value {
    match Level::common(a, b) {
        Level::Integer => integer::add(a, b),
        Level::Ratio => ratio::combine(a, b, integer::add),
        Level::Flonum => mixed_arithmetic([a, b], |a, b| a + b, add_by_level),
        Level::Complex => complex::add(a, b),
    }
}

#[unsafe(export_name = "schemec_subtract")]
extern "C" fn subtract(a: Value, b: Value) -> Value {
    match complex::unboxed_parts(a, b) {
        Some([a, b, c, d]) => complex::inexact(a - c, b - d),
        None => subtract_by_level(a, b),
    }
}

#[inline(never)]
fn subtract_by_level(a: Value, b: Value) -> Value {
    match Level::common(a, b) {
        Level::Integer => integer::subtract(a, b),
        Level::Ratio => ratio::combine(a, b, integer::subtract),
        Level::Flonum => mixed_arithmetic([a, b], |a, b| a - b, subtract_by_level),
        Level::Complex => complex::add(a, negate(b)),
    }
}

extern "C" fn multiply(a: Value, b: Value) -> Value {
    match complex::unboxed_parts(a, b) {
        Some([a, b, c, d]) => complex::inexact(a * c - b * d, a * d + b * c),
        None => multiply_by_level(a, b),
    }
}

#[inline(never)]
fn multiply_by_level(a: Value, b: Value) -> Value {
    match Level::common(a, b) {
        Level::Integer => integer::multiply(a, b),
        Level::Ratio => ratio::multiply(a, b),
        Level::Flonum => mixed_arithmetic([a, b], |a, b| a * b, ratio::multiply),
        Level::Complex => complex::multiply(a, b),
    }
}

#[unsafe(export_name = "schemec_divide")]
extern "C" fn divide(a: Value, b: Value) -> Value {
    match Level::common(a, b) {
        Level::Integer | Level::Ratio => ratio::divide(a, b),
        Level::Flonum => mixed_arithmetic([a, b], |a, b| a / b, ratio::divide),
        Level::Complex => complex::divide(a, b),
    }
}

/// Negation multiplies, since subtracting from zero would lose the sign of an inexact zero.
fn negate(number: Value) -> Value {
    multiply(Value::fixnum(-1), number)
}

fn is_below_zero(real: Value) -> bool {
    real.as_flonum().map_or_else(|| integer::is_negative(ratio::parts(real).0), |x| x < 0.0)
}

fn absolute(real: Value) -> Value {
    if is_below_zero(real) { negate(real) } else { real }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_quotient(a: Value, b: Value) -> Value {
    divide_integers(a, b, integer::quotient)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_remainder(a: Value, b: Value) -> Value {
    divide_integers(a, b, integer::remainder)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_modulo(a: Value, b: Value) -> Value {
    divide_integers(a, b, integer::modulo)
}

/// Inexact integers are divided exactly, so that only the result is rounded.
#[inline]
fn divide_integers(a: Value, b: Value, operation: fn(Value, Value) -> Value) -> Value {
    if Level::common(a, b) == Level::Integer {
        operation(a, b)
    } else {
        Value::flonum(to_f64(operation(exact(a), exact(b))))
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_is_integer(value: Value) -> Value {
    Value::boolean(match value.as_flonum() {
        Some(x) => x.fract() == 0.0,
        None => value.as_fixnum().is_some() || value.as_bignum().is_some(),
    })
}
