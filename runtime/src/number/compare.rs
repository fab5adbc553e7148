//! Comparisons. They are exact whatever the operands, and so transitive. None allocates in the
//! heap.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::convert::{to_f64, to_lossless_f64};
use super::{Level, complex, integer, ratio};
use crate::value::Value;

/// Orders two reals, or gives `None` if either is a NaN.
#[inline]
pub(super) fn compare(a: Value, b: Value) -> Option<Ordering> {
    if Level::common(a, b) == Level::Integer {
        return Some(integer::compare(a, b));
    }
    match (to_lossless_f64(a), to_lossless_f64(b)) {
        (Some(a), Some(b)) => a.partial_cmp(&b),
        (Some(a), None) if !a.is_finite() => a.partial_cmp(&0.0),
        (None, Some(b)) if !b.is_finite() => 0.0.partial_cmp(&b),
        _ => Some(compare_finite(a, b)),
    }
}

fn compare_finite(a: Value, b: Value) -> Ordering {
    let ((a, a_denominator), (b, b_denominator)) = (fraction(a), fraction(b));
    (a * b_denominator).cmp(&(b * a_denominator))
}

fn fraction(finite: Value) -> (IBig, IBig) {
    if Level::of(finite) == Level::Flonum {
        let rational = RBig::try_from(to_f64(finite)).expect("a finite flonum");
        let (numerator, denominator) = rational.into_parts();
        return (numerator, denominator.into());
    }
    let (numerator, denominator) = ratio::parts(finite);
    (integer::to_big(numerator), integer::to_big(denominator))
}

#[unsafe(no_mangle)]
pub(super) extern "C" fn schemec_number_equal(a: Value, b: Value) -> Value {
    let equal = |a, b| compare(a, b) == Some(Ordering::Equal);
    Value::boolean(match Level::common(a, b) {
        Level::Integer | Level::Ratio => eqv(a, b),
        Level::Flonum => equal(a, b),
        Level::Complex => {
            let (a, b) = (complex::parts(a), complex::parts(b));
            equal(a.0, b.0) && equal(a.1, b.1)
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_less(a: Value, b: Value) -> Value {
    Value::boolean(compare(a, b).is_some_and(Ordering::is_lt))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_less_or_equal(a: Value, b: Value) -> Value {
    Value::boolean(compare(a, b).is_some_and(Ordering::is_le))
}

/// Applies `eqv?` to any two values. Flonums are the same if their bits are.
#[inline]
pub fn eqv(a: Value, b: Value) -> bool {
    a == b || a.is_pointer() && b.is_pointer() && are_same_boxed_number(a, b)
}

fn are_same_boxed_number(a: Value, b: Value) -> bool {
    let same_parts = |a: (Value, Value), b: Option<(Value, Value)>| {
        b.is_some_and(|b| eqv(a.0, b.0) && eqv(a.1, b.1))
    };
    if let Some(a) = a.as_bignum() {
        b.as_bignum() == Some(a)
    } else if let Some(a) = a.as_flonum() {
        b.as_flonum().map(f64::to_bits) == Some(a.to_bits())
    } else if let Some(a) = a.as_ratio() {
        same_parts(a, b.as_ratio())
    } else {
        a.as_complex().is_some_and(|a| same_parts(a, b.as_complex()))
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_eqv(a: Value, b: Value) -> Value {
    Value::boolean(eqv(a, b))
}
