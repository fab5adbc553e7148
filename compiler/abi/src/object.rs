//! Headers, and the layout of what lies in the heap.
//!
//! Objects are aligned to a word. A pair is its car and cdr, with no header. Everything else
//! starts with a header, which no value can be mistaken for, so a region can be walked.

use crate::WORD;
use crate::value::immediate;

/// The low byte of a header. The length lies above it, unless said otherwise.
///
/// Each kind below says what follows its header. The first three are below 32, so that one shift
/// turns their header into a fixnum length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// `length` values.
    Vector = 0x02,
    /// `length` code points of four bytes each.
    String = 0x0A,
    /// `length` bytes.
    Bytevector = 0x12,
    /// A value for each field of the record. See [`record_type`] for the header.
    Record = 0x1A,
    /// The address of the entry, if anything calls it indirectly, then the captured values. Entries
    /// are aligned, so they pass for fixnums. See [`closure_header`].
    Closure = 0x22,
    /// One value, which is that of an assigned variable.
    Box = 0x2A,
    /// One double that [`crate::value::tag_flonum`] refuses.
    Flonum = 0x32,
    /// `length` values, which `values` returns. The length is never one.
    Values = 0x3A,
    /// `length` raw words: the [`bignum_sign`], then the magnitude, least significant first.
    /// It is never in the range of a fixnum.
    Bignum = 0x82,
    /// Two values: numerator and denominator.
    Ratio = 0x8A,
    /// Two values: the real and imaginary parts.
    Complex = 0x92,
    /// `length` words, laid out by the runtime: a few stack frames and a link to older ones.
    Continuation = 0x9A,
    /// `length` words that refer to something the runtime owns, such as a port. All pass for values.
    Handle = 0xA2,
    /// Raw numbers of one type. See [`numeric_vector_header`].
    NumericVector = 0xAA,
    /// Two values: a key, which it does not keep alive, and a datum, which it keeps while the key lives.
    Ephemeron = 0xB2,
}

pub const LENGTH_SHIFT: u32 = 8;

/// Shifting the header of a vector, string or bytevector right by this gives a fixnum length.
pub const FIXNUM_LENGTH_SHIFT: u32 = LENGTH_SHIFT - crate::value::TAG_BITS;

#[inline]
pub const fn is_header(word: u64) -> bool {
    word & 0x47 == 0x02
}

#[inline]
pub const fn header(kind: Kind, length: usize) -> u64 {
    (length as u64) << LENGTH_SHIFT | kind as u64
}

/// The offsets in bytes of a pair's fields and of any other object's payload.
pub const CAR: usize = 0;
pub const CDR: usize = WORD;
pub const PAYLOAD: usize = WORD;

pub const CLOSURE_LENGTH_BITS: u32 = 24;
pub const CLOSURE_PROCEDURE_SHIFT: u32 = LENGTH_SHIFT + CLOSURE_LENGTH_BITS;

/// Makes the header of a closure. `procedure` indexes [`crate::image::Image::procedures`], and
/// `length` counts the words after the header.
#[inline]
pub const fn closure_header(procedure: u32, length: usize) -> u64 {
    (procedure as u64) << CLOSURE_PROCEDURE_SHIFT | header(Kind::Closure, length)
}

/// The type of the elements of a numeric vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum NumericType {
    S8,
    U16,
    S16,
    U32,
    S32,
    U64,
    S64,
    F32,
    F64,
    C64,
    C128,
}

impl NumericType {
    /// Each type, at its index.
    pub const ALL: [Self; 11] = {
        use NumericType::*;
        [S8, U16, S16, U32, S32, U64, S64, F32, F64, C64, C128]
    };

    pub const fn bytes(self) -> usize {
        match self {
            Self::S8 => 1,
            Self::U16 | Self::S16 => 2,
            Self::U32 | Self::S32 | Self::F32 => 4,
            Self::U64 | Self::S64 | Self::F64 | Self::C64 => 8,
            Self::C128 => 16,
        }
    }
}

pub const NUMERIC_BYTES_SHIFT: u32 = 2 * LENGTH_SHIFT;

/// The header's second byte is the index of the type, and the size in bytes lies above it. Indices are
/// below 32, so that one shift turns the header into a fixnum count of elements.
#[inline]
pub const fn numeric_vector_header(element: NumericType, bytes: usize) -> u64 {
    (bytes as u64) << NUMERIC_BYTES_SHIFT | header(Kind::NumericVector, element as usize)
}

pub const RECORD_LENGTH_BITS: u32 = 12;
pub const RECORD_SERIAL_SHIFT: u32 = LENGTH_SHIFT + RECORD_LENGTH_BITS;
pub const MAX_RECORD_FIELDS: usize = (1 << RECORD_LENGTH_BITS) - 1;

/// The immediate that stands for a record type. Serial numbers below the length of
/// [`crate::image::Image::record_types`] are the compiler's, and the runtime deals out the rest.
#[inline]
pub const fn record_type(serial: u64, fields: usize) -> u64 {
    serial << RECORD_SERIAL_SHIFT | (fields as u64) << LENGTH_SHIFT | immediate::RECORD_TYPE
}

/// Exclusive-or with this turns a record type into the header of its records, and back.
pub const RECORD_TYPE_TO_HEADER: u64 = immediate::RECORD_TYPE ^ Kind::Record as u64;

/// The first word of a bignum. It is zero for a positive one. For a negative one it is one more than
/// the count of zero words at the bottom of the magnitude, so that any word of the two's complement
/// can be found without a search.
#[inline]
pub fn bignum_sign(negative: bool, magnitude: &[u64]) -> u64 {
    if negative { 1 + magnitude.iter().take_while(|&&word| word == 0).count() as u64 } else { 0 }
}
