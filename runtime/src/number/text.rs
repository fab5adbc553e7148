//! Numbers to and from text, with a short cut for decimal fixnums.

use std::fmt;

use schemec_syntax::number as syntax;

use super::integer;
use crate::text::widen;
use crate::value::Value;

/// Writes `number`, which must be one, with no prefix for the radix.
pub fn print(out: &mut impl fmt::Write, number: Value, radix: u32) -> fmt::Result {
    match (number.as_fixnum(), number.as_flonum()) {
        (Some(n), _) if radix == 10 => out.write_str(itoa::Buffer::new().format(n)),
        (_, Some(x)) => syntax::print_flonum(out, x, radix),
        _ => syntax::print(out, &number.to_number().ok_or(fmt::Error)?, radix),
    }
}

pub(super) fn to_radix(radix: Value) -> u32 {
    let radix = radix.as_index().and_then(|radix| radix.try_into().ok());
    radix.filter(|radix| syntax::RADIXES.contains(radix)).expect("a radix")
}

pub(super) fn number_to_string(number: Value, radix: Value) -> Value {
    let radix = to_radix(radix);
    if let (Some(n), 10) = (number.as_fixnum(), radix) {
        return widen(itoa::Buffer::new().format(n).as_bytes());
    }
    let mut text = String::with_capacity(32);
    print(&mut text, number, radix).expect("a number");
    widen(text.as_bytes())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_to_number(string: Value, radix: Value) -> Value {
    let (chars, radix) = (string.as_string().expect("a string"), to_radix(radix));
    let append_digit =
        |n: i64, c: &char| n.checked_mul(radix.into())?.checked_add(c.to_digit(radix)?.into());
    match chars.iter().try_fold(0, append_digit) {
        Some(n) if !chars.is_empty() => integer::from_i128(n.into()),
        _ => syntax::parse(&String::from_iter(chars), radix).map_or(Value::FALSE, Value::from),
    }
}
