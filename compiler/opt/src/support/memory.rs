//! Which loads read what the stores and allocations write.

use schemec_ir::primitives::Effects;
use schemec_ir::{Atom, Function, Instr, Label, Primitive};

/// A store to one kind never changes a load from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    Car,
    Cdr,
    Vector,
    String,
    Bytevector,
    Record,
    Box,
    /// Never written, but a number may be large, so one is not kept for reuse across a call.
    Number,
    Global,
}

impl Memory {
    pub const COUNT: usize = Self::Global as usize + 1;

    pub fn read_by(load: Primitive) -> Option<Self> {
        Some(match load {
            Primitive::Car => Self::Car,
            Primitive::Cdr => Self::Cdr,
            Primitive::VectorRef => Self::Vector,
            Primitive::StringRef => Self::String,
            Primitive::BytevectorRef => Self::Bytevector,
            Primitive::RecordRef(_) => Self::Record,
            Primitive::BoxRef => Self::Box,
            Primitive::GlobalRef(_) => Self::Global,
            _ if load.is_generic_arithmetic() => Self::Number,
            _ => return None,
        })
    }
}

/// The kinds of memory that some code may change.
#[derive(Clone, Copy, Default)]
pub struct Writes([bool; Memory::COUNT]);

impl Writes {
    pub const ALL: Self = Self([true; Memory::COUNT]);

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
                    let Some(memory) = load_for_store(*op).and_then(Memory::read_by) else {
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

    pub fn each(self) -> [bool; Memory::COUNT] {
        self.0
    }
}

/// The load that reads the place of `store`, given all of its operands but the last.
pub fn load_for_store(store: Primitive) -> Option<Primitive> {
    Some(match store {
        Primitive::SetCar => Primitive::Car,
        Primitive::SetCdr => Primitive::Cdr,
        Primitive::VectorSet => Primitive::VectorRef,
        Primitive::StringSet => Primitive::StringRef,
        Primitive::BytevectorSet => Primitive::BytevectorRef,
        Primitive::RecordSet(index) => Primitive::RecordRef(index),
        Primitive::BoxSet => Primitive::BoxRef,
        Primitive::GlobalSet(global) => Primitive::GlobalRef(global),
        _ => return None,
    })
}

/// For an allocation, the load of each field that needs no index, with its first value.
pub fn fields(op: Primitive, args: &[Atom]) -> impl Iterator<Item = (Primitive, Atom)> {
    args.iter().enumerate().filter_map(move |(index, &value)| {
        let load = match (op, index) {
            (Primitive::Cons, 0) => Primitive::Car,
            (Primitive::Cons, _) => Primitive::Cdr,
            (Primitive::MakeBox, _) => Primitive::BoxRef,
            (Primitive::MakeRecord, 1..) => Primitive::RecordRef(index - 1),
            (Primitive::Values, _) => Primitive::ValuesRef(index),
            _ => return None,
        };
        Some((load, value))
    })
}
