//! The operations that fixnums, flonums and the whole numeric tower have in common.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};

/// An operation whose result on two fixnums is an integer, but may be too large for a fixnum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Division {
    Quotient,
    Remainder,
    Modulo,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Less,
    LessOrEqual,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NumericOperation {
    Arithmetic(Arithmetic),
    /// Division that gives a ratio or a flonum where the quotient is not whole.
    Divide,
    IntegerDivision(Division),
    Comparison(Relation),
}

impl Relation {
    pub fn on_fixnums(self) -> IntCC {
        match self {
            Self::Equal => IntCC::Equal,
            Self::Less => IntCC::SignedLessThan,
            Self::LessOrEqual => IntCC::SignedLessThanOrEqual,
        }
    }

    pub fn on_doubles(self) -> FloatCC {
        match self {
            Self::Equal => FloatCC::Equal,
            Self::Less => FloatCC::LessThan,
            Self::LessOrEqual => FloatCC::LessThanOrEqual,
        }
    }
}

impl From<Arithmetic> for NumericOperation {
    fn from(arithmetic: Arithmetic) -> Self {
        Self::Arithmetic(arithmetic)
    }
}

impl From<Division> for NumericOperation {
    fn from(division: Division) -> Self {
        Self::IntegerDivision(division)
    }
}

impl From<Relation> for NumericOperation {
    fn from(relation: Relation) -> Self {
        Self::Comparison(relation)
    }
}
