//! Scheme values as Rust sees them: a word, and typed views of it.
//!
//! A view borrows from the heap, and is good until the primitive that took it returns.

mod make;

use std::slice;

use schemec_abi::image::Exposure;
use schemec_abi::object::{
    CLOSURE_PROCEDURE_SHIFT, Kind, LENGTH_SHIFT, RECORD_LENGTH_BITS, RECORD_TYPE_TO_HEADER,
};
use schemec_abi::value::{TAG_BITS, TAG_MASK, immediate, tag, untag_flonum};

use crate::numeric_vector::NumericVector;
use crate::{image, record_type, symbol};

/// A tagged word. `==` is `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

/// A value's kind and its parts, for Rust to match on.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    Fixnum(i64),
    Flonum(f64),
    Bignum { negative: bool, magnitude: &'a [u64] },
    Ratio { numerator: Value, denominator: Value },
    Complex { real: Value, imaginary: Value },
    Boolean(bool),
    Char(char),
    Null,
    Unspecified,
    Eof,
    Unassigned,
    Symbol(&'a str),
    Pair(Value, Value),
    Vector(&'a [Value]),
    String(&'a [char]),
    Bytevector(&'a [u8]),
    NumericVector(NumericVector<'a>),
    Procedure { name: Option<&'a str> },
    RecordType { name: &'a str },
    Record { type_name: &'a str, shown: &'a [Value] },
    Box,
    Values(&'a [Value]),
    Continuation,
    Handle,
    Ephemeron,
}

impl Value {
    pub const FALSE: Value = Value(immediate::FALSE);
    pub const TRUE: Value = Value(immediate::TRUE);
    pub const NULL: Value = Value(immediate::NULL);
    pub const UNSPECIFIED: Value = Value(immediate::UNSPECIFIED);
    pub const EOF: Value = Value(immediate::EOF);

    /// # Safety
    /// If `bits` has a pointer's tag, it must point to a live object of that kind.
    #[cfg(test)]
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    #[inline]
    pub(crate) const fn immediate(bits: u64) -> Value {
        assert!(bits & 1 == 0);
        Value(bits)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn is_pointer(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    #[inline]
    const fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    #[inline]
    pub(crate) const fn address(self) -> *mut u64 {
        (self.0 & !TAG_MASK) as *mut u64
    }

    #[inline]
    fn header(self, tag: u64) -> Option<u64> {
        // SAFETY: the callers name the tag of an object with a header.
        (self.tag() == tag).then(|| unsafe { self.address().read() })
    }

    /// Gives the address of the payload and the header's length, if this is an object of `kind`.
    #[inline]
    pub(crate) fn payload(self, kind: Kind) -> Option<(*mut u64, usize)> {
        let header =
            self.header(make::tag_of(kind)).filter(|&header| header as u8 == kind as u8)?;
        Some((self.address().wrapping_add(1), (header >> LENGTH_SHIFT) as usize))
    }

    /// Gives the elements of an object of `kind`, whose type `T` must be.
    #[inline]
    fn elements<'a, T>(self, kind: Kind) -> Option<&'a [T]> {
        // SAFETY: the header counts the elements that follow it.
        self.payload(kind)
            .map(|(start, count)| unsafe { slice::from_raw_parts(start.cast(), count) })
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.tag() == tag::FIXNUM).then_some(self.0 as i64 >> TAG_BITS)
    }

    /// Gives the integer, if this is a fixnum that is not negative.
    #[inline]
    pub fn as_index(self) -> Option<usize> {
        self.as_fixnum()?.try_into().ok()
    }

    #[inline]
    pub fn as_flonum(self) -> Option<f64> {
        if self.tag() == tag::FLONUM {
            return Some(untag_flonum(self.0));
        }
        // SAFETY: the payload of a flonum is a double.
        self.payload(Kind::Flonum).map(|(payload, _)| f64::from_bits(unsafe { payload.read() }))
    }

    /// Gives whether a bignum is negative, and its magnitude, least significant word first.
    #[inline]
    pub fn as_bignum<'a>(self) -> Option<(bool, &'a [u64])> {
        let (&sign, magnitude) = self.elements::<u64>(Kind::Bignum)?.split_first()?;
        Some((sign != 0, magnitude))
    }

    /// How many words at the bottom of the magnitude are zero, if this is a negative bignum.
    #[inline]
    pub fn zero_words_of_negative_bignum(self) -> Option<usize> {
        (*self.elements::<u64>(Kind::Bignum)?.first()? as usize).checked_sub(1)
    }

    #[inline]
    fn two_values(self, kind: Kind) -> Option<(Value, Value)> {
        // SAFETY: the callers name a kind whose payload is two values.
        self.payload(kind).map(|(payload, _)| unsafe { payload.cast::<[Value; 2]>().read() }.into())
    }

    #[inline]
    pub fn as_ratio(self) -> Option<(Value, Value)> {
        self.two_values(Kind::Ratio)
    }

    #[inline]
    pub fn as_complex(self) -> Option<(Value, Value)> {
        self.two_values(Kind::Complex)
    }

    #[inline]
    pub fn as_char(self) -> Option<char> {
        let code = (self.0 >> immediate::PAYLOAD_SHIFT) as u32;
        if self.0 as u8 == immediate::CHAR as u8 { char::from_u32(code) } else { None }
    }

    #[inline]
    pub fn as_symbol<'a>(self) -> Option<&'a str> {
        // SAFETY: the name is a view, which no primitive keeps across a collection.
        (self.tag() == tag::SYMBOL).then(|| unsafe { symbol::name((self.0 >> TAG_BITS) as u32) })
    }

    #[inline]
    pub fn as_pair(self) -> Option<(Value, Value)> {
        // SAFETY: a pair is two values.
        (self.tag() == tag::PAIR)
            .then(|| unsafe { self.address().cast::<[Value; 2]>().read() }.into())
    }

    /// Gives the cars of a list, up to the first cdr that is not a pair. A circular one never ends.
    pub fn list_elements(mut self) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let (first, rest) = self.as_pair()?;
            self = rest;
            Some(first)
        })
    }

    #[inline]
    pub fn as_vector<'a>(self) -> Option<&'a [Value]> {
        self.elements(Kind::Vector)
    }

    #[inline]
    pub fn as_string<'a>(self) -> Option<&'a [char]> {
        self.elements(Kind::String)
    }

    #[inline]
    pub fn as_bytevector<'a>(self) -> Option<&'a [u8]> {
        self.elements(Kind::Bytevector)
    }

    /// Gives the type and the fields of a record.
    pub fn as_record<'a>(self) -> Option<(Value, &'a [Value])> {
        let (start, length) = self.payload(Kind::Record)?;
        let record_type = Value(self.header(tag::OBJECT)? ^ RECORD_TYPE_TO_HEADER);
        let count = length & ((1 << RECORD_LENGTH_BITS) - 1);
        // SAFETY: the low bits of the length count the fields.
        Some((record_type, unsafe { slice::from_raw_parts(start.cast(), count) }))
    }

    /// Gives what the compiler recorded about a procedure.
    pub fn as_procedure(self) -> Option<&'static schemec_abi::image::Procedure> {
        image::procedure((self.header(tag::PROCEDURE)? >> CLOSURE_PROCEDURE_SHIFT) as u32)
    }

    #[inline]
    pub fn view<'a>(self) -> View<'a> {
        let view = match self.tag() {
            tag::FIXNUM => self.as_fixnum().map(View::Fixnum),
            tag::FLONUM => self.as_flonum().map(View::Flonum),
            tag::SYMBOL => self.as_symbol().map(View::Symbol),
            tag::PAIR => self.as_pair().map(|(car, cdr)| View::Pair(car, cdr)),
            tag::VECTOR => self.as_vector().map(View::Vector),
            tag::PROCEDURE => Some(View::Procedure {
                name: self.as_procedure().and_then(|about| image::optional_text(about.name)),
            }),
            tag::IMMEDIATE => self.view_immediate(),
            _ => self.view_object(),
        };
        view.expect("a well-formed value")
    }

    /// Gives the name of a value that is a record type.
    fn type_name<'a>(self) -> &'a str {
        // SAFETY: the name is a view, which no primitive keeps across a collection.
        unsafe { record_type::name(self) }
    }

    fn view_immediate<'a>(self) -> Option<View<'a>> {
        Some(match self.0 & 0xFF {
            immediate::FALSE => View::Boolean(false),
            immediate::TRUE => View::Boolean(true),
            immediate::NULL => View::Null,
            immediate::UNSPECIFIED => View::Unspecified,
            immediate::EOF => View::Eof,
            immediate::UNASSIGNED => View::Unassigned,
            immediate::RECORD_TYPE => View::RecordType { name: self.type_name() },
            _ => View::Char(self.as_char()?),
        })
    }

    fn view_object<'a>(self) -> Option<View<'a>> {
        let record = |(of, fields)| View::Record {
            type_name: Value::type_name(of),
            shown: if record_type::exposure(of) == Exposure::Hidden { &[] } else { fields },
        };
        let bignum = |(negative, magnitude)| View::Bignum { negative, magnitude };
        let ratio = |(numerator, denominator)| View::Ratio { numerator, denominator };
        let complex = |(real, imaginary)| View::Complex { real, imaginary };
        (self.as_string().map(View::String))
            .or_else(|| self.as_record().map(record))
            .or_else(|| self.as_flonum().map(View::Flonum))
            .or_else(|| self.as_bignum().map(bignum))
            .or_else(|| self.as_bytevector().map(View::Bytevector))
            .or_else(|| self.as_ratio().map(ratio))
            .or_else(|| self.as_complex().map(complex))
            .or_else(|| self.elements(Kind::Values).map(View::Values))
            .or_else(|| self.payload(Kind::Box).map(|_| View::Box))
            .or_else(|| self.payload(Kind::Continuation).map(|_| View::Continuation))
            .or_else(|| self.payload(Kind::Handle).map(|_| View::Handle))
            .or_else(|| self.as_numeric_vector().map(View::NumericVector))
            .or_else(|| self.payload(Kind::Ephemeron).map(|_| View::Ephemeron))
    }
}
