//! The written form of the values that have no parts.

use std::fmt::{self, Write};

use schemec_syntax::numeric_vector;
use schemec_syntax::read::CHAR_NAMES;

use super::Style;
use crate::value::{Value, View};
use crate::{number, port};

#[inline(always)]
pub fn print(value: Value, view: View, style: Style, out: &mut impl Write) -> fmt::Result {
    let is_plain = style == Style::Display;
    match view {
        View::Fixnum(n) => out.write_str(itoa::Buffer::new().format(n)),
        View::Flonum(_) | View::Bignum { .. } | View::Ratio { .. } | View::Complex { .. } => {
            number::print(out, value, 10)
        }
        View::Boolean(truth) => out.write_str(if truth { "#t" } else { "#f" }),
        View::Char(c) if is_plain => out.write_char(c),
        View::Char(c) => character(c, out),
        View::String(chars) if is_plain => chars.iter().try_for_each(|&c| out.write_char(c)),
        View::String(chars) => quoted(chars.iter().copied(), '"', out),
        View::Symbol(name) if is_plain || is_identifier(name) => out.write_str(name),
        View::Symbol(name) => quoted(name.chars(), '|', out),
        View::Bytevector(bytes) => bytevector("#u8(", bytes, out),
        View::NumericVector(vector) => numeric_vector::print(vector.element, vector.bytes, out),
        View::Null => out.write_str("()"),
        View::Vector(_) => out.write_str("#()"),
        View::Unspecified => out.write_str("#<unspecified>"),
        View::Ephemeron => out.write_str("#<ephemeron>"),
        View::Eof => out.write_str("#<eof>"),
        View::Procedure { name: Some(name) } => write!(out, "#<procedure {name}>"),
        View::Procedure { name: None } => out.write_str("#<procedure>"),
        View::RecordType { name } => write!(out, "#<record-type {}>", bare_type_name(name)),
        _ => match port::describe(value) {
            Some(port) => write!(out, "#<{port}>"),
            None => out.write_str("#<object>"),
        },
    }
}

/// The name of a record type, without the angle brackets that it has by custom.
pub fn bare_type_name(name: &str) -> &str {
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
}

fn is_visible(c: char) -> bool {
    !c.is_control() && !c.is_whitespace() && c != '\u{FEFF}'
}

fn character(c: char, out: &mut impl Write) -> fmt::Result {
    match CHAR_NAMES.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if is_visible(c) => write!(out, "#\\{c}"),
        None => write!(out, "#\\x{:x}", u32::from(c)),
    }
}

fn quoted(chars: impl Iterator<Item = char>, delimiter: char, out: &mut impl Write) -> fmt::Result {
    out.write_char(delimiter)?;
    for c in chars {
        match c {
            '\x07' => out.write_str("\\a"),
            '\x08' => out.write_str("\\b"),
            '\t' => out.write_str("\\t"),
            '\n' => out.write_str("\\n"),
            '\r' => out.write_str("\\r"),
            '"' if delimiter == '"' => out.write_str("\\\""),
            '\\' => out.write_str("\\\\"),
            '|' if delimiter == '|' => out.write_str("\\|"),
            ' '..='~' => out.write_char(c),
            _ if is_visible(c) => out.write_char(c),
            _ => write!(out, "\\x{:x};", u32::from(c)),
        }?;
    }
    out.write_char(delimiter)
}

/// Whether a symbol can do without vertical lines. R7RS calls for them around any that is not ASCII.
fn is_identifier(name: &str) -> bool {
    let is_constituent = |byte| match byte {
        b'(' | b')' | b'[' | b']' | b'{' | b'}' => false,
        b'"' | b'\'' | b'`' | b',' | b';' | b'|' | b'\\' => false,
        _ => u8::is_ascii_graphic(&byte),
    };
    !matches!(name.as_bytes(), [] | [b'.'] | [b'#', ..])
        && name.bytes().all(is_constituent)
        && !starts_like_a_number(name.as_bytes())
}

fn starts_like_a_number(name: &[u8]) -> bool {
    let unsigned = match name {
        [b'+' | b'-', b'i' | b'I'] => return true,
        [b'+' | b'-', word @ ..] if is_special_flonum(word) => return true,
        [b'+' | b'-', unsigned @ ..] | unsigned => unsigned,
    };
    matches!(unsigned, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
}

fn is_special_flonum(word: &[u8]) -> bool {
    word.get(..5).is_some_and(|start| {
        start.eq_ignore_ascii_case(b"inf.0") || start.eq_ignore_ascii_case(b"nan.0")
    })
}

pub fn bytevector(opener: &str, bytes: &[u8], out: &mut impl Write) -> fmt::Result {
    out.write_str(opener)?;
    for (index, &byte) in bytes.iter().enumerate() {
        if index > 0 {
            out.write_char(' ')?;
        }
        out.write_str(itoa::Buffer::new().format(byte))?;
    }
    out.write_char(')')
}
