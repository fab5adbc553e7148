//! The inline loads and stores of raw numbers: at any offset of a bytevector, and by index in a
//! numeric vector.
//!
//! A store of an integer keeps its low bits, so the libraries check its range. A 64-bit integer is
//! read as two fixnums, its low 61 bits and its `top`, which tells whether those are the whole of it.
//! The libraries also check that a numeric vector's elements are as wide as the access.

use super::rules::{Domain, Memory};
use super::{Primitive, Signature, signature};
use crate::representation::{Element, Scalar};

/// The row of a typed load or store. Its name alone tells one from another.
#[derive(Debug)]
pub struct Access(pub Signature);

super::identify_by_name!(Access);

macro_rules! accesses {
    ($($object:ident $memory:ident $layout:ident {
        $($load:literal $($store:literal)?: $type:ident $scalar:ident $bytes:literal $length:ident;)*
    })*) => {
        /// Each load, followed by its store if it has one.
        pub(super) const ROWS: &[&[&Access]] = &[$($({
            const ELEMENT: Element = Element::$layout(Scalar::$scalar, $bytes);
            const DOMAIN: Domain = Domain::Index(Primitive::$length);
            const LOAD: &Access = &Access(signature!($load ($object, FIXNUM) -> $type [READS];
                domain: DOMAIN, memory: Memory::$memory, element: ELEMENT, range: |_, _| ELEMENT.range()));
            accesses!(@with $object $type $($store)?)
        },)*)*];
    };
    (@with $object:ident $type:ident) => { &[LOAD] };
    (@with $object:ident $type:ident $store:literal) => {
        &[LOAD, &Access(signature!($store ($object, FIXNUM, $type) -> UNSPECIFIED [WRITES]
            => Primitive::Access(LOAD); domain: DOMAIN, element: ELEMENT))]
    };
}

accesses! {
    BYTEVECTOR Bytevector little_endian {
        "s8-ref" "s8-set!": FIXNUM Signed 1 BytevectorLength;
        "u16-little-ref" "u16-little-set!": FIXNUM Unsigned 2 BytevectorLength;
        "s16-little-ref": FIXNUM Signed 2 BytevectorLength;
        "u32-little-ref" "u32-little-set!": FIXNUM Unsigned 4 BytevectorLength;
        "s32-little-ref": FIXNUM Signed 4 BytevectorLength;
        "s64-little-ref" "s64-little-set!": FIXNUM Signed 8 BytevectorLength;
        "top-little-ref": FIXNUM Top 8 BytevectorLength;
        "f32-little-ref" "f32-little-set!": F64 Float 4 BytevectorLength;
        "f64-little-ref" "f64-little-set!": F64 Float 8 BytevectorLength;
    }
    BYTEVECTOR Bytevector big_endian {
        "u16-big-ref" "u16-big-set!": FIXNUM Unsigned 2 BytevectorLength;
        "s16-big-ref": FIXNUM Signed 2 BytevectorLength;
        "u32-big-ref" "u32-big-set!": FIXNUM Unsigned 4 BytevectorLength;
        "s32-big-ref": FIXNUM Signed 4 BytevectorLength;
        "s64-big-ref" "s64-big-set!": FIXNUM Signed 8 BytevectorLength;
        "top-big-ref": FIXNUM Top 8 BytevectorLength;
        "f32-big-ref" "f32-big-set!": F64 Float 4 BytevectorLength;
        "f64-big-ref" "f64-big-set!": F64 Float 8 BytevectorLength;
    }
    NUMERIC_VECTOR NumericVector of_array {
        "s8vector-ref" "s8vector-set!": FIXNUM Signed 1 Count8;
        "u16vector-ref" "u16vector-set!": FIXNUM Unsigned 2 Count16;
        "s16vector-ref": FIXNUM Signed 2 Count16;
        "u32vector-ref" "u32vector-set!": FIXNUM Unsigned 4 Count32;
        "s32vector-ref": FIXNUM Signed 4 Count32;
        "s64vector-ref" "s64vector-set!": FIXNUM Signed 8 Count64;
        "top-ref": FIXNUM Top 8 Count64;
        "f32vector-ref" "f32vector-set!": F64 Float 4 Count32;
        "f64vector-ref" "f64vector-set!": F64 Float 8 Count64;
    }
}
