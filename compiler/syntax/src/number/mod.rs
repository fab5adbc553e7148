//! The numeric tower as values, and its written form.

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// Its denominator is above one.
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
