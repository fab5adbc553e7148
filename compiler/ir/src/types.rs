//! Sets of basic types.

use std::fmt;

use schemec_syntax::datum::{Data, Datum};
use schemec_syntax::number::{Number, Real};

use crate::program::Const;

bitflags::bitflags! {
    /// Each value has exactly one of these types. The empty set belongs to code that is not reached.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Types: u32 {
        const FIXNUM = 1 << 0;
        const BIGNUM = 1 << 1;
        const RATIO = 1 << 2;
        const FLONUM = 1 << 3;
        const COMPLEX = 1 << 4;
        const FALSE = 1 << 5;
        const TRUE = 1 << 6;
        const NULL = 1 << 7;
        const UNSPECIFIED = 1 << 8;
        const EOF = 1 << 9;
        const CHAR = 1 << 10;
        const SYMBOL = 1 << 11;
        const STRING = 1 << 12;
        const BYTEVECTOR = 1 << 13;
        const PAIR = 1 << 14;
        const VECTOR = 1 << 15;
        const PROCEDURE = 1 << 16;
        const RECORD = 1 << 17;
        const RECORD_TYPE = 1 << 18;
        const BOX = 1 << 19;
        const VALUES = 1 << 20;
        const CONTINUATION = 1 << 21;
        const PORT = 1 << 22;
        const NUMERIC_VECTOR = 1 << 23;
        const EPHEMERON = 1 << 24;
    }

    /// The kinds of number that a variable is likely to hold, where there is evidence. Overflow
    /// and unknown values give none. A wrong hint costs time, never correctness.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Hint: u8 {
        const FIXNUM = 1 << 0;
        const FLONUM = 1 << 1;
    }
}

impl Types {
    pub const NONE: Self = Self::empty();
    pub const ANY: Self = Self::all();
    pub const BOOLEAN: Self = Self::FALSE.union(Self::TRUE);
    pub const LIST: Self = Self::PAIR.union(Self::NULL);
    pub const EXACT_INTEGER: Self = Self::FIXNUM.union(Self::BIGNUM);
    pub const RATIONAL: Self = Self::EXACT_INTEGER.union(Self::RATIO);
    pub const REAL: Self = Self::RATIONAL.union(Self::FLONUM);
    pub const NUMBER: Self = Self::REAL.union(Self::COMPLEX);
    /// The types that have a written form, and so can come from `read`.
    const DATUM: Self = Self::NUMBER
        .union(Self::BOOLEAN)
        .union(Self::LIST)
        .union(Self::CHAR)
        .union(Self::SYMBOL)
        .union(Self::STRING)
        .union(Self::BYTEVECTOR)
        .union(Self::NUMERIC_VECTOR)
        .union(Self::VECTOR);
    /// The types for which `eqv?` is more than `eq?`.
    pub const BOXED_NUMBER: Self = Self::NUMBER.difference(Self::FIXNUM);
    /// The types that have one value.
    pub const SINGLETON: Self =
        Self::BOOLEAN.union(Self::NULL).union(Self::UNSPECIFIED).union(Self::EOF);
    /// The types that the collector never needs to see.
    pub const UNTRACED: Self = Self::SINGLETON.union(Self::FIXNUM).union(Self::CHAR);
    /// The types that never need a write barrier.
    pub const IMMEDIATE: Self = Self::UNTRACED.union(Self::SYMBOL).union(Self::RECORD_TYPE);

    pub fn of(constant: Const, data: &Data) -> Self {
        match constant {
            Const::Fixnum(_) => Self::FIXNUM,
            Const::Flonum(_) => Self::FLONUM,
            Const::Char(_) => Self::CHAR,
            Const::Boolean(false) => Self::FALSE,
            Const::Boolean(true) => Self::TRUE,
            Const::Null => Self::NULL,
            Const::Unspecified => Self::UNSPECIFIED,
            Const::Eof => Self::EOF,
            Const::Unassigned => Self::NONE,
            Const::Symbol(_) => Self::SYMBOL,
            Const::RecordType(_) => Self::RECORD_TYPE,
            Const::Closure(_) => Self::PROCEDURE,
            Const::Literal(datum) => Self::of_datum(&data[datum]),
        }
    }

