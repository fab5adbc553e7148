//! The numeric tower as values, and its written form.

mod parse;
mod print;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;

pub use self::parse::parse;
pub use self::print::{print, print_flonum};

/// The radixes that [`parse`] and [`print`] take.
pub const RADIXES: RangeInclusive<u32> = 2..=36;

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// A fraction whose denominator is above one.
    Ratio(RBig),
    Flonum(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// The real and imaginary parts. Both are exact or both are inexact, and the imaginary part
    /// is not an exact zero.
    Complex(Box<[Real; 2]>),
}

impl Real {
    pub const ZERO: Real = Real::Integer(IBig::ZERO);

    pub fn is_exact(&self) -> bool {
        !matches!(self, Real::Flonum(_))
    }

    fn is_eqv(&self, other: &Real) -> bool {
        match (self, other) {
            (Real::Flonum(x), Real::Flonum(y)) => x.to_bits() == y.to_bits(),
            _ => self == other,
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self {
            Real::Integer(n) => n.to_f64().value(),
            Real::Ratio(q) => q.to_f64().value(),
            Real::Flonum(x) => *x,
        }
    }

    /// The same value, unless it is an infinity or a NaN.
    pub fn into_rational(self) -> Option<RBig> {
        match self {
            Real::Integer(n) => Some(n.into()),
            Real::Ratio(q) => Some(q),
            Real::Flonum(x) => x.try_into().ok(),
        }
    }
}

impl From<RBig> for Real {
    fn from(q: RBig) -> Real {
        if q.is_int() { Real::Integer(q.into_parts().0) } else { Real::Ratio(q) }
    }
}

impl Number {
    /// Scheme's `eqv?`. Unlike `==`, it tells `0.0` from `-0.0`, and holds of a NaN and itself.
    pub fn is_eqv(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Real(x), Number::Real(y)) => x.is_eqv(y),
            (Number::Complex(x), Number::Complex(y)) => x[0].is_eqv(&y[0]) && x[1].is_eqv(&y[1]),
            _ => false,
        }
    }

    pub fn rectangular(real: Real, imaginary: Real) -> Number {
        if imaginary == Real::ZERO {
            Number::Real(real)
        } else if real.is_exact() && imaginary.is_exact() {
            Number::Complex(Box::new([real, imaginary]))
        } else {
            Number::Complex(Box::new([real, imaginary].map(|part| Real::Flonum(part.to_f64()))))
        }
    }

    pub fn polar(magnitude: Real, angle: Real) -> Number {
        if magnitude == Real::ZERO || angle == Real::ZERO {
            return Number::Real(magnitude);
        }
        let (magnitude, (sin, cos)) = (magnitude.to_f64(), angle.to_f64().sin_cos());
        Number::rectangular(Real::Flonum(magnitude * cos), Real::Flonum(magnitude * sin))
    }

    /// The exact number of the same value, unless a part is an infinity or a NaN.
    pub fn into_exact(self) -> Option<Number> {
        let exact = |part: Real| part.into_rational().map(Real::from);
        match self {
            Number::Real(real) => exact(real).map(Number::Real),
            Number::Complex(parts) => {
                let [real, imaginary] = *parts;
                Some(Number::rectangular(exact(real)?, exact(imaginary)?))
            }
        }
    }
}
