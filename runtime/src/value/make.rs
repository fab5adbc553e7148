//! Constructors. None of them collects.

use std::slice;

use schemec_abi::WORD;
use schemec_abi::object::{Kind, bignum_sign, header};
use schemec_abi::value::{fits_fixnum, tag, tag_char, tag_fixnum, tag_flonum, tag_symbol};

use super::Value;
use crate::{heap, symbol};

pub(super) const fn tag_of(kind: Kind) -> u64 {
    match kind {
        Kind::Vector => tag::VECTOR,
        Kind::Closure => tag::PROCEDURE,
        _ => tag::OBJECT,
    }
}

impl Value {
    /// Makes an object with `length` in its header, and gives its unfilled payload of `words`.
    #[inline]
    pub(crate) fn allocate(kind: Kind, length: usize, words: usize) -> (Value, *mut u64) {
        let address = heap::allocate(words.saturating_add(1));
        // SAFETY: the allocation has room for the header and then the payload.
        unsafe {
            address.write(header(kind, length));
            (Value(address as u64 | tag_of(kind)), address.add(1))
        }
    }

    #[inline]
    pub fn allocate_elements<T>(kind: Kind, count: usize) -> (Value, *mut T) {
        let (object, payload) = Value::allocate(kind, count, count.div_ceil(WORD / size_of::<T>()));
        (object, payload.cast())
    }

    #[inline]
    fn copy_of<T: Copy>(kind: Kind, elements: &[T]) -> Value {
        let (object, start) = Value::allocate_elements::<T>(kind, elements.len());
        // SAFETY: the payload is fresh, and as long as `elements`.
        unsafe { start.copy_from_nonoverlapping(elements.as_ptr(), elements.len()) };
        object
    }

