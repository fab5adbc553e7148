//! Numbers to text that reads back as the same number.

use std::fmt::{self, Write};
use std::ops::Range;

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::UBig;

use super::{IBig, Number, RBig, Real};

/// The magnitudes of decimal flonums that are written without an exponent.
const POSITIONAL: Range<f64> = 1e-7..1e21;

/// Writes `number` in `radix`, with no prefix.
pub fn print(out: &mut impl Write, number: &Number, radix: u32) -> fmt::Result {
    let [real, imaginary] = match number {
        Number::Real(real) => return print_real(out, real, radix),
        Number::Complex(parts) => &**parts,
    };
    if *real != Real::ZERO {
        print_real(out, real, radix)?;
    }
    if !is_written_with_sign(imaginary) {
        out.write_char('+')?;
    }
    match imaginary {
        Real::Integer(n) if n.is_one() => {}
        Real::Integer(n) if *n == IBig::NEG_ONE => out.write_char('-')?,
        _ => print_real(out, imaginary, radix)?,
    }
    out.write_char('i')
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, self, 10)
    }
}

fn is_written_with_sign(real: &Real) -> bool {
    match real {
        Real::Integer(n) => n.is_negative(),
        Real::Ratio(q) => q.is_negative(),
        Real::Flonum(x) => x.is_sign_negative() || !x.is_finite(),
    }
}

fn print_real(out: &mut impl Write, real: &Real, radix: u32) -> fmt::Result {
    let base = radix as u8;
    match real {
        Real::Integer(n) => write!(out, "{}", n.in_radix(base)),
        Real::Ratio(q) => {
            write!(out, "{}/{}", q.numerator().in_radix(base), q.denominator().in_radix(base))
        }
        Real::Flonum(x) => print_flonum(out, *x, radix),
    }
}

/// Writes `x` with a point, and the fewest digits that tell it from its neighbours.
pub fn print_flonum(out: &mut impl Write, x: f64, radix: u32) -> fmt::Result {
    if x.is_nan() {
        out.write_str("+nan.0")
    } else if x.is_infinite() {
        out.write_str(if x > 0.0 { "+inf.0" } else { "-inf.0" })
    } else if radix != 10 {
        print_in_other_radix(out, x, radix)
    } else if x == 0.0 || POSITIONAL.contains(&x.abs()) {
        write!(out, "{x}{}", if x.fract() == 0.0 { ".0" } else { "" })
    } else {
        let text = format!("{x:e}");
        let (mantissa, exponent) = text.split_once('e').ok_or(fmt::Error)?;
        let point = if mantissa.contains('.') { "" } else { ".0" };
        let plus = if exponent.starts_with('-') { "" } else { "+" };
        write!(out, "{mantissa}{point}e{plus}{exponent}")
    }
}

/// There is no exponent outside radix ten, so the whole part is written in full, and then as many
/// places as it takes for the rounded number to read back.
fn print_in_other_radix(out: &mut impl Write, x: f64, radix: u32) -> fmt::Result {
    let exact = RBig::try_from(x.abs()).map_err(|_| fmt::Error)?;
    let mut scale = UBig::from(radix);
    let mut places = 1;
    let scaled = loop {
        let scaled = (&exact * &scale).round();
        if RBig::from_parts(scaled.clone(), scale.clone()).to_f64().value() == x.abs() {
            break scaled.unsigned_abs();
        }
        scale *= radix;
        places += 1;
    };
    if x.is_sign_negative() {
        out.write_char('-')?;
    }
    let (whole, fraction) = (&scaled / &scale, &scaled % &scale);
    write!(out, "{}.{:0places$}", whole.in_radix(radix as u8), fraction.in_radix(radix as u8))
}
