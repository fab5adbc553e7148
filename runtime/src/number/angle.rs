//! Exact angles too large for a double, which are reduced with as many digits of pi as they need.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::convert::to_f64;
use super::integer::to_big;
use super::{range, ratio};
use crate::value::Value;

/// The bits of pi that are computed beyond those which the whole turns cancel.
const GUARD_BITS: usize = 128;

/// Each term of the Chudnovskys' series adds at least this many bits.
const BITS_PER_TERM: usize = 47;

/// Gives a double with the sine and the cosine of `angle`.
#[unsafe(export_name = "schemec_real_to_radians")]
pub(super) extern "C" fn radians(angle: Value) -> f64 {
    if !range::is_vast(angle) {
        return to_f64(angle);
    }
    let (numerator, denominator) = ratio::parts(angle);
    let (numerator, denominator) = (to_big(numerator), to_big(denominator));
    let precision = numerator.bit_len() + GUARD_BITS;
    // Both the angle and a whole turn are multiplied by the denominator and by 2^precision.
    let turn = scaled_pi(precision + 1) * &denominator;
    let turns = Relaxed::from_parts_signed(&numerator << precision, turn.clone()).round();
    let rest = (numerator << precision) - turns * turn;
    Relaxed::from_parts_signed(rest, denominator << precision).to_f64().value()
}

/// Gives pi times 2^`bits`, to within a few units, by the Chudnovskys' series.
fn scaled_pi(bits: usize) -> IBig {
    let [_, divisor, sum] = sum_terms(1, (bits / BITS_PER_TERM + 2) as u64);
    let root = (UBig::from(10_005u32) << (2 * bits)).sqrt();
    &divisor * root * 426_880 / (divisor * 13_591_409 + sum)
}

/// Sums the terms from `first` to before `end` by binary splitting. It gives the numerator and the
/// denominator of the product of their ratios, and their sum over that denominator.
fn sum_terms(first: u64, end: u64) -> [IBig; 3] {
    if end - first == 1 {
        let numerator = -IBig::from(6 * first - 5) * (2 * first - 1) * (6 * first - 1);
        let sum = &numerator * (IBig::from(first) * 545_140_134 + 13_591_409);
        return [numerator, IBig::from(first).pow(3) * (640_320u64.pow(3) / 24), sum];
    }
    let middle = first.midpoint(end);
    let ([p, q, sum], [next_p, next_q, next_sum]) =
        (sum_terms(first, middle), sum_terms(middle, end));
    let sum = sum * &next_q + &p * next_sum;
    [p * next_p, q * next_q, sum]
}
