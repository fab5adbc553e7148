//! Exponentials, logarithms and trigonometry, from the C library.

use std::f64::consts::{LN_2, PI};

use dashu_base::BitTest;

use super::complex::{Inexact, squared_magnitude};
use super::convert::{exact, to_f64};
use super::{ZERO, divide, integer, ratio};
use crate::value::Value;

#[link(name = "m")]
unsafe extern "C" {
    safe fn cexp(z: Inexact) -> Inexact;
    safe fn clog(z: Inexact) -> Inexact;
    safe fn csin(z: Inexact) -> Inexact;
    safe fn ccos(z: Inexact) -> Inexact;
    safe fn ctan(z: Inexact) -> Inexact;
    safe fn casin(z: Inexact) -> Inexact;
    safe fn cacos(z: Inexact) -> Inexact;
    safe fn catan(z: Inexact) -> Inexact;
    pub(super) safe fn csqrt(z: Inexact) -> Inexact;
}

macro_rules! functions {
    ($($flonum:ident = $method:ident, $complex:ident = |$z:ident| $result:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $flonum(x: f64) -> f64 {
            x.$method()
        }

        #[unsafe(no_mangle)]
        pub(super) extern "C" fn $complex($z: Value) -> Value {
            $result.into()
        }
    )*};
}

functions! {
    schemec_fl_exp = exp, schemec_complex_exp = |z| cexp(Inexact::of(z));
    schemec_fl_log = ln, schemec_complex_log = |z| complex_log(z);
    schemec_fl_sin = sin, schemec_complex_sin = |z| csin(Inexact::of(z));
    schemec_fl_cos = cos, schemec_complex_cos = |z| ccos(Inexact::of(z));
    schemec_fl_tan = tan, schemec_complex_tan = |z| ctan(Inexact::of(z));
    schemec_fl_asin = asin, schemec_complex_asin = |z| casin(beside_sine_cut(z));
    schemec_fl_acos = acos, schemec_complex_acos = |z| cacos(beside_sine_cut(z));
    schemec_fl_atan = atan, schemec_complex_atan = |z| catan(Inexact::of(z));
}

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

/// Whether it keeps its precision as a double, being neither too large nor too near zero.
fn fits_flonum(real: Value) -> bool {
    real == ZERO || real.as_flonum().is_some() || to_f64(real).is_normal()
}

#[unsafe(export_name = "schemec_atan2")]
extern "C" fn atan2(y: Value, x: Value) -> f64 {
    if fits_flonum(y) && fits_flonum(x) {
        return to_f64(y).atan2(to_f64(x));
    }
    let sign = |real| if integer::is_negative(ratio::parts(exact(real)).0) { -1.0 } else { 1.0 };
    // Beside a zero, an infinity or a NaN, only the sign of the other matters.
    let extreme = |real| {
        let x = to_f64(real);
        (fits_flonum(real) && (x == 0.0 || !x.is_finite())).then_some(x)
    };
    match (extreme(y), extreme(x)) {
        (Some(y), _) => y.atan2(sign(x)),
        (_, Some(x)) => f64::atan2(sign(y), x),
        _ => to_f64(divide(exact(y), exact(x))).copysign(sign(y)).atan2(sign(x)),
    }
}

/// C takes the side of a branch cut from the sign of a zero. R7RS puts the reals above one on the
/// lower side, and those below minus one on the upper.
fn beside_sine_cut(number: Value) -> Inexact {
    let z = Inexact::of(number);
    if number.as_complex().is_some() {
        z
    } else {
        Inexact { imaginary: 0f64.copysign(-z.real), ..z }
    }
}

fn complex_log(number: Value) -> Inexact {
    if let Some((x, y)) = number.as_complex() {
        if fits_flonum(x) && fits_flonum(y) {
            return clog(Inexact::of(number));
        }
        let real = log_of_magnitude(squared_magnitude(number)) / 2.0;
        return Inexact { real, imaginary: atan2(y, x) };
    }
    let imaginary = if to_f64(number).is_sign_negative() { PI } else { 0.0 };
    Inexact { real: log_of_magnitude(number), imaginary }
}

/// It is finite for every exact number but zero, even one that no double comes near.
#[unsafe(export_name = "schemec_log_of_magnitude")]
pub(super) extern "C" fn log_of_magnitude(real: Value) -> f64 {
    let x = to_f64(real);
    if x.is_normal() || real.as_flonum().is_some() {
        return x.abs().ln();
    }
    let log = |part| {
        let (_, magnitude) = integer::to_big(part).into_parts();
        let dropped = magnitude.bit_len().saturating_sub(u64::BITS as usize);
        (magnitude >> dropped).to_f64().value().ln() + dropped as f64 * LN_2
    };
    let (numerator, denominator) = ratio::parts(real);
    log(numerator) - log(denominator)
}
