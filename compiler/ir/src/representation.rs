//! How a value is held in a register.
//!
//! Each variable has a representation, each function gives those of its results, and each row of the
//! table of primitives those of its operands and result. Only a tagged value is seen by the collector,
//! can be stored in an object, or can pass through an indirect call.
//!
//! A new raw representation takes a variant, its [`Raw`] row, the two primitives that convert it, and
//! its machine type in the code generator. The verifier, the text form and `represent` go by the row.

use crate::primitives::Primitive;
use crate::program::Const;
use crate::types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Representation {
    /// Any Scheme value, as a word.
    Tagged,
    /// A flonum, as a double.
    F64,
}

/// What there is to know of a representation other than [`Representation::Tagged`].
#[derive(Clone, Copy)]
pub struct Raw {
    /// The types of the values that the representation holds.
    pub types: Types,
    /// The primitive that makes the tagged value.
    pub tag: Primitive,
    /// The primitive that takes the raw value out of a tagged one, which has one of `types`.
    pub untag: Primitive,
    /// A constant that the representation holds, which stands in for an ill-typed one in dead code.
    pub zero: Const,
}

impl Representation {
    pub const ALL: [Self; 2] = [Self::Tagged, Self::F64];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tagged => "tagged",
            Self::F64 => "f64",
        }
    }

    pub const fn raw(self) -> Option<Raw> {
        match self {
            Self::Tagged => None,
            Self::F64 => Some(Raw {
                types: Types::FLONUM,
                tag: Primitive::TagFloat,
                untag: Primitive::UntagFloat,
                zero: Const::Flonum(0),
            }),
        }
    }

    /// The types of the values that the representation can hold.
    pub const fn types(self) -> Types {
        match self.raw() {
            Some(raw) => raw.types,
            None => Types::ANY,
        }
    }

    /// The row of each raw representation.
    pub fn all_raw() -> impl Iterator<Item = Raw> {
        Self::ALL.into_iter().filter_map(Self::raw)
    }
}

/// How the elements of a string or a bytevector lie in memory, for the typed loads and stores that
/// reach them. The fields of every other object are tagged words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// The low byte of a fixnum.
    U8,
    /// The code point of a character.
    CodePoint,
}

impl Element {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::CodePoint => 4,
        }
    }

    /// Whether a load may give something other than what was stored.
    pub fn truncates(self) -> bool {
        match self {
            Self::U8 => true,
            Self::CodePoint => false,
        }
    }
}
