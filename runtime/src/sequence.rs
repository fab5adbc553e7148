//! Making, copying and joining strings and bytevectors. The libraries have checked every range.

use std::mem::MaybeUninit;
use std::ops::Range;

use schemec_abi::object::Kind;

use crate::heap;
use crate::value::Value;

/// The type of the elements of a string or of a bytevector.
pub trait Element: Copy + 'static {
    const KIND: Kind;

    /// The elements of a sequence that the compiled code has checked the type of.
    fn of<'a>(sequence: Value) -> &'a [Self];

    /// # Safety
    /// No other view of the sequence may be used while this one is.
    unsafe fn of_mut<'a>(sequence: Value) -> &'a mut [Self] {
        let (start, count) = sequence.payload(Self::KIND).expect("a checked sequence");
        // SAFETY: the header counts the elements, and the caller has them to itself.
        unsafe { std::slice::from_raw_parts_mut(start.cast(), count) }
    }
}

impl Element for char {
    const KIND: Kind = Kind::String;

    #[inline]
    fn of<'a>(sequence: Value) -> &'a [char] {
        sequence.as_string().expect("a string")
    }
}

impl Element for u8 {
    const KIND: Kind = Kind::Bytevector;

    #[inline]
    fn of<'a>(sequence: Value) -> &'a [u8] {
        sequence.as_bytevector().expect("a bytevector")
    }
}

#[inline]
pub fn index(checked: Value) -> usize {
    checked.as_index().expect("an index")
}

#[inline]
pub fn range(start: Value, end: Value) -> Range<usize> {
    index(start)..index(end)
}

#[inline]
pub fn slice<'a, T: Element>(sequence: Value, start: Value, end: Value) -> &'a [T] {
    &T::of(sequence)[range(start, end)]
}

/// Makes a sequence, and gives its elements, which the caller must fill.
#[inline]
pub fn unfilled<'a, T: Element>(length: usize) -> (Value, &'a mut [MaybeUninit<T>]) {
    let (sequence, start) = Value::allocate_elements::<T>(T::KIND, length);
    // SAFETY: the payload is fresh, and has room for that many.
    (sequence, unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}

/// Does as [`heap::make_room`], for a sequence of `length` elements.
///
/// # Safety
/// The conditions are those of [`heap::make_room`].
#[inline(always)]
pub unsafe fn make_room_for<T: Element, const N: usize>(
    length: usize,
    operands: [Value; N],
) -> [Value; N] {
    // SAFETY: the caller's promises are passed on. A length is a fixnum, so this cannot overflow.
    unsafe { heap::make_room(length * size_of::<T>(), operands) }
}

/// Joins the sequences that `parts` finds in `operands`, which are all that the primitive has.
#[inline]
fn join<T: Element, const N: usize, Parts: Iterator<Item = Value>>(
    operands: [Value; N],
    parts: impl Fn([Value; N]) -> Parts,
) -> Value {
    let length = parts(operands).map(|sequence| T::of(sequence).len()).sum();
    // SAFETY: the primitive allocates, and has no other operands.
    let operands = unsafe { make_room_for::<T, N>(length, operands) };
    let (joined, mut room) = unfilled::<T>(length);
    for elements in parts(operands).map(T::of) {
        let (place, rest) = room.split_at_mut(elements.len());
        place.write_copy_of_slice(elements);
        room = rest;
    }
    joined
}

fn join_list<T: Element>(list: Value) -> Value {
    join::<T, 1, _>([list], |[list]| list.list_elements())
}

/// Makes room for the sequence of `length` that a primitive is to fill, and returns the length.
#[inline]
fn length_to_fill<T: Element>(length: Value) -> usize {
    // SAFETY: the primitive allocates, and none of its operands is a pointer.
    unsafe { make_room_for::<T, 0>(index(length), []) };
    index(length)
}

/// Makes room for a primitive's copy of part of `sequence`, and returns that part.
#[inline]
fn part_to_copy<'a, T: Element>(sequence: Value, range: Range<usize>) -> &'a [T] {
    // SAFETY: the primitive allocates, and no other operand is a pointer.
    let [sequence] = unsafe { make_room_for::<T, 1>(range.len(), [sequence]) };
    &T::of(sequence)[range]
}

#[inline]
fn copy_into<T: Element>(to: Value, at: Value, from: Value, range: Range<usize>) -> Value {
    // SAFETY: the only other view is of another sequence.
    let target = unsafe { T::of_mut(to) };
    if to == from {
        target.copy_within(range, index(at));
    } else {
        target[index(at)..][..range.len()].copy_from_slice(&T::of(from)[range]);
    }
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_string(length: Value, fill: Value) -> Value {
    Value::make_string(length_to_fill::<char>(length), fill.as_char().expect("a character")).0
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_bytevector(length: Value, fill: Value) -> Value {
    Value::make_bytevector(length_to_fill::<u8>(length), index(fill) as u8).0
}

#[unsafe(no_mangle)]
extern "C" fn schemec_substring(string: Value, start: Value, end: Value) -> Value {
    Value::string_of_chars(part_to_copy(string, range(start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_subbytevector(bytevector: Value, start: Value, end: Value) -> Value {
    Value::bytevector(part_to_copy(bytevector, range(start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_append(first: Value, second: Value) -> Value {
    join::<char, 2, _>([first, second], IntoIterator::into_iter)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_join_strings(list: Value) -> Value {
    join_list::<char>(list)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_join_bytevectors(list: Value) -> Value {
    join_list::<u8>(list)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_copy(
    to: Value,
    at: Value,
    from: Value,
    start: Value,
    end: Value,
) -> Value {
    copy_into::<char>(to, at, from, range(start, end))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_bytevector_copy(
    to: Value,
    at: Value,
    from: Value,
    start: Value,
    end: Value,
) -> Value {
    copy_into::<u8>(to, at, from, range(start, end))
}
