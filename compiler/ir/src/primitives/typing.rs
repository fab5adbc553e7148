//! What the types of its operands say about a primitive's result, and what a test's outcome says
//! about its operands. Both are monotone, as a fixpoint needs.
//!
//! An operation with an inexact operand has an inexact result, even `(* 0 1.5)`.

use super::rules::Passes;
use super::{Primitive, Traits};
use crate::types::{Hint, Types};

/// The types of the first two operands of a test, given an outcome.
pub type Narrowed = [Types; 2];

impl Primitive {
    /// The types of the result. That of a load is not known from the types of its operands.
    pub fn result_types(self, operands: &[Types]) -> Types {
        let declared = self.signature().result.unwrap_or(Types::BOOLEAN);
        match (self, operands) {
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
            result |= self.rules().on_integers.map_or(Types::EXACT_INTEGER, |rule| rule(a, b));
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
                let exact = if self.rules().on_fixnums.is_none() {
                    Hint::empty()
                } else {
                    a & b & Hint::FIXNUM
                };
                exact | ((a | b) & Hint::FLONUM)
            }
            _ if self.has(Traits::LIKELY_FLONUM) => Hint::FLONUM,
            (Some(types), _) => Hint::of(types),
            (None, _) => Hint::empty(),
        }
    }

    /// What is known of the operands when this test comes out as `outcome`, or `None` if it cannot.
    /// An operand that the test does not have counts as any type.
    pub fn narrow(self, [a, b]: Narrowed, outcome: bool) -> Option<Narrowed> {
        // What differs from the only value of a type cannot have that type.
        let other_than = |a: Types, b: Types| if b.only_value().is_some() { a - b } else { a };
        let narrowed = match (self, outcome) {
            (Self::Is(types), true) => [a & types, b],
            (Self::Is(types), false) => [a - types, b],
            (Self::Eq | Self::Eqv, true) | (Self::NotEq, false) => [a & b, a & b],
            (Self::Eq | Self::Eqv, false) | (Self::NotEq, true) => {
                [other_than(a, b), other_than(b, a)]
            }
            _ => match (self.rules().passes, outcome) {
                (Some(Passes { only, .. }), true) => [a & only, b],
                (Some(Passes { all, .. }), false) => [a - all, b],
                (None, _) => [a, b],
            },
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