    #[inline]
    fn filled<'a, T: Copy>(kind: Kind, count: usize, fill: T) -> (Value, &'a mut [T]) {
        let (object, start) = Value::allocate_elements::<T>(kind, count);
        // SAFETY: the payload is fresh, mapped, and has room for `count` elements.
        unsafe {
            slice::from_raw_parts_mut(start.cast(), count).fill(std::mem::MaybeUninit::new(fill));
            (object, slice::from_raw_parts_mut(start, count))
        }
    }

    /// Tags `n`, which must be in the range of a fixnum.
    #[inline]
    pub const fn fixnum(n: i64) -> Value {
        debug_assert!(fits_fixnum(n));
        Value(tag_fixnum(n))
    }

    /// Tags a length, count or position of something in memory, which always fits a fixnum.
    #[inline]
    pub const fn index(n: usize) -> Value {
        Value::fixnum(n as i64)
    }

    #[inline]
    pub fn flonum(x: f64) -> Value {
        tag_flonum(x).map_or_else(|| Value::copy_of(Kind::Flonum, &[x]), Value)
    }

    /// The integer must be outside the range of a fixnum, and the last word not zero.
    #[inline]
    pub fn bignum(negative: bool, magnitude: &[u64]) -> Value {
        let (object, words) = Value::allocate_elements::<u64>(Kind::Bignum, magnitude.len() + 1);
        // SAFETY: the payload is fresh, with room for the sign and the magnitude.
        unsafe {
            words.write(bignum_sign(negative, magnitude));
            words.add(1).copy_from_nonoverlapping(magnitude.as_ptr(), magnitude.len());
        }
        object
    }

    /// Makes a ratio, whose parts must be in lowest terms, with a denominator above one.
    pub fn ratio(numerator: Value, denominator: Value) -> Value {
        Value::copy_of(Kind::Ratio, &[numerator, denominator])
    }

    #[inline]
    pub fn complex(real: Value, imaginary: Value) -> Value {
        Value::copy_of(Kind::Complex, &[real, imaginary])
    }

    #[inline]
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    #[inline]
    pub const fn char(c: char) -> Value {
        Value(tag_char(c))
    }

    pub fn symbol(name: &str) -> Value {
        Value(tag_symbol(symbol::intern(name)))
    }

    #[inline]
    pub fn cons(car: Value, cdr: Value) -> Value {
        let address = heap::allocate(2);
        // SAFETY: the allocation has room for two values.
        unsafe { address.cast::<[Value; 2]>().write([car, cdr]) };
        Value(address as u64 | tag::PAIR)
    }

    pub fn list(elements: impl IntoIterator<Item = Value>) -> Value {
        let mut list = ListBuilder::default();
        elements.into_iter().for_each(|element| list.push(element));
        list.finish(Value::NULL)
    }

    /// Does as [`Value::list`], with one allocation.
    #[inline]
    pub fn list_of(elements: &[Value]) -> Value {
        let pairs = heap::allocate(2 * elements.len()).cast::<[Value; 2]>();
        let mut list = Value::NULL;
        for (index, &element) in elements.iter().enumerate().rev() {
            // SAFETY: the allocation has room for a pair for each element.
            unsafe { pairs.add(index).write([element, list]) };
            list = Value(pairs.wrapping_add(index) as u64 | tag::PAIR);
        }
        list
    }

    pub fn vector(elements: &[Value]) -> Value {
        Value::copy_of(Kind::Vector, elements)
    }

    /// Makes a vector, and gives a view of its elements for the caller to change.
    pub fn make_vector<'a>(length: usize, fill: Value) -> (Value, &'a mut [Value]) {
        Value::filled(Kind::Vector, length, fill)
    }

    pub fn string(text: &str) -> Value {
        let (string, chars) = Value::make_string(text.chars().count(), '\0');
        chars.iter_mut().zip(text.chars()).for_each(|(slot, c)| *slot = c);
        string
    }

    pub fn string_of_chars(chars: &[char]) -> Value {
        Value::copy_of(Kind::String, chars)
    }

    /// Makes a string, and gives a view of its characters for the caller to change.
    pub fn make_string<'a>(length: usize, fill: char) -> (Value, &'a mut [char]) {
        Value::filled(Kind::String, length, fill)
    }

    pub fn bytevector(bytes: &[u8]) -> Value {
        Value::copy_of(Kind::Bytevector, bytes)
    }

    /// Makes a bytevector, and gives a view of its bytes for the caller to change.
    pub fn make_bytevector<'a>(length: usize, fill: u8) -> (Value, &'a mut [u8]) {
        Value::filled(Kind::Bytevector, length, fill)
    }

    /// Makes what the procedure `values` returns for `results`.
    pub fn values(results: &[Value]) -> Value {
        if let [only] = results { *only } else { Value::copy_of(Kind::Values, results) }
    }

    /// Stores `value` in a pair (the car is slot 0) or vector, with no write barrier.
    ///
    /// # Safety
    /// The running primitive must have made `self`, which must have such a slot and no live view.
    #[inline]
    pub unsafe fn initialize(self, slot: usize, value: Value) {
        let header_words = usize::from(self.tag() != tag::PAIR);
        // SAFETY: the slot exists, and the next collection scans all that was made since the last.
        unsafe { self.address().add(header_words + slot).write(value.0) }
    }
}

/// Builds a list from its first element to its last.
#[derive(Default)]
struct ListBuilder {
    first_and_last: Option<(Value, Value)>,
}

impl ListBuilder {
    #[inline]
    fn push(&mut self, element: Value) {
        let pair = Value::cons(element, Value::NULL);
        let first = std::mem::take(self).finish(pair);
        self.first_and_last = Some((first, pair));
    }

    #[inline]
    fn finish(self, tail: Value) -> Value {
        let Some((first, last)) = self.first_and_last else { return tail };
        // SAFETY: `push` made this pair, and nothing else has seen it.
        unsafe { last.initialize(1, tail) };
        first
    }
}

/// See [`schemec_abi::call::entry::MAKE_VECTOR`].
#[unsafe(no_mangle)]
extern "C" fn schemec_make_vector(length: usize, fill: Value) -> Value {
    // SAFETY: a stub calls this as a primitive that allocates, and `fill` is its only value.
    let [fill] = unsafe { heap::make_room(length * WORD, [fill]) };
    Value::make_vector(length, fill).0
}

/// See [`schemec_abi::call::entry::CLAIM_LARGE`].
#[unsafe(no_mangle)]
extern "C" fn schemec_claim_large(length: usize) -> Value {
    Value::make_vector(length, Value::fixnum(0)).0
}

#[unsafe(no_mangle)]
extern "C" fn schemec_list_to_values(list: Value) -> Value {
    Value::values(&list.list_elements().collect::<Vec<_>>())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_values_to_list(results: Value) -> Value {
    let results = results.elements(Kind::Values).unwrap_or(slice::from_ref(&results));
    Value::list_of(results)
}
