//! The further functions of doubles that SRFI 144 takes from the C library.

use std::ffi::c_int;

use super::elementary::ldexp;
use crate::value::Value;

/// Defines each primitive as a call of the C function after it.
macro_rules! functions {
    ($($primitive:ident = $function:ident($($operand:ident),+);)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $primitive($($operand: f64),+) -> f64 {
            unsafe extern "C" {
                safe fn $function($($operand: f64),+) -> f64;
            }
            $function($($operand),+)
        }
    )*};
}

functions! {
    schemec_fl_exp2 = exp2(x);
    schemec_fl_expm1 = expm1(x);
    schemec_fl_log1p = log1p(x);
    schemec_fl_log2 = log2(x);
    schemec_fl_log10 = log10(x);
    schemec_fl_logb = logb(x);
    schemec_fl_cbrt = cbrt(x);
    schemec_fl_sinh = sinh(x);
    schemec_fl_cosh = cosh(x);
    schemec_fl_tanh = tanh(x);
    schemec_fl_asinh = asinh(x);
    schemec_fl_acosh = acosh(x);
    schemec_fl_atanh = atanh(x);
    schemec_fl_erf = erf(x);
    schemec_fl_erfc = erfc(x);
    schemec_fl_tgamma = tgamma(x);
    schemec_fl_lgamma = lgamma(x);
    schemec_fl_hypot = hypot(x, y);
    schemec_fl_nextafter = nextafter(x, y);
    schemec_fl_copysign = copysign(x, y);
    schemec_fl_fmod = fmod(x, y);
    schemec_fl_fma = fma(x, y, z);
}

unsafe extern "C" {
    safe fn jn(order: c_int, x: f64) -> f64;
    safe fn yn(order: c_int, x: f64) -> f64;
}

/// The nearest `int` that can be negated.
fn saturated(fixnum: Value) -> c_int {
    let most = i64::from(c_int::MAX);
    fixnum.as_fixnum().expect("a fixnum").clamp(-most, most) as c_int
}

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_ldexp(x: f64, exponent: Value) -> f64 {
    ldexp(x, saturated(exponent))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_jn(x: f64, order: Value) -> f64 {
    jn(saturated(order), x)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_fl_yn(x: f64, order: Value) -> f64 {
    yn(saturated(order), x)
}
