//! Operands: values, or constants that are not yet in a register, with what is known of them.

use cranelift_codegen::ir::Value;
use schemec_ir::{Hint, Types};

use crate::unit::Word;

/// A value and what is known of it. Unless it is a constant, it is stale after the next collection.
#[derive(Clone, Copy)]
pub struct Operand {
    pub source: Source,
    pub types: Types,
    pub hint: Hint,
    /// Whether the object was allocated since the last point at which a collection could have
    /// happened.
    pub is_fresh: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Value(Value),
    Word(Word),
    /// The bits of a constant that can be had either tagged or raw.
    Flonum(u64),
}

impl Operand {
    pub fn new(source: impl Into<Source>, types: Types) -> Self {
        Self { source: source.into(), types, hint: Hint::of(types), is_fresh: false }
    }

    pub fn unknown(source: impl Into<Source>) -> Self {
        Self::new(source, Types::ANY)
    }

    /// The word itself, if it is known now.
    pub fn bits(self) -> Option<i64> {
        match self.source {
            Source::Word(Word::Bits(bits)) => Some(bits as i64),
            _ => None,
        }
    }

    pub fn is(self, types: Types) -> bool {
        types.contains(self.types)
    }

    pub fn may_be(self, types: Types) -> bool {
        types.intersects(self.types)
    }
}

impl From<Value> for Source {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<Word> for Source {
    fn from(word: Word) -> Self {
        Self::Word(word)
    }
}
