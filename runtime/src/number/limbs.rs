//! Loops over magnitudes, least significant limb first. Each fills all of its `out`.

use std::cmp::Ordering;

use num_modular::Normalized2by1Divisor;

/// How many limbs one turn of a loop handles, within which the carry stays in the processor's flag.
const UNROLL: usize = 8;
/// How many limbs one turn of a multiplication handles.
const MULTIPLY_UNROLL: usize = 4;

/// Compares two magnitudes, which must have no leading zero unless it is their only limb.
pub(super) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Writes the sum to `out`, which is one limb longer than `long`.
pub(super) fn add(out: &mut [u64], long: &[u64], short: &[u64]) {
    out[long.len()] = ripple(&mut out[..long.len()], long, short, u64::carrying_add).into();
}

/// Writes the difference to `out`, which is as long as `larger`.
pub(super) fn subtract(out: &mut [u64], larger: &[u64], smaller: &[u64]) {
    ripple(out, larger, smaller, u64::borrowing_sub);
}

/// Applies `step` to each limb of `long` and that of `short` or zero, and returns the last carry.
#[inline]
fn ripple(
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let (blocks, rest) = short.as_chunks::<UNROLL>();
    let outputs = out.as_chunks_mut::<UNROLL>().0.iter_mut();
    for ((out, a), b) in outputs.zip(long.as_chunks::<UNROLL>().0).zip(blocks) {
        for i in 0..UNROLL {
            (out[i], carry) = step(a[i], b[i], carry);
        }
    }
    let mut done = short.len() - rest.len();
    while done < short.len() || carry && done < long.len() {
        (out[done], carry) = step(long[done], short.get(done).copied().unwrap_or(0), carry);
        done += 1;
    }
    out[done..].copy_from_slice(&long[done..]);
    carry
}

/// Multiplies by the schoolbook method into `out`, which is as long as both factors together.
pub(super) fn multiply(out: &mut [u64], long: &[u64], short: &[u64]) {
    out[long.len()] = carry_through(out, long, |_, limb, carry| limb.carrying_mul(short[0], carry));
    for (place, &factor) in short.iter().enumerate().skip(1) {
        let add_product = |sum, limb: u64, carry| limb.carrying_mul_add(factor, sum, carry);
        out[place + long.len()] = carry_through(&mut out[place..], long, add_product);
    }
}

/// Replaces each limb of `out` that has one of `limbs` beside it, by what `step` makes of the two and
/// the carry. Returns the last carry.
#[inline(always)]
fn carry_through(
    out: &mut [u64],
    limbs: &[u64],
    step: impl Fn(u64, u64, u64) -> (u64, u64),
) -> u64 {
    let mut carry = 0;
    let (blocks, rest) = limbs.as_chunks::<MULTIPLY_UNROLL>();
    let (out_blocks, out_rest) = out[..limbs.len()].as_chunks_mut::<MULTIPLY_UNROLL>();
    for (slots, block) in out_blocks.iter_mut().zip(blocks) {
        for (slot, &limb) in slots.iter_mut().zip(block) {
            (*slot, carry) = step(*slot, limb, carry);
        }
    }
    for (slot, &limb) in out_rest.iter_mut().zip(rest) {
        (*slot, carry) = step(*slot, limb, carry);
    }
    carry
}

/// Hands each limb of the quotient to `emit` with its index, and returns the remainder.
#[inline]
pub(super) fn divide_by_limb(
    dividend: &[u64],
    divisor: u64,
    mut emit: impl FnMut(usize, u64),
) -> u64 {
    let join = |high: u64, low: u64| u128::from(high) << u64::BITS | u128::from(low);
    // Multiplying by the reciprocal beats dividing, but wants the divisor's top bit set. The
    // remainder is kept shifted by as much.
    let shift = divisor.leading_zeros();
    let reciprocal = Normalized2by1Divisor::<u64>::new(divisor << shift);
    let mut remainder = 0;
    for (index, &limb) in dividend.iter().enumerate().rev() {
        let quotient;
        (quotient, remainder) =
            reciprocal.div_rem_2by1(join(remainder, 0) | u128::from(limb) << (shift % u64::BITS));
        emit(index, quotient);
    }
    remainder >> shift
}
