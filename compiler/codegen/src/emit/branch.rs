//! Conditional branches, and the layout that comes of them.
//!
//! Cranelift lays blocks out in reverse postorder, visiting a branch's first target first, and then
//! moves the cold ones to the end. So the second target of a branch is the one that follows it.

use std::ops::Not;

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use crate::target::Machine;

#[derive(Clone, Copy)]
pub enum Condition {
    Int(IntCC, Value, Value),
    Float { cc: FloatCC, a: Value, b: Value, holds: bool },
}

impl Condition {
    pub fn of_doubles(cc: FloatCC, a: Value, b: Value) -> Self {
        Self::Float { cc, a, b, holds: true }
    }
}

impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Int(cc, a, b) => Self::Int(cc.complement(), a, b),
            Self::Float { cc, a, b, holds } => Self::Float { cc, a, b, holds: !holds },
        }
    }
}

/// Where a test goes.
#[derive(Clone, Copy)]
pub struct Fork {
    pub yes: Block,
    pub no: Block,
    /// Whether `yes`, and not `no`, should be reached without a jump.
    pub yes_is_next: bool,
}

impl Fork {
    pub fn new(yes: Block, no: Block) -> Self {
        Self { yes, no, yes_is_next: true }
    }
}

impl Not for Fork {
    type Output = Self;

    fn not(self) -> Self {
        Self { yes: self.no, no: self.yes, yes_is_next: !self.yes_is_next }
    }
}

impl Emitter<'_> {
    pub fn compare(&mut self, cc: IntCC, value: Value, bits: u64) -> Condition {
        let ty = self.type_of(value);
        Condition::Int(cc, value, self.ins().iconst(ty, bits as i64))
    }

    pub fn equals(&mut self, value: Value, bits: u64) -> Condition {
        self.compare(IntCC::Equal, value, bits)
    }

    /// Whether none of the bits of `mask` is set.
    pub fn is_clear(&mut self, value: Value, mask: u64) -> Condition {
        let masked = self.ins().band_imm_u(value, mask as i64);
        self.equals(masked, 0)
    }

    /// Ends the block with a branch to `fork.yes` if `condition` holds, and otherwise to `fork.no`.
    pub fn branch(&mut self, condition: Condition, fork: Fork) {
        // A cold target goes second, or the search through it would settle the order of hot blocks.
        let yes_is_second = match [fork.yes, fork.no].map(|to| self.is_cold_block(to)) {
            [yes_is_cold, no_is_cold] if yes_is_cold != no_is_cold => yes_is_cold,
            _ => fork.yes_is_next,
        };
        let (condition, mut fork) =
            if yes_is_second { (!condition, !fork) } else { (condition, fork) };
        let flag = match condition {
            Condition::Int(cc, a, b) => self.ins().icmp(cc, a, b),
            Condition::Float { cc, a, b, holds: true } => self.ins().fcmp(cc, a, b),
            Condition::Float { cc, a, b, .. } if self.plan.target.machine == Machine::X86_64 => {
                self.ins().fcmp(cc.complement(), a, b)
            }
            // Elsewhere Cranelift cannot lower the comparisons that hold for a NaN.
            Condition::Float { cc, a, b, .. } => {
                fork = !fork;
                self.ins().fcmp(cc, a, b)
            }
        };
        // Moves on an edge from a cold block to a hot one need a cold block of their own.
        let targets = [fork.yes, fork.no];
        let ways = targets.map(|target| {
            if self.is_cold() && !self.is_cold_block(target) { self.block(true) } else { target }
        });
        self.ins().brif(flag, ways[0], &[], ways[1], &[]);
        for (way, target) in ways.into_iter().zip(targets).filter(|(way, target)| way != target) {
            self.switch_to(way);
            self.jump(target, &[]);
        }
    }

    /// Goes on if `condition` holds, and jumps to `otherwise` if not.
    pub fn require(&mut self, condition: Condition, otherwise: Block) {
        let next = self.block(false);
        self.branch(condition, Fork::new(next, otherwise));
        self.switch_to(next);
    }
}
