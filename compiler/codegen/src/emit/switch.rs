//! A choice among many words: a jump table where they are dense, and a binary search elsewhere.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};

use super::{Emitter, Fork};

/// So many are quicker to try in turn.
const MOST_IN_TURN: usize = 4;
const MOST_ENTRIES_PER_CASE: u64 = 10;

impl Emitter<'_> {
    /// It ends the block. The cases that come first are taken to be the likeliest.
    pub fn switch(&mut self, value: Value, cases: &mut [(i64, Block)], default: Block) {
        if cases.len() <= MOST_IN_TURN {
            for &mut (word, target) in cases {
                let matches = self.equals(value, word as u64);
                self.require(!matches, target);
            }
            return self.jump(default, &[]);
        }
        cases.sort_unstable();
        let least = cases[0].0;
        let distance = |word: i64| word.wrapping_sub(least) as u64;
        let shift = cases.iter().fold(0, |all, case| all | distance(case.0)).trailing_zeros();
        let last = distance(cases[cases.len() - 1].0) >> shift;
        if last >= MOST_ENTRIES_PER_CASE * cases.len() as u64 {
            let (lower, upper) = cases.split_at_mut(cases.len() / 2);
            let fork = Fork::new(self.block(false), self.block(false));
            let is_lower = self.compare(IntCC::SignedLessThan, value, upper[0].0 as u64);
            self.branch(is_lower, fork);
            for (block, half) in [(fork.yes, lower), (fork.no, upper)] {
                self.switch_to(block);
                self.switch(value, half, default);
            }
            return;
        }
        // The rotation sends a word with another tag far out of range.
        let offset = self.ins().iadd_imm_s(value, least.wrapping_neg());
        let index = self.ins().rotr_imm_u(offset, i64::from(shift));
        let in_range = self.compare(IntCC::UnsignedLessThanOrEqual, index, last);
        self.require(in_range, default);
        let mut targets = vec![default; last as usize + 1];
        for &mut (word, target) in cases {
            targets[(distance(word) >> shift) as usize] = target;
        }
        let mut call = |block| self.cursor.func.dfg.block_call(block, &[]);
        let targets: Vec<_> = targets.into_iter().map(&mut call).collect();
        let table = JumpTableData::new(call(default), &targets);
        let table = self.cursor.func.create_jump_table(table);
        let index = self.ins().ireduce(I32, index);
        self.ins().br_table(index, table);
    }
}
