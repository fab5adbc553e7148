//! The hashes that agree with `equal?` and `eqv?`. Each is a fixnum of 32 bits.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::graph::elements;
use crate::identity_hash::identity_hash;
use crate::value::{Value, View};

/// How many values a hash looks at. That ends it on cycles, and bounds its recursion.
const MOST_VALUES: usize = 256;

struct Digest {
    hasher: FxHasher,
    values_left: usize,
}

impl Digest {
    fn of(value: Value) -> Value {
        let mut digest = Digest { hasher: FxHasher::default(), values_left: MOST_VALUES };
        digest.add(value);
        // Fx leaves patterns in the low bits, which are those that pick a bucket.
        let mixed = digest.hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Value::fixnum((mixed >> 32) as i64)
    }

    fn add(&mut self, value: Value) {
        let Some(left) = self.values_left.checked_sub(1) else { return };
        self.values_left = left;
        let hasher = &mut self.hasher;
        match value.view() {
            // Not its index, which depends on what else the program holds.
            View::Symbol(name) => name.hash(hasher),
            View::String(chars) => chars.hash(hasher),
            View::Bytevector(bytes) => bytes.hash(hasher),
            View::Flonum(x) if x.is_nan() => {}
            View::Flonum(x) => x.to_bits().hash(hasher),
            View::Bignum { negative, magnitude } => (negative, magnitude).hash(hasher),
            View::Ratio { numerator: first, denominator: second }
            | View::Complex { real: first, imaginary: second } => {
                self.add(first);
                self.add(second);
            }
            View::Pair(..) | View::Vector(_) => {
                elements(value).len().hash(hasher);
                elements(value).iter().take(left).for_each(|&element| self.add(element));
            }
            _ => identity_hash(value).hash(hasher),
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_equal_hash(value: Value) -> Value {
    Digest::of(value)
}
