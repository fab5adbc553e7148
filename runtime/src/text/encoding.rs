//! The encodings of Unicode, and Latin-1, a character at a time.

use super::append_char;
use crate::sequence::{Element, index, make_room_for, range, slice};
use crate::value::Value;

const HIGH_SURROGATES: std::ops::Range<u32> = 0xD800..0xDC00;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Latin1,
    Utf8,
    Utf16,
    Utf32,
}

#[derive(Clone, Copy)]
pub struct Encoding {
    pub codec: Codec,
    pub is_big_endian: bool,
}

/// A character, or `None` for bytes that encode none, and how many bytes that is.
pub type Decoded = (Option<char>, usize);

impl Encoding {
    /// Decodes the start of `bytes`, unless they are empty, or cut short and not `is_all` there is.
    #[inline]
    pub fn decode(self, bytes: &[u8], is_all: bool) -> Option<Decoded> {
        let whole = match (self.codec, *bytes.first()?) {
            (Codec::Latin1, byte) | (Codec::Utf8, byte @ ..0x80) => Some((Some(byte.into()), 1)),
            (Codec::Utf8, _) => decode_utf8(&bytes[..bytes.len().min(char::MAX_LEN_UTF8)]),
            (Codec::Utf16, _) => self.decode_utf16(bytes),
            (Codec::Utf32, _) => self.unit(bytes, 0, 4).map(|unit| (char::from_u32(unit), 4)),
        };
        whole.or(is_all.then_some((None, bytes.len())))
    }

    fn unit(self, bytes: &[u8], at: usize, size: usize) -> Option<u32> {
        let bytes = bytes.get(at..at + size)?.iter();
        let append = |unit: u32, &byte: &u8| unit << u8::BITS | u32::from(byte);
        Some(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
    }

    fn decode_utf16(self, bytes: &[u8]) -> Option<Decoded> {
        let first = self.unit(bytes, 0, 2)?;
        if !HIGH_SURROGATES.contains(&first) {
            return Some((char::from_u32(first), 2));
        }
        let c = char::decode_utf16([first as u16, self.unit(bytes, 2, 2)? as u16]).next()?.ok();
        Some((c, if c.is_some() { 4 } else { 2 }))
    }

    /// Appends the encoding of `c`, and tells whether it has one.
    #[inline]
    pub fn encode(self, c: char, bytes: &mut Vec<u8>) -> bool {
        match self.codec {
            Codec::Latin1 => return u8::try_from(c).map(|byte| bytes.push(byte)).is_ok(),
            Codec::Utf8 => append_char(bytes, c),
            Codec::Utf16 => {
                let ordered = if self.is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                c.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| bytes.extend(ordered(unit)));
            }
            Codec::Utf32 if self.is_big_endian => bytes.extend(u32::from(c).to_be_bytes()),
            Codec::Utf32 => bytes.extend(u32::from(c).to_le_bytes()),
        }
        true
    }

    fn of_unit(size: Value, is_big_endian: Value) -> Encoding {
        let codec = [Codec::Utf8, Codec::Utf16, Codec::Utf32][index(size).ilog2() as usize];
        Encoding { codec, is_big_endian: is_big_endian.is_true() }
    }
}

fn decode_utf8(bytes: &[u8]) -> Option<Decoded> {
    match bytes.utf8_chunks().next()?.valid().chars().next() {
        Some(c) => Some((Some(c), c.len_utf8())),
        None => Some((None, str::from_utf8(bytes).err()?.error_len()?)),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_encode_string(string: Value, unit: Value, is_big_endian: Value) -> Value {
    // SAFETY: the primitive allocates, and no other operand is a pointer. The text is there twice.
    let [string] = unsafe { make_room_for::<char, 1>(2 * char::of(string).len(), [string]) };
    let (encoding, chars) = (Encoding::of_unit(unit, is_big_endian), char::of(string));
    let mut bytes = Vec::with_capacity(chars.len() * index(unit));
    chars.iter().for_each(|&c| _ = encoding.encode(c, &mut bytes));
    Value::bytevector(&bytes)
}

/// Gives U+FFFD for whatever encodes no character.
#[unsafe(no_mangle)]
extern "C" fn schemec_decode_string(
    bytevector: Value,
    unit: Value,
    is_big_endian: Value,
    start: Value,
    end: Value,
) -> Value {
    let most_chars = range(start, end).len().div_ceil(index(unit));
    // SAFETY: the primitive allocates, and no other operand is a pointer. The text is there twice.
    let [bytevector] = unsafe { make_room_for::<char, 1>(2 * most_chars, [bytevector]) };
    let (encoding, mut bytes) =
        (Encoding::of_unit(unit, is_big_endian), slice(bytevector, start, end));
    if encoding.codec == Codec::Utf8 {
        return super::decode(bytes);
    }
    let mut chars = Vec::with_capacity(most_chars);
    while let Some((c, length)) = encoding.decode(bytes, true) {
        chars.push(c.unwrap_or_else(super::replacement));
        bytes = &bytes[length..];
    }
    Value::string_of_chars(&chars)
}
