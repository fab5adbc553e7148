//! A choice among many words, as the jump tables and binary search of Cranelift's [`Switch`].

use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_entity::EntityRef;
use cranelift_frontend::Switch;

use super::Emitter;

/// Up to this many cases are quicker to try in turn.
const MOST_IN_TURN: usize = 4;
/// A jump table is worth this many entries for each case in it.
const MOST_ENTRIES_PER_CASE: u64 = 10;

impl Emitter<'_> {
    /// Ends the block with a jump to the case for `value`. The first cases are taken to be likeliest.
    pub fn switch(&mut self, value: Value, cases: &mut [(i64, Block)], default: Block) {
        if cases.len() <= MOST_IN_TURN {
            for &mut (word, target) in cases {
                let matches = self.equals(value, word as u64);
                self.require(!matches, target);
            }
            return self.jump(default, &[]);
        }
        // Rotating away the low bits that all cases share makes neighbouring characters, symbols or
        // fixnums consecutive, and sends a word with another tag far out of range.
        cases.sort_unstable();
        let least = cases[0].0;
        let distance = |word: i64| word.wrapping_sub(least) as u64;
        let shift = cases.iter().fold(0, |all, case| all | distance(case.0)).trailing_zeros();
        let offset = self.ins().iadd_imm_s(value, least.wrapping_neg());
        let index = self.ins().rotr_imm_u(offset, i64::from(shift));
        let cases: Vec<_> = cases.iter().map(|&(word, to)| (distance(word) >> shift, to)).collect();

        let (is_cold, first_new) = (self.is_cold(), self.builder.func.dfg.num_blocks());
        with_gaps_filled(&cases, default).emit(&mut self.builder, index, default);
        if is_cold {
            let new = (first_new..self.builder.func.dfg.num_blocks()).map(Block::new);
            new.for_each(|block| self.builder.set_cold_block(block));
        }
    }
}

/// Only consecutive entries share a jump table, so `default` is entered in the gaps between sorted
/// `cases`: in all if one table is worth its size, and otherwise in the short ones.
fn with_gaps_filled(cases: &[(u64, Block)], default: Block) -> Switch {
    let is_dense = cases[cases.len() - 1].0 < MOST_ENTRIES_PER_CASE * cases.len() as u64;
    let mut switch = Switch::new();
    cases.iter().for_each(|&(index, target)| switch.set_entry(index.into(), target));
    for gap in cases.windows(2).map(|pair| pair[0].0 + 1..pair[1].0) {
        if is_dense || gap.end - gap.start < MOST_ENTRIES_PER_CASE {
            gap.for_each(|index| switch.set_entry(index.into(), default));
        }
    }
    switch
}
