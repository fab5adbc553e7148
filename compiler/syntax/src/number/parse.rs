//! Text to numbers, by the grammar of R7RS 7.1.1. A point is allowed in every radix, so that each
//! flonum reads back.

use dashu_base::Sign;
use dashu_int::UBig;

use super::{IBig, Number, RBig, Real};

/// An exact number such as `#e1e999999999999` would take unbounded time and memory to build.
const MAX_EXACT_EXPONENT: u32 = 1_000_000;

const EXPONENT_MARKERS: [char; 10] = ['e', 's', 'f', 'd', 'l', 'E', 'S', 'F', 'D', 'L'];

/// The number that all of `text` spells, in `radix` unless a prefix names another.
pub fn parse(mut text: &str, radix: u32) -> Option<Number> {
    let (mut named_radix, mut exactness) = (None, None);
    while let [b'#', letter, ..] = text.as_bytes() {
        let repeated = match letter.to_ascii_lowercase() {
            b'b' => named_radix.replace(2).is_some(),
            b'o' => named_radix.replace(8).is_some(),
            b'd' => named_radix.replace(10).is_some(),
            b'x' => named_radix.replace(16).is_some(),
            b'e' => exactness.replace(Exactness::Exact).is_some(),
            b'i' => exactness.replace(Exactness::Inexact).is_some(),
            _ => return None,
        };
        if repeated {
            return None;
        }
        text = &text[2..];
    }
    NumberPrefixes { radix: named_radix.unwrap_or(radix), exactness }.number(text)
}

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    Inexact,
}

/// What the prefixes say. Its methods take a part from the front of a text, and return the rest.
#[derive(Clone, Copy)]
struct NumberPrefixes {
    radix: u32,
    exactness: Option<Exactness>,
}

impl NumberPrefixes {
    fn number(self, text: &str) -> Option<Number> {
        let Some((first, rest)) = self.real(text) else {
            return Some(Number::rectangular(Real::ZERO, self.imaginary(text)?));
        };
        if rest.is_empty() {
            Some(Number::Real(first))
        } else if let Some(angle) = rest.strip_prefix('@') {
            let (angle, "") = self.real(angle)? else { return None };
            let number = Number::polar(first, angle);
            if self.wants_exact() { number.into_exact() } else { Some(number) }
        } else if rest.eq_ignore_ascii_case("i") {
            text.starts_with(['+', '-']).then(|| Number::rectangular(Real::ZERO, first))
        } else {
            Some(Number::rectangular(first, self.imaginary(rest)?))
        }
    }

    /// All of `text`, from its sign to its `i`.
    fn imaginary(self, text: &str) -> Option<Real> {
        let text = text.strip_suffix(['i', 'I']).filter(|text| text.starts_with(['+', '-']))?;
        let coefficient = match text {
            "+" => "1",
            "-" => "-1",
            _ => text,
        };
        self.real(coefficient).and_then(|(real, rest)| rest.is_empty().then_some(real))
    }

    fn real(self, text: &str) -> Option<(Real, &str)> {
        let (sign, unsigned) = split_sign(text);
        let (magnitude, rest) = match infinity_or_nan(unsigned) {
            Some((x, rest)) if sign.is_some() && !self.wants_exact() => (Real::Flonum(x), rest),
            _ => self.unsigned(unsigned)?,
        };
        let sign = sign.unwrap_or(Sign::Positive);
        let real = match magnitude {
            Real::Flonum(x) if x.is_nan() => magnitude,
            Real::Integer(n) if self.exactness != Some(Exactness::Inexact) => {
                Real::Integer(n * sign)
            }
            Real::Ratio(q) if self.exactness != Some(Exactness::Inexact) => Real::Ratio(q * sign),
            _ => Real::Flonum(magnitude.to_f64() * sign),
        };
        Some((real, rest))
    }

    fn unsigned(self, text: &str) -> Option<(Real, &str)> {
        let (whole, rest) = self.digits(text);
        if let Some(rest) = rest.strip_prefix('/') {
            let (denominator, rest) = self.digits(rest);
            let (numerator, denominator) = (self.natural(whole)?, self.natural(denominator)?);
            return (!denominator.is_zero())
                .then(|| (RBig::from_parts(numerator.into(), denominator).into(), rest));
        }
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |rest| self.digits(rest));
        let mantissa = &text[..text.len() - rest.len()];
        let (exponent, rest) = self.exponent(rest);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (has_width, rest) = self.mantissa_width(rest);
        let real = if mantissa == whole && exponent.is_none() && !has_width {
            Real::Integer(self.natural(whole)?.into())
        } else if self.wants_exact() {
            self.exact_fraction(whole, fraction, exponent)?.into()
        } else if self.radix != 10 {
            Real::Flonum(self.exact_fraction(whole, fraction, None)?.to_f64().value())
        } else if let Some(exponent) = exponent {
            Real::Flonum(format!("{mantissa}e{exponent}").parse().ok()?)
        } else {
            Real::Flonum(mantissa.parse().ok()?)
        };
        Some((real, rest))
    }

    fn exact_fraction(self, whole: &str, fraction: &str, exponent: Option<&str>) -> Option<RBig> {
        let digits = IBig::from(self.natural(&[whole, fraction].concat())?);
        let exponent: i32 = exponent.map_or(Ok(0), str::parse).ok()?;
        if exponent.unsigned_abs() > MAX_EXACT_EXPONENT {
            return None;
        }
        let shift = exponent as isize - fraction.len() as isize;
        let scale = UBig::from(self.radix).pow(shift.unsigned_abs());
        Some(if shift < 0 { RBig::from_parts(digits, scale) } else { (digits * scale).into() })
    }

    /// The sign and digits after an exponent marker.
    fn exponent(self, text: &str) -> (Option<&str>, &str) {
        let Some(signed) = text.strip_prefix(EXPONENT_MARKERS).filter(|_| self.radix == 10) else {
            return (None, text);
        };
        match self.digits(split_sign(signed).1) {
            ("", _) => (None, text),
            (_, rest) => (Some(&signed[..signed.len() - rest.len()]), rest),
        }
    }

    /// R6RS's `|53` after a decimal asks for a precision. Every flonum is a double all the same.
    fn mantissa_width(self, text: &str) -> (bool, &str) {
        match text.strip_prefix('|').filter(|_| self.radix == 10).map(|it| self.digits(it)) {
            Some((width, rest)) if !width.is_empty() => (true, rest),
            _ => (false, text),
        }
    }

    fn digits(self, text: &str) -> (&str, &str) {
        let end = text.bytes().position(|byte| !char::from(byte).is_digit(self.radix));
        text.split_at(end.unwrap_or(text.len()))
    }

    fn natural(self, digits: &str) -> Option<UBig> {
        let word = u64::from_str_radix(digits, self.radix).ok();
        word.map(UBig::from).or_else(|| UBig::from_str_radix(digits, self.radix).ok())
    }

    fn wants_exact(self) -> bool {
        self.exactness == Some(Exactness::Exact)
    }
}

fn split_sign(text: &str) -> (Option<Sign>, &str) {
    match text.as_bytes() {
        [b'+', ..] => (Some(Sign::Positive), &text[1..]),
        [b'-', ..] => (Some(Sign::Negative), &text[1..]),
        _ => (None, text),
    }
}

fn infinity_or_nan(text: &str) -> Option<(f64, &str)> {
    [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)].into_iter().find_map(|(name, value)| {
        let (start, rest) = text.split_at_checked(name.len())?;
        start.eq_ignore_ascii_case(name).then_some((value, rest))
    })
}
