//! Strings: their order, their UTF-8, and symbols.

pub mod encoding;
mod forms;
mod unicode;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use crate::sequence::{Element, make_room_for, range, slice, unfilled};
use crate::value::Value;

global! {
    /// This buffer holds UTF-8 on its way to a symbol or a bytevector.
    static SCRATCH: RefCell<Vec<u8>> = RefCell::new(Vec::new())
}
const KEPT_SCRATCH_BYTES: usize = 1 << 16;

global!(static HAS_REPLACED: Cell<bool> = Cell::new(false));

/// Unlike `all`, the fold has no early exit, and so compiles to vector instructions.
#[inline]
fn is_ascii(chars: &[char]) -> bool {
    chars.iter().fold(0, |bits, &c| bits | u32::from(c)) < 0x80
}

#[inline]
pub fn append_char(bytes: &mut Vec<u8>, c: char) {
    if c.is_ascii() {
        bytes.push(c as u8);
    } else {
        bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

#[inline]
pub fn append_chars(bytes: &mut Vec<u8>, chars: &[char]) {
    if is_ascii(chars) {
        bytes.extend(chars.iter().map(|&c| c as u8));
    } else {
        chars.iter().for_each(|&c| append_char(bytes, c));
    }
}

pub fn to_string(chars: &[char]) -> String {
    chars.iter().collect()
}

fn with_utf8(chars: &[char], consume: impl FnOnce(&str) -> Value) -> Value {
    let bytes = &mut *SCRATCH.borrow_mut();
    append_chars(bytes, chars);
    // SAFETY: the scratch space was empty, and whole characters were appended.
    let result = consume(unsafe { str::from_utf8_unchecked(bytes) });
    bytes.clear();
    bytes.shrink_to(KEPT_SCRATCH_BYTES);
    result
}

/// Makes a string, with U+FFFD for whatever is not UTF-8.
#[inline]
pub fn decode(bytes: &[u8]) -> Value {
    if bytes.is_ascii() { widen(bytes) } else { decode_beyond_ascii(bytes) }
}

fn decode_beyond_ascii(bytes: &[u8]) -> Value {
    let text = String::from_utf8_lossy(bytes);
    HAS_REPLACED.update(|had| had || matches!(text, Cow::Owned(_)));
    Value::string(&text)
}

/// Gives the character that stands for bytes which are not UTF-8.
pub fn replacement() -> char {
    HAS_REPLACED.set(true);
    char::REPLACEMENT_CHARACTER
}

/// Whether any bytes have been decoded as U+FFFD for not being UTF-8.
pub fn has_replaced() -> bool {
    HAS_REPLACED.get()
}

pub fn widen(ascii: &[u8]) -> Value {
    let (string, chars) = unfilled::<char>(ascii.len());
    for (slot, &byte) in chars.iter_mut().zip(ascii) {
        slot.write(byte.into());
    }
    string
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_equal(a: Value, b: Value) -> Value {
    Value::boolean(char::of(a) == char::of(b))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_less(a: Value, b: Value) -> Value {
    Value::boolean(char::of(a) < char::of(b))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_to_symbol(string: Value) -> Value {
    with_utf8(char::of(string), Value::symbol)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_symbol_to_string(symbol: Value) -> Value {
    decode(symbol.as_symbol().expect("a symbol").as_bytes())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_to_utf8(string: Value, start: Value, end: Value) -> Value {
    // SAFETY: the primitive allocates, and no other operand is a pointer. The text is there twice,
    // in the scratch space and in the result.
    let [string] = unsafe { make_room_for::<u8, 1>(2 * range(start, end).len(), [string]) };
    with_utf8(slice(string, start, end), |text| Value::bytevector(text.as_bytes()))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_utf8_to_string(bytevector: Value, start: Value, end: Value) -> Value {
    // SAFETY: the primitive allocates, and no other operand is a pointer.
    let [bytevector] = unsafe { make_room_for::<char, 1>(range(start, end).len(), [bytevector]) };
    match slice::<u8>(bytevector, start, end) {
        ascii if ascii.is_ascii() => widen(ascii),
        bytes => str::from_utf8(bytes).map_or(Value::FALSE, Value::string),
    }
}
