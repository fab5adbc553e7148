//! How often each block can be expected to run. The optimizer, the code generator and the report all
//! go by this one estimate.
//!
//! It is worked out when it is needed, so no edit can leave it stale. Its evidence is the loops of a
//! function, its ways of failing, and the blocks that are [marked](crate::Block::cold). Every branch
//! keeps its site, so a recorded profile would come in here, keyed by origin.

use std::ops::Index;

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::cfg::Cfg;
use crate::program::*;

/// How many times a block is expected to run for each entry of its function. A wrong estimate costs time,
/// never correctness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frequency(u32);

impl Frequency {
    pub const COLD: Self = Self(0);
    pub const ONCE: Self = Self(1);
    /// How often each loop is taken to turn.
    const TURNS: u32 = 10;
    /// The greatest frequency, past which deeper loops are taken to run no more often.
    const GREATEST: u32 = 1_000_000;

    pub fn is_cold(self) -> bool {
        self == Self::COLD
    }

    pub fn is_repeated(self) -> bool {
        self > Self::ONCE
    }

    /// The frequency within `depth` more loops, or recursions.
    pub fn in_loops(self, depth: u32) -> Self {
        Self(self.0.saturating_mul(Self::TURNS.saturating_pow(depth)).min(Self::GREATEST))
    }

    pub fn times(self) -> u64 {
        self.0.into()
    }
}

/// The frequency of each live block of a function. That of its entry is never cold.
pub struct Frequencies(SecondaryMap<Label, Frequency>);

impl Frequencies {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        let (cold, depths) = (cold_blocks(function, cfg), cfg.loop_depths());
        let mut frequencies = SecondaryMap::with_default(Frequency::COLD);
        for &label in cfg.order.iter().rev().filter(|&&label| !cold.contains(label)) {
            frequencies[label] = Frequency::ONCE.in_loops(depths[label]);
        }
        Self(frequencies)
    }

    pub fn of(function: &Function) -> Self {
        Self::new(function, &Cfg::new(function))
    }
}

impl Index<Label> for Frequencies {
    type Output = Frequency;

    fn index(&self, label: Label) -> &Frequency {
        &self.0[label]
    }
}

/// The blocks that are marked cold, that only cold ones lead to, or that lead only to an error.
fn cold_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Label> {
    let mut cold = EntitySet::with_capacity(function.blocks.len());
    for &label in &cfg.order[1..] {
        let block = &function.blocks[label];
        let mut predecessors = cfg.predecessors(label).iter();
        if block.cold
            || matches!(block.exit, Exit::Fail { .. })
            || predecessors.all(|&from| cold.contains(from) || cfg.is_back_edge(from, label))
        {
            cold.insert(label);
        }
    }

    let mut doomed = EntitySet::with_capacity(function.blocks.len());
    for &label in cfg.order.iter().rev() {
        let is_doomed = match &function.blocks[label].exit {
            Exit::Return(_) | Exit::Throw { .. } | Exit::Call(Call { returns_to: None, .. }) => {
                false
            }
            exit => exit.successors().iter().all(|&next| doomed.contains(next)),
        };
        if is_doomed {
            doomed.insert(label);
        }
    }
    // In a function that never returns, such as the top level, not returning is no sign of an error.
    if !doomed.contains(function.entry) {
        cold.extend(doomed.iter());
    }
    cold
}

#[test]
fn loops_multiply_and_failures_are_cold() {
    let text = "
        function top-level
          b0(x):
            jump b1()
          b1():
            if is[pair] x then b2 else b5
          b2():
            if is[null] x then b2 else b3
          b3():
            if is[char] x then b4 else b1
          b4():
            jump b6()
          b5():
            return x
          b6():
            fail \"no\"";
    let program = crate::text::parse("test", text, &mut Default::default()).unwrap();
    let function = &program.functions[program.main];
    let frequencies = Frequencies::of(function);
    let times: Vec<_> = function.blocks.keys().map(|label| frequencies[label].times()).collect();
    assert_eq!(times, [1, 10, 100, 10, 0, 1, 0]);
}
