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
use crate::range::Range;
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

/// How an element of a string, a bytevector or a numeric vector lies in memory, for the typed loads and
/// stores that reach it. The fields of every other object are tagged words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub scalar: Scalar,
    pub bytes: u8,
    /// The bytes from one index to the next.
    pub stride: u8,
    /// Every target is little-endian.
    pub is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Unsigned,
    /// An integer in two's complement, of which a load gives as many low bits as a fixnum holds.
    Signed,
    /// The highest [`Element::TOP_BITS`] of a word, as a signed integer.
    Top,
    Float,
    CodePoint,
}

impl Element {
    pub const U8: Self = Self::of_array(Scalar::Unsigned, 1);
    pub const CODE_POINT: Self = Self::of_array(Scalar::CodePoint, 4);

    /// The bits of a word that a fixnum lacks, and its sign.
    pub const TOP_BITS: u32 = schemec_abi::value::TAG_BITS + 1;

    pub const fn of_array(scalar: Scalar, bytes: u8) -> Self {
        Self { scalar, bytes, stride: bytes, is_big_endian: false }
    }

    /// An element that may start at any byte.
    pub const fn little_endian(scalar: Scalar, bytes: u8) -> Self {
        Self { stride: 1, ..Self::of_array(scalar, bytes) }
    }

    pub const fn big_endian(scalar: Scalar, bytes: u8) -> Self {
        Self { is_big_endian: true, ..Self::little_endian(scalar, bytes) }
    }

    /// How many indices the element covers.
    pub fn span(self) -> u8 {
        self.bytes / self.stride
    }

    /// The fixnums that a load can give.
    pub fn range(self) -> Range {
        let signed = |bits: u32| Range::new(-1 << (bits - 1), (1 << (bits - 1)) - 1);
        match (self.scalar, u8::BITS * u32::from(self.bytes)) {
            (Scalar::Top, _) => signed(Self::TOP_BITS),
            (Scalar::Signed, bits @ ..=32) => signed(bits),
            (Scalar::Unsigned, bits @ ..=32) => Range::new(0, (1 << bits) - 1),
            _ => Range::FIXNUMS,
        }
    }

    /// Whether a load may give something other than what was stored.
    pub fn truncates(self) -> bool {
        self.scalar != Scalar::CodePoint
    }
}
