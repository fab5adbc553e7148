//! What the types of its operands say about a primitive's result, and what a test's outcome says
//! about its operands. Both are monotone, as a fixpoint needs.
//!
//! An operation with an inexact operand has an inexact result, even `(* 0 1.5)`.

use super::Primitive;
use crate::types::{Hint, Types};

/// The types of the first two operands of a test, given an outcome.
pub type Narrowed = [Types; 2];

impl Primitive {
    /// The types of the result. That of a load is not known from the types of its operands.
    pub fn result_types(self, operands: &[Types]) -> Types {
        let declared = self.signature().result.unwrap_or(Types::BOOLEAN);
        match (self, operands) {
            (Self::TagFloat, _) => Types::FLONUM,
            (_, &[a, b]) if self.is_generic_arithmetic() => {
                declared & self.arithmetic_types(a & self.param(0), b & self.param(1))
            }
            _ => declared,
        }
    }

    fn arithmetic_types(self, a: Types, b: Types) -> Types {
        let both = |types| a.intersects(types) && b.intersects(types);
        let one_with = |one, other| both(one | other) && (a | b).intersects(one);
        let mut result = Types::NONE;
        if both(Types::EXACT_INTEGER) {
            result |= match self {
                Self::Divide => Types::RATIONAL,
                Self::Remainder if !both(Types::BIGNUM) => Types::FIXNUM,
                Self::Modulo if !b.contains(Types::BIGNUM) => Types::FIXNUM,
                _ => Types::EXACT_INTEGER,
            };
        }
        if one_with(Types::RATIO, Types::EXACT_INTEGER) {
            result |= Types::RATIONAL;
        }
        if one_with(Types::FLONUM, Types::RATIONAL) {
            result |= Types::FLONUM;
        }
        if one_with(Types::COMPLEX, Types::REAL) {
            result |= Types::COMPLEX;
            if both(Types::RATIONAL | Types::COMPLEX) {
                // The imaginary part may come to an exact zero.
                result |= Types::RATIONAL;
            }
        }
        result
    }

    /// The hint for the result. That of a load is not known from the hints of its operands.
    pub fn result_hint(self, operands: &[Hint]) -> Hint {
        match (self.signature().result, operands) {
            (_, &[a, b]) if self.is_generic_arithmetic() => {
                let exact = if self == Self::Divide { Hint::empty() } else { a & b & Hint::FIXNUM };
                exact | ((a | b) & Hint::FLONUM)
            }
            _ if matches!(self, Self::RealPart | Self::ImaginaryPart) => Hint::FLONUM,
            (Some(types), _) => Hint::of(types),
            (None, _) => Hint::empty(),
        }
    }

    pub fn is_generic_arithmetic(self) -> bool {
        use Primitive::{Add, Divide, Modulo, Multiply, Quotient, Remainder, Subtract};
        matches!(self, Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo)
    }

    /// What is known of the operands when this test comes out as `outcome`, or `None` if it cannot.
    /// An operand that the test does not have counts as any type.
    pub fn narrow(self, [a, b]: Narrowed, outcome: bool) -> Option<Narrowed> {
        // Not `a` itself, when `b` is sure to be the one value of its type.
        let other_than = |a: Types, b: Types| if b.only_value().is_some() { a - b } else { a };
        let narrowed = match (self, outcome) {
            (Self::Is(types), true) => [a & types, b],
            (Self::Is(types), false) => [a - types, b],
            (Self::Eq | Self::Eqv, true) | (Self::NotEq, false) => [a & b, a & b],
            (Self::Eq | Self::Eqv, false) | (Self::NotEq, true) => {
                [other_than(a, b), other_than(b, a)]
            }
            (Self::IsInteger, true) => [a & (Types::EXACT_INTEGER | Types::FLONUM), b],
            (Self::IsInteger, false) => [a - Types::EXACT_INTEGER, b],
            (Self::IsRecord, true) => [a & Types::RECORD, b],
            (Self::HasValues(_), true) => [a & Types::VALUES, b],
            _ => [a, b],
        };
        (!narrowed.contains(&Types::NONE)).then_some(narrowed)
    }
}

impl Hint {
    /// The evidence that a value is given by being made with these types.
    pub fn of(types: Types) -> Self {
        match types & (Types::FIXNUM | Types::FLONUM) {
            Types::FIXNUM => Self::FIXNUM,
            Types::FLONUM => Self::FLONUM,
            _ => Self::empty(),
        }
    }
}
