//! Which loads read what the stores and allocations write.

use schemec_ir::primitives::{Contents, Effects, Memory};
use schemec_ir::{Atom, Function, Instr, Label, Primitive};

/// The classes of memory that some code may change.
#[derive(Clone, Copy, Default)]
pub struct Writes([bool; Memory::COUNT]);

impl Writes {
    pub const ALL: Self = Self([true; Memory::COUNT]);

    /// What the blocks `labels` may change. A call, or a write whose row names no load, may change
    /// anything.
    pub fn of(function: &Function, labels: &[Label]) -> Self {
        let mut writes = Self::default();
        for block in labels.iter().map(|&label| &function.blocks[label]) {
            if block.exit.call().is_some() {
                return Self::ALL;
            }
            for instr in &block.body {
                if let Instr::Let { op, .. } = instr
                    && op.effects().contains(Effects::WRITES)
                {
                    let Some(memory) = op.signature().load.and_then(|it| it.rules().memory) else {
                        return Self::ALL;
                    };
                    writes.0[memory as usize] = true;
                }
            }
        }
        writes
    }

    pub fn has(self, memory: Memory) -> bool {
        self.0[memory as usize]
    }

    /// Whether each class is changed, in the order of [`Memory`].
    pub fn each(self) -> [bool; Memory::COUNT] {
        self.0
    }
}

/// For an allocation, the load of each field that needs no index, with its first value.
pub fn fields(op: Primitive, args: &[Atom]) -> impl Iterator<Item = (Primitive, Atom)> {
    let contents = op.rules().contents;
    args.iter().enumerate().filter_map(move |(position, &value)| match contents? {
        Contents::Fields(load) => Some((load(position)?, value)),
        Contents::Elements { .. } | Contents::Filled { .. } => None,
    })
}

/// For an allocation that has elements, the primitive that counts them, and what that gives.
pub fn length(op: Primitive, args: &[Atom]) -> Option<(Primitive, Atom)> {
    match op.rules().contents? {
        Contents::Elements { length, .. } => Some((length, Atom::fixnum(args.len() as i64))),
        Contents::Filled { length } => Some((length, args[0])),
        Contents::Fields(_) => None,
    }
}
