//! Vectors of raw numbers, as SRFI 4 writes them.

use std::fmt::{self, Write};

use schemec_abi::object::NumericType;

use crate::number::{Number, Real, print_flonum};

/// What stands between the `#` and the parenthesis.
pub fn tag(element: NumericType) -> &'static str {
    ["s8", "u16", "s16", "u32", "s32", "u64", "s64", "f32", "f64", "c64", "c128"][element as usize]
}

fn is_signed(element: NumericType) -> bool {
    tag(element).starts_with('s')
}

/// The size of each float in a vector of this type, if it holds floats or pairs of them.
fn float_bytes(element: NumericType) -> Option<usize> {
    match element {
        NumericType::F32 | NumericType::C64 => Some(size_of::<f32>()),
        NumericType::F64 | NumericType::C128 => Some(size_of::<f64>()),
        _ => None,
    }
}

/// Each element, or for complex ones each part, if those are floats.
pub fn floats(element: NumericType, bytes: &[u8]) -> Option<impl Iterator<Item = f64>> {
    Some(bytes.chunks_exact(float_bytes(element)?).map(|bytes| match bytes.try_into() {
        Ok(single) => f32::from_le_bytes(single).into(),
        Err(_) => f64::from_le_bytes(bytes.try_into().expect("a double")),
    }))
}

/// Appends `number` to a vector's `bytes`, if it can be an element.
pub fn push(element: NumericType, number: &Number, bytes: &mut Vec<u8>) -> Option<()> {
    let Some(size) = float_bytes(element) else {
        let Number::Real(Real::Integer(n)) = number else { return None };
        let (n, count) = (i128::try_from(n).ok()?, 1 << (8 * element.bytes()));
        let least = if is_signed(element) { -count / 2 } else { 0 };
        let fits = (least..least + count).contains(&n);
        return fits.then(|| bytes.extend(&n.to_le_bytes()[..element.bytes()]));
    };
    let count = element.bytes() / size;
    let parts = match number {
        Number::Real(real) => [real.to_f64(), 0.0],
        Number::Complex(parts) if count == 2 => parts.each_ref().map(Real::to_f64),
        Number::Complex(_) => return None,
    };
    for &part in &parts[..count] {
        if size == size_of::<f32>() {
            bytes.extend((part as f32).to_le_bytes());
        } else {
            bytes.extend(part.to_le_bytes());
        }
    }
    Some(())
}

#[cold]
pub fn print(element: NumericType, bytes: &[u8], out: &mut impl Write) -> fmt::Result {
    write!(out, "#{}(", tag(element))?;
    for (index, bytes) in bytes.chunks_exact(element.bytes()).enumerate() {
        if index > 0 {
            out.write_char(' ')?;
        }
        let n = bytes.iter().rfold(0, |n, &byte| n << u8::BITS | u64::from(byte));
        match floats(element, bytes) {
            Some(parts) => print_parts(parts, out),
            None if is_signed(element) => {
                let unused = u64::BITS - u8::BITS * bytes.len() as u32;
                write!(out, "{}", (n << unused) as i64 >> unused)
            }
            None => write!(out, "{n}"),
        }?;
    }
    out.write_char(')')
}

/// Writes the number that has one part, or two.
fn print_parts(mut parts: impl Iterator<Item = f64>, out: &mut impl Write) -> fmt::Result {
    print_flonum(out, parts.next().expect("a real part"), 10)?;
    let Some(imaginary) = parts.next() else { return Ok(()) };
    if imaginary.is_finite() && imaginary.is_sign_positive() {
        out.write_char('+')?;
    }
    print_flonum(out, imaginary, 10)?;
    out.write_char('i')
}
