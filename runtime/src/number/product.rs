//! Products of large magnitudes. The fast algorithms need much scratch space, so where memory is short
//! the factors are multiplied block by block.

use dashu_int::UBig;
use schemec_abi::WORD;

use super::integer::{build, from_limbs};
use crate::heap;
use crate::memory::budget;
use crate::value::Value;

/// How many times the size of a large product it takes to compute it, as measured.
pub(super) const SCRATCH_FACTOR: usize = 8;

/// A factor is cut into at most this many blocks, since the time grows with their number.
const MOST_BLOCKS: usize = 64;

/// A product of fewer limbs is too small to be worth a look at the budget.
const LEAST_LIMBS_FOR_BLOCKS: usize = 1 << 14;

pub(super) fn multiply(negative: bool, long: &[u64], short: &[u64]) -> Value {
    let length = long.len() + short.len();
    heap::require(length * WORD);
    if length < LEAST_LIMBS_FOR_BLOCKS
        || length * WORD * SCRATCH_FACTOR <= budget::spare_bytes() / 2
    {
        return from_limbs(negative, whole_product(long, short).as_words());
    }
    // The product of two blocks may take half of what the result leaves.
    let scratch_limbs = budget::spare_bytes().saturating_sub(length * WORD) / 2 / WORD;
    let block_limbs = (scratch_limbs / SCRATCH_FACTOR / 2).max(long.len().div_ceil(MOST_BLOCKS));
    build(negative, length, |out| multiply_by_blocks(out, long, short, block_limbs))
}

fn whole_product(a: &[u64], b: &[u64]) -> UBig {
    let factor = UBig::from_words(a);
    if std::ptr::eq(a, b) { factor.sqr() } else { factor * UBig::from_words(b) }
}

/// Fills `out`, which is as long as both factors together.
fn multiply_by_blocks(out: &mut [u64], a: &[u64], b: &[u64], block_limbs: usize) {
    out.fill(0);
    for (i, left) in a.chunks(block_limbs).enumerate() {
        for (j, right) in b.chunks(block_limbs).enumerate() {
            add_into(&mut out[(i + j) * block_limbs..], whole_product(left, right).as_words());
        }
    }
}

fn add_into(sum: &mut [u64], addend: &[u64]) {
    let mut carry = false;
    for (index, limb) in sum.iter_mut().enumerate() {
        if index >= addend.len() && !carry {
            break;
        }
        (*limb, carry) = limb.carrying_add(addend.get(index).copied().unwrap_or(0), carry);
    }
}

#[test]
fn a_product_by_blocks_is_the_whole_product() {
    let mixed: Vec<_> = (1..=23u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    let (full, sparse) = ([u64::MAX; 17], [0, 0, 0, 0, 0, 0, 1]);
    for (a, b) in [(&mixed[..], &full[..]), (&full, &full), (&mixed, &sparse)] {
        for block_limbs in [1, 3, 8, 40] {
            let mut out = vec![1; a.len() + b.len()];
            multiply_by_blocks(&mut out, a, b, block_limbs);
            assert_eq!(UBig::from_words(&out), whole_product(a, b));
        }
    }
}
