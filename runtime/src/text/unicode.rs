//! Character properties and case. Characters have Unicode's simple mappings, and strings the full.

use schemec_syntax::case;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

use super::{is_ascii, to_string};
use crate::sequence::{Element, make_room_for, unfilled};
use crate::value::Value;

const DOTTED_CAPITAL_I: char = '\u{130}';

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

pub(super) fn simple_uppercase(c: char) -> char {
    // The full mapping spells an iota subscript out, and the simple one gives the title case.
    let offset = match c {
        '\u{1F80}'..='\u{1F87}' | '\u{1F90}'..='\u{1F97}' | '\u{1FA0}'..='\u{1FA7}' => 8,
        '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => 9,
        _ => return only(c.to_uppercase()).unwrap_or(c),
    };
    char::from_u32(u32::from(c) + offset).unwrap_or(c)
}

fn simple_lowercase(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

fn simple_fold(c: char) -> char {
    match c {
        DOTTED_CAPITAL_I => c,
        // Each of these has a twin with the same full folding.
        '\u{1FD3}' => '\u{390}',
        '\u{1FE3}' => '\u{3B0}',
        '\u{FB05}' => '\u{FB06}',
        _ => only(case::fold(c)).unwrap_or_else(|| simple_lowercase(c)),
    }
}

/// Decimal digits come in runs of ten that start with zero, and some runs are adjacent.
fn digit_value(c: char) -> Option<usize> {
    let is_digit = |c: &char| c.general_category() == GeneralCategory::DecimalNumber;
    let run = ('\0'..=c).rev().take_while(is_digit).count();
    Some(run.checked_sub(1)? % 10)
}

#[inline]
pub(super) fn convert_string(
    string: Value,
    convert_ascii: impl Fn(&u8) -> u8,
    convert: impl FnOnce(&[char]) -> String,
) -> Value {
    // SAFETY: each primitive that calls this allocates, and has no other operand.
    let [string] = unsafe { make_room_for::<char, 1>(char::of(string).len(), [string]) };
    let chars = char::of(string);
    if !is_ascii(chars) {
        return Value::string(&convert(chars));
    }
    let (converted, slots) = unfilled::<char>(chars.len());
    for (slot, &c) in slots.iter_mut().zip(chars) {
        slot.write(convert_ascii(&(c as u8)).into());
    }
    converted
}

/// Defines primitives that take one character.
macro_rules! char_functions {
    ($($name:ident = |$c:ident| $result:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(character: Value) -> Value {
            let $c = character.as_char().expect("a character");
            $result
        }
    )*};
}

char_functions! {
    schemec_char_alphabetic = |c| Value::boolean(c.is_alphabetic());
    schemec_char_whitespace = |c| Value::boolean(c.is_whitespace());
    schemec_char_upper_case = |c| Value::boolean(c.is_uppercase());
    schemec_char_lower_case = |c| Value::boolean(c.is_lowercase());
    schemec_digit_value = |c| digit_value(c).map_or(Value::FALSE, Value::index);
    schemec_general_category = |c| Value::index(c.general_category() as usize);
    schemec_char_width = |c| Value::index(c.width().unwrap_or(0));
    schemec_char_upcase = |c| Value::char(simple_uppercase(c));
    schemec_char_downcase = |c| Value::char(simple_lowercase(c));
    schemec_char_foldcase = |c| Value::char(simple_fold(c));
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_upcase(string: Value) -> Value {
    convert_string(string, u8::to_ascii_uppercase, |chars| to_string(chars).to_uppercase())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_downcase(string: Value) -> Value {
    convert_string(string, u8::to_ascii_lowercase, |chars| to_string(chars).to_lowercase())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_foldcase(string: Value) -> Value {
    let fold = |chars: &[char]| chars.iter().copied().flat_map(case::fold).collect();
    convert_string(string, u8::to_ascii_lowercase, fold)
}
