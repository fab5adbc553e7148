//! Vectors of raw numbers, and the copying that they share with bytevectors.

use std::hash::Hasher;
use std::slice;

use schemec_abi::WORD;
use schemec_abi::object::{
    Kind, LENGTH_SHIFT, NUMERIC_BYTES_SHIFT, NumericType, numeric_vector_header,
};
use schemec_syntax::numeric_vector::floats;

use crate::heap;
use crate::sequence::{Element, index, range};
use crate::value::Value;

#[derive(Clone, Copy, Debug)]
pub struct NumericVector<'a> {
    pub element: NumericType,
    pub bytes: &'a [u8],
}

/// Gives the type, the start and the size in bytes of a numeric vector.
fn payload(value: Value) -> Option<(NumericType, *mut u8, usize)> {
    let (start, length) = value.payload(Kind::NumericVector)?;
    let element = NumericType::ALL[usize::from(length as u8)];
    Some((element, start.cast(), length >> (NUMERIC_BYTES_SHIFT - LENGTH_SHIFT)))
}

impl Value {
    fn zeroed_numeric_vector(element: NumericType, size: usize) -> Value {
        let words = size.div_ceil(WORD);
        let (vector, payload) = Value::allocate(Kind::NumericVector, 0, words);
        // SAFETY: the payload is fresh and has that many words, and the header lies just before it.
        unsafe {
            payload.sub(1).write(numeric_vector_header(element, size));
            payload.write_bytes(0, words);
        }
        vector
    }

    pub fn numeric_vector(element: NumericType, bytes: &[u8]) -> Value {
        let vector = Value::zeroed_numeric_vector(element, bytes.len());
        // SAFETY: the vector is fresh.
        unsafe { raw_bytes_mut(vector) }.copy_from_slice(bytes);
        vector
    }

    pub fn as_numeric_vector<'a>(self) -> Option<NumericVector<'a>> {
        let (element, start, size) = payload(self)?;
        // SAFETY: the header counts the bytes that follow it.
        Some(NumericVector { element, bytes: unsafe { slice::from_raw_parts(start, size) } })
    }
}

impl NumericVector<'_> {
    /// The bits of each float, if the vector holds floats. Every NaN has the same, since all are `eqv?`.
    fn float_bits(self) -> Option<impl Iterator<Item = u64>> {
        Some(
            floats(self.element, self.bytes)?
                .map(|x| if x.is_nan() { f64::NAN } else { x }.to_bits()),
        )
    }

    #[inline(never)]
    pub fn is_equal_to(self, other: Self) -> bool {
        let floats = self.float_bits().zip(other.float_bits());
        self.element == other.element
            && (self.bytes == other.bytes || floats.is_some_and(|(own, other)| own.eq(other)))
    }

    pub fn add_to(self, hasher: &mut impl Hasher) {
        match self.float_bits() {
            Some(floats) => floats.for_each(|bits| hasher.write_u64(bits)),
            None => hasher.write(self.bytes),
        }
    }
}

/// The bytes of a bytevector or a numeric vector.
pub fn raw_bytes<'a>(object: Value) -> &'a [u8] {
    object.as_numeric_vector().map_or_else(|| u8::of(object), |vector| vector.bytes)
}

/// # Safety
/// No other view of the object may be used while this one is.
pub unsafe fn raw_bytes_mut<'a>(object: Value) -> &'a mut [u8] {
    // SAFETY: the header counts the bytes, and the caller has them to itself.
    unsafe {
        match payload(object) {
            Some((_, start, size)) => slice::from_raw_parts_mut(start, size),
            None => u8::of_mut(object),
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_numeric_vector(element: Value, count: Value) -> Value {
    let element = NumericType::ALL[index(element)];
    let size = index(count).saturating_mul(element.bytes());
    heap::require(size);
    // SAFETY: the primitive allocates, and none of its operands is a pointer.
    unsafe { heap::make_room(size, []) };
    Value::zeroed_numeric_vector(element, size)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_raw_copy(
    to: Value,
    at: Value,
    from: Value,
    start: Value,
    end: Value,
) -> Value {
    // SAFETY: the only other view is of another object.
    let (target, range) = (unsafe { raw_bytes_mut(to) }, range(start, end));
    if to == from {
        target.copy_within(range, index(at));
    } else {
        target[index(at)..][..range.len()].copy_from_slice(&raw_bytes(from)[range]);
    }
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_raw_repeat(object: Value, start: Value, end: Value, first: Value) -> Value {
    // SAFETY: there is no other view of the object.
    let bytes = &mut unsafe { raw_bytes_mut(object) }[range(start, end)];
    let mut filled = index(first);
    while filled < bytes.len() {
        let count = filled.min(bytes.len() - filled);
        bytes.copy_within(..count, filled);
        filled += count;
    }
    Value::UNSPECIFIED
}
