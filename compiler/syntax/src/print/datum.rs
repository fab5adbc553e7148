//! Data, as messages quote them.

use std::ops::Index;

use crate::datum::{Data, Datum, DatumId};
use crate::read::{CHAR_NAMES, Outcome, Reader};
use crate::symbol::Symbol;

/// Data may be vast or circular, so what follows this many bytes is shown as `...`.
const LONGEST_DATUM: usize = 200;

/// A datum as `write` shows it, cut short if it is long.
pub fn datum(data: &impl Index<DatumId, Output = Datum>, id: DatumId) -> String {
    let mut text = String::new();
    write_datum(data, id, &mut text);
    text
}

fn write_datum(data: &impl Index<DatumId, Output = Datum>, id: DatumId, text: &mut String) {
    match &data[id] {
        Datum::Null => text.push_str("()"),
        Datum::Unspecified => text.push_str("#<unspecified>"),
        Datum::Eof => text.push_str("#!eof"),
        Datum::Boolean(value) => text.push_str(if *value { "#t" } else { "#f" }),
        Datum::Char(c) => match CHAR_NAMES.iter().find(|(_, named)| named == c) {
            Some((name, _)) => text.push_str(&format!("#\\{name}")),
            None => text.push_str(&format!("#\\{c}")),
        },
        Datum::Number(number) => text.push_str(&number.to_string()),
        Datum::Symbol(symbol) => text.push_str(&symbol_text(*symbol)),
        Datum::String(string) => text.push_str(&delimited(string, '"')),
        Datum::Bytevector(bytes) => {
            write_sequence("#u8(", bytes, text, |byte, text| text.push_str(&byte.to_string()));
        }
        Datum::NumericVector(element, bytes) => {
            crate::numeric_vector::print(*element, bytes, text).expect("a string takes any text");
        }
        Datum::Vector(elements) => {
            write_sequence("#(", elements, text, |&element, text| write_datum(data, element, text));
        }
        Datum::Pair(..) => {
            let rests = std::iter::successors(Some(id), |&rest| match data[rest] {
                Datum::Pair(_, cdr) if data[cdr] != Datum::Null => Some(cdr),
                _ => None,
            });
            write_sequence("(", rests, text, |rest, text| match data[rest] {
                Datum::Pair(element, _) => write_datum(data, element, text),
                _ => {
                    text.push_str(". ");
                    write_datum(data, rest, text);
                }
            });
        }
    }
}

fn write_sequence<T>(
    opener: &str,
    items: impl IntoIterator<Item = T>,
    text: &mut String,
    write: impl Fn(T, &mut String),
) {
    text.push_str(opener);
    for (index, item) in items.into_iter().enumerate() {
        text.extend((index > 0).then_some(' '));
        if text.len() > LONGEST_DATUM {
            text.push_str("...");
            break;
        }
        write(item, text);
    }
    text.push(')');
}

/// A symbol as `write` shows it.
pub(crate) fn symbol_text(symbol: Symbol) -> String {
    let (name, mut data) = (symbol.as_str(), Data::new());
    match Reader::new(false).read(&mut data, name.as_bytes(), true) {
        (_, Ok(Outcome::Datum(read))) if data[read] == Datum::Symbol(symbol) => name.into(),
        _ => delimited(name, '|'),
    }
}

fn delimited(contents: &str, delimiter: char) -> String {
    let mut text = String::from(delimiter);
    for c in contents.chars() {
        match c {
            '\n' => text.push_str("\\n"),
            _ if c == delimiter || c == '\\' => text.extend(['\\', c]),
            _ if c.is_control() => text.push_str(&format!("\\x{:x};", u32::from(c))),
            _ => text.push(c),
        }
    }
    text.push(delimiter);
    text
}
