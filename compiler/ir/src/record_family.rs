//! The record types that one test accepts.

use std::ops::RangeInclusive;

use crate::{Const, Primitive, RecordTypeId};

/// A run of record types. A type and its subtypes are one, since they are numbered depth first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordFamily {
    pub first: RecordTypeId,
    pub last: RecordTypeId,
}

impl RecordFamily {
    pub fn only(id: RecordTypeId) -> Self {
        Self { first: id, last: id }
    }

    /// The types that `test` accepts, if it is a test of the type of a record and `second` is its second operand.
    pub fn tested_by(test: Primitive, second: Option<Const>) -> Option<Self> {
        let Some(Const::RecordType(first)) = second else { return None };
        match test {
            Primitive::IsRecord => Some(Self::only(first)),
            Primitive::IsRecordAmong(count) => Some(Self {
                first,
                last: RecordTypeId::from_u32(first.as_u32() + count as u32 - 1),
            }),
            _ => None,
        }
    }

    pub fn indices(self) -> RangeInclusive<u32> {
        self.first.as_u32()..=self.last.as_u32()
    }

    pub fn has(self, id: RecordTypeId) -> bool {
        (self.first..=self.last).contains(&id)
    }

    /// The types that are in both, if any are.
    pub fn meet(self, other: Self) -> Option<Self> {
        let (first, last) = (self.first.max(other.first), self.last.min(other.last));
        (first <= last).then_some(Self { first, last })
    }
}
