//! The numeric tower.

use crate::primitives::Traits;
use crate::primitives::fold::{fixnum, square_root};

super::functions! {
    { "real->flonum" (REAL) -> F64 [] }
    // This is `real->flonum`, less whole turns if the angle is too large for a flonum.
    { "real->radians" (REAL) -> F64 [] }
    { "complex->inexact" (NUMBER) -> COMPLEX [ALLOCATES] }
    // The operand is finite.
    { "flonum->exact" (F64) -> RATIONAL [ALLOCATES] }

    // The operand is exact. These admit any real so that a failed check asks for no more than that.
    { "exact-numerator" (REAL) -> EXACT_INTEGER [] }
    { "exact-denominator" (REAL) -> EXACT_INTEGER [] }
    { "exact-floor" (REAL) -> EXACT_INTEGER [ALLOCATES] }
    { "exact-ceiling" (REAL) -> EXACT_INTEGER [ALLOCATES] }
    { "exact-truncate" (REAL) -> EXACT_INTEGER [ALLOCATES] }
    { "exact-round" (REAL) -> EXACT_INTEGER [ALLOCATES] }

    { "exact-odd?" (EXACT_INTEGER) -> ? [] }
    { "gcd" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }

    { "make-rectangular" (REAL, REAL) -> NUMBER [ALLOCATES]; traits: Traits::COMPLEX }
    { "complex-magnitude" (NUMBER) -> REAL [ALLOCATES]; traits: Traits::COMPLEX }

    // If the base is an exact zero, the exponent is zero or has a positive real part.
    { "expt" (NUMBER, NUMBER) -> NUMBER [ALLOCATES] }
    { "fl-expt" (F64, F64) -> F64 [] }
    { "fl-integer-expt" (F64, EXACT_INTEGER) -> F64 [] }
    // The exponent of `integer-expt` and the operand of `integer-sqrt` are not negative.
    { "integer-expt" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "integer-sqrt" (EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "sqrt" (NUMBER) -> NUMBER [ALLOCATES]; fold: |args| fixnum(args, square_root) }
    { "sqrt-of-negative" (F64) -> COMPLEX [ALLOCATES] }

    { "fl-exp" (F64) -> F64 [] }
    { "fl-log" (F64) -> F64 [] }
    { "fl-sin" (F64) -> F64 [] }
    { "fl-cos" (F64) -> F64 [] }
    { "fl-tan" (F64) -> F64 [] }
    { "fl-asin" (F64) -> F64 [] }
    { "fl-acos" (F64) -> F64 [] }
    { "fl-atan" (F64) -> F64 [] }
    { "fl-atan2" (F64, F64) -> F64 [] }
    { "atan2" (REAL, REAL) -> F64 [ALLOCATES] }
    { "log-of-magnitude" (REAL) -> F64 [] }
    { "complex-exp" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-log" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-sin" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-cos" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-tan" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-asin" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-acos" (NUMBER) -> COMPLEX [ALLOCATES] }
    { "complex-atan" (NUMBER) -> COMPLEX [ALLOCATES] }

    // Each of these is the function of that name in the C library.
    { "fl-exp2" (F64) -> F64 [] }
    { "fl-expm1" (F64) -> F64 [] }
    { "fl-log1p" (F64) -> F64 [] }
    { "fl-log2" (F64) -> F64 [] }
    { "fl-log10" (F64) -> F64 [] }
    { "fl-logb" (F64) -> F64 [] }
    { "fl-cbrt" (F64) -> F64 [] }
    { "fl-sinh" (F64) -> F64 [] }
    { "fl-cosh" (F64) -> F64 [] }
    { "fl-tanh" (F64) -> F64 [] }
    { "fl-asinh" (F64) -> F64 [] }
    { "fl-acosh" (F64) -> F64 [] }
    { "fl-atanh" (F64) -> F64 [] }
    { "fl-erf" (F64) -> F64 [] }
    { "fl-erfc" (F64) -> F64 [] }
    { "fl-tgamma" (F64) -> F64 [] }
    { "fl-lgamma" (F64) -> F64 [] }
    { "fl-hypot" (F64, F64) -> F64 [] }
    { "fl-nextafter" (F64, F64) -> F64 [] }
    { "fl-copysign" (F64, F64) -> F64 [] }
    { "fl-fmod" (F64, F64) -> F64 [] }
    { "fl-fma" (F64, F64, F64) -> F64 [] }
    { "fl-ldexp" (F64, FIXNUM) -> F64 [] }
    { "fl-jn" (F64, FIXNUM) -> F64 [] }
    { "fl-yn" (F64, FIXNUM) -> F64 [] }

    // The radix is from 2 to 36.
    { "number->string" (NUMBER, FIXNUM) -> STRING [ALLOCATES FRESH] }
    { "string->number" (STRING, FIXNUM) -> NUMBER | FALSE [ALLOCATES READS] }

    { "bitwise-and" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    // This is `bitwise-and` with a mask that is not negative.
    { "low-bits" (EXACT_INTEGER, FIXNUM) -> FIXNUM [] }
    { "bitwise-ior" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "bitwise-xor" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "arithmetic-shift" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    // These two take an integer, then a position and for a field its width. Neither is negative.
    { "bit-set?" (EXACT_INTEGER, EXACT_INTEGER) -> ? [] }
    { "bit-field" (EXACT_INTEGER, EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "bit-count" (EXACT_INTEGER) -> FIXNUM [] }
    { "integer-length" (EXACT_INTEGER) -> FIXNUM [] }

    // A state is what `make-random-state` makes. Seeds are not negative, and bounds are positive.
    { "make-random-state" (EXACT_INTEGER) -> BYTEVECTOR [ALLOCATES FRESH] }
    { "random-state-seed" (BYTEVECTOR) -> EXACT_INTEGER [ALLOCATES READS] }
    { "indexed-seed" (EXACT_INTEGER, EXACT_INTEGER) -> EXACT_INTEGER [ALLOCATES] }
    { "unpredictable-seed" () -> EXACT_INTEGER [ALLOCATES READS WRITES] }
    { "random-fixnum" (BYTEVECTOR, FIXNUM) -> FIXNUM [READS WRITES] }
    { "random-bignum" (BYTEVECTOR, BIGNUM) -> EXACT_INTEGER [ALLOCATES READS WRITES] }
    { "random-flonum" (BYTEVECTOR) -> F64 [READS WRITES] }
}
