//! Pseudo-random numbers. The state of a source is a bytevector of one word.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;

use super::integer::{self, from_limbs};
use super::limbs;
use crate::sequence::Element;
use crate::value::Value;

fn read_state(state: Value) -> u64 {
    u64::from_le_bytes(
        state.as_bytevector().and_then(|bytes| bytes.try_into().ok()).expect("a state"),
    )
}

fn draw<T>(state: Value, using: impl FnOnce(&mut Rng) -> T) -> T {
    let mut generator = Rng::with_seed(read_state(state));
    let drawn = using(&mut generator);
    // SAFETY: `read_state` is done with its view.
    let bytes = unsafe { u8::of_mut(state) };
    bytes.copy_from_slice(&generator.get_seed().to_le_bytes());
    drawn
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_random_state(seed: Value) -> Value {
    Value::bytevector(&integer::split(seed).1[0].to_le_bytes())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_random_state_seed(state: Value) -> Value {
    from_limbs(false, &[read_state(state)])
}

/// Gives a seed that depends on every bit of both indices, so that near ones give unrelated streams.
#[unsafe(no_mangle)]
extern "C" fn schemec_indexed_seed(i: Value, j: Value) -> Value {
    let mix = |seed: u64, word: &u64| Rng::with_seed(seed ^ word).u64(..);
    let mix_index = |seed, index| mix(integer::split(index).1.iter().fold(seed, mix), &0);
    from_limbs(false, &[mix_index(mix_index(0, i), j)])
}

#[unsafe(no_mangle)]
extern "C" fn schemec_unpredictable_seed() -> Value {
    from_limbs(false, &[RandomState::new().hash_one(())])
}

#[unsafe(no_mangle)]
extern "C" fn schemec_random_fixnum(state: Value, bound: Value) -> Value {
    let bound = integer::split(bound).1[0];
    Value::index(draw(state, |generator| generator.u64(..bound)) as usize)
}

/// Draws as many bits as the bound has until they are below it, which is half the time or more.
#[unsafe(no_mangle)]
extern "C" fn schemec_random_bignum(state: Value, bound: Value) -> Value {
    let (_, bound) = integer::split(bound);
    let top = bound.len() - 1;
    let mut drawn = bound.to_vec();
    while limbs::compare(&drawn, &bound).is_ge() {
        draw(state, |generator| drawn.fill_with(|| generator.u64(..)));
        drawn[top] >>= bound[top].leading_zeros();
    }
    from_limbs(false, &drawn)
}

/// Draws the middle of one of 2^52 equal parts of the unit interval, so neither zero nor one.
#[unsafe(no_mangle)]
extern "C" fn schemec_random_flonum(state: Value) -> f64 {
    const PARTS: u64 = 1 << (f64::MANTISSA_DIGITS - 1);
    (draw(state, |generator| generator.u64(..) % PARTS) as f64 + 0.5) / PARTS as f64
}