    pub fn of_datum(datum: &Datum) -> Self {
        match datum {
            Datum::Null => Self::NULL,
            Datum::Unspecified => Self::UNSPECIFIED,
            Datum::Eof => Self::EOF,
            Datum::Boolean(false) => Self::FALSE,
            Datum::Boolean(true) => Self::TRUE,
            Datum::Char(_) => Self::CHAR,
            Datum::Symbol(_) => Self::SYMBOL,
            Datum::String(_) => Self::STRING,
            Datum::Bytevector(_) => Self::BYTEVECTOR,
            Datum::NumericVector(..) => Self::NUMERIC_VECTOR,
            Datum::Pair(..) => Self::PAIR,
            Datum::Vector(_) => Self::VECTOR,
            Datum::Number(Number::Complex(_)) => Self::COMPLEX,
            Datum::Number(Number::Real(Real::Flonum(_))) => Self::FLONUM,
            Datum::Number(Number::Real(Real::Ratio(_))) => Self::RATIO,
            Datum::Number(Number::Real(Real::Integer(_))) => match Const::immediate(datum) {
                Some(_) => Self::FIXNUM,
                None => Self::BIGNUM,
            },
        }
    }

    /// The value, if these types have only one.
    pub fn only_value(self) -> Option<Const> {
        Some(match self {
            Self::FALSE => Const::Boolean(false),
            Self::TRUE => Const::Boolean(true),
            Self::NULL => Const::Null,
            Self::UNSPECIFIED => Const::Unspecified,
            Self::EOF => Const::Eof,
            _ => return None,
        })
    }

    /// How a message names what a check for these types expected.
    pub fn phrase(self) -> String {
        match self {
            Self::FIXNUM => "a small exact integer".into(),
            Self::EXACT_INTEGER => "an exact integer".into(),
            Self::FLONUM => "an inexact real number".into(),
            Self::RATIONAL => "an exact real number".into(),
            Self::REAL => "a real number".into(),
            Self::CHAR => "a character".into(),
            Self::EPHEMERON => "an ephemeron".into(),
            Self::NUMERIC_VECTOR => "a numeric vector".into(),
            _ => format!("a {}", self.to_string().replace('|', " or a ")),
        }
    }
}

impl Const {
    /// `datum` as a constant, unless it has to be a [`Const::Literal`].
    pub fn immediate(datum: &Datum) -> Option<Self> {
        Some(match datum {
            Datum::Null => Self::Null,
            Datum::Unspecified => Self::Unspecified,
            Datum::Eof => Self::Eof,
            Datum::Boolean(b) => Self::Boolean(*b),
            Datum::Char(c) => Self::Char(*c),
            Datum::Symbol(name) => Self::Symbol(*name),
            Datum::Number(Number::Real(Real::Flonum(x))) => Self::flonum(*x),
            Datum::Number(Number::Real(Real::Integer(n))) => Self::fixnum(n.try_into().ok()?)?,
            _ => return None,
        })
    }

    /// `n` as a constant, if it fits a fixnum.
    pub fn fixnum(n: i64) -> Option<Self> {
        schemec_abi::value::fits_fixnum(n).then_some(Self::Fixnum(n))
    }

    /// Whether `eq?` tells the constant from every other value by its word alone, as a switch does.
    pub fn is_word(self) -> bool {
        !matches!(self, Self::Flonum(_) | Self::Literal(_) | Self::Closure(_))
    }

    pub fn flonum(x: f64) -> Self {
        Self::Flonum(x.to_bits())
    }
}

/// The sets that are written as one word, each before its subsets.
const GROUPS: [(Types, &str); 7] = [
    (Types::ANY, "any"),
    (Types::DATUM, "datum"),
    (Types::NUMBER, "number"),
    (Types::REAL, "real"),
    (Types::EXACT_INTEGER, "exact-integer"),
    (Types::BOOLEAN, "boolean"),
    (Types::LIST, "list"),
];

impl Types {
    /// Reads what `Display` writes, such as `fixnum|list`.
    pub fn parse(text: &str) -> Option<Self> {
        let named = |word: &str| match GROUPS.iter().find(|group| group.1 == word) {
            Some(&(group, _)) => Some(group),
            None => Self::ANY.iter().chain([Self::NONE]).find(|types| types.to_string() == word),
        };
        text.split('|').map(named).collect()
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut left = *self;
        let mut names = Vec::new();
        for (group, name) in GROUPS {
            if left.contains(group) {
                left -= group;
                names.push(name.to_owned());
            }
        }
        names.extend(left.iter_names().map(|(name, _)| name.to_lowercase().replace('_', "-")));
        f.write_str(&if names.is_empty() { "none".to_owned() } else { names.join("|") })
    }
}
