//! Which types the records of a value may have.

use std::ops::RangeInclusive;

use schemec_ir::{RecordFamily, RecordTypeId};

/// Up to three record types, which is enough for a test of one to tell that it is another. More than three
/// become the run of types that covers them, which is enough for a test of their common ancestor.
///
/// Three types are in rising order, and a run is its last type and then its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordTypes([u16; 3]);

impl RecordTypes {
    /// This index pads the array, and sorts last.
    const VACANT: u16 = u16::MAX;
    pub const NONE: Self = Self([Self::VACANT; 3]);
    /// This array stands for all types, those made at run time included. No other set looks like it, since
    /// none has a member twice.
    pub const ALL: Self = Self([0; 3]);

    fn of_run(run: RangeInclusive<u32>) -> Self {
        match (u16::try_from(*run.start()), u16::try_from(*run.end())) {
            _ if run.is_empty() => Self::NONE,
            (Ok(first), Ok(last)) if last != Self::VACANT => match last - first {
                0 => Self([first, Self::VACANT, Self::VACANT]),
                1 => Self([first, last, Self::VACANT]),
                2 => Self([first, first + 1, last]),
                _ => Self([last, first, Self::VACANT]),
            },
            _ => Self::ALL,
        }
    }

    fn is_run(self) -> bool {
        self.0[0] > self.0[1]
    }

    /// The least run that covers the types.
    fn hull(self) -> RangeInclusive<u32> {
        let members = self.0.into_iter().filter(|&index| index != Self::VACANT).map(u32::from);
        members.clone().min().unwrap_or(u32::MAX)..=members.max().unwrap_or(0)
    }

    pub fn one(self) -> Option<RecordTypeId> {
        let [first, second, _] = self.0;
        let is_one = first != Self::VACANT && second == Self::VACANT;
        is_one.then(|| RecordTypeId::from_u32(first.into()))
    }

    pub fn join(self, other: Self) -> Self {
        if self == other || self == Self::ALL || other == Self::NONE {
            return self;
        } else if other == Self::ALL || self == Self::NONE {
            return other;
        }
        self.union_of_few(other).unwrap_or_else(|| {
            let (own, other) = (self.hull(), other.hull());
            Self::of_run(*own.start().min(other.start())..=*own.end().max(other.end()))
        })
    }

    fn union_of_few(mut self, other: Self) -> Option<Self> {
        if self.is_run() || other.is_run() {
            return None;
        }
        for index in other.0 {
            if index != Self::VACANT && !self.0.contains(&index) {
                if self.0[2] != Self::VACANT {
                    return None;
                }
                self.0[2] = index;
                self.0.sort_unstable();
            }
        }
        Some(self)
    }

    /// Keeps just the types of `family`, or all but those. Returns whether any type is left.
    pub fn select(&mut self, family: RecordFamily, keep: bool) -> bool {
        let family = family.indices();
        if *self == Self::ALL {
            if keep {
                *self = Self::of_run(family);
            }
        } else if self.is_run() {
            let run = self.hull();
            let shared = *run.start().max(family.start())..=*run.end().min(family.end());
            if keep {
                *self = Self::of_run(shared);
            } else if shared == run {
                *self = Self::NONE;
            }
        } else {
            for index in &mut self.0 {
                if family.contains(&u32::from(*index)) != keep {
                    *index = Self::VACANT;
                }
            }
            self.0.sort_unstable();
        }
        *self != Self::NONE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn family(first: u32, last: u32) -> RecordFamily {
        RecordFamily { first: RecordTypeId::from_u32(first), last: RecordTypeId::from_u32(last) }
    }

    fn set(indices: &[u32]) -> RecordTypes {
        let singles = indices.iter().map(|&index| RecordTypes::of_run(index..=index));
        singles.fold(RecordTypes::NONE, RecordTypes::join)
    }

    fn selected(mut types: RecordTypes, first: u32, last: u32, keep: bool) -> RecordTypes {
        types.select(family(first, last), keep);
        types
    }

    #[test]
    fn ruling_out_types_of_a_few_leaves_the_rest() {
        assert_eq!(selected(set(&[9, 0, 4]), 4, 4, false), set(&[0, 9]));
        assert_eq!(selected(set(&[9, 0, 4]), 0, 5, false).one(), Some(RecordTypeId::from_u32(9)));
        assert_eq!(selected(set(&[9, 0, 4]), 1, 3, true), RecordTypes::NONE);
    }

    #[test]
    fn many_types_are_ruled_out_only_together() {
        let many = set(&[7, 2, 5, 3]);
        assert_eq!(many, set(&[2, 3, 4, 5, 6, 7]));
        assert_eq!(selected(many, 2, 6, false), many);
        assert_eq!(selected(many, 1, 7, false), RecordTypes::NONE);
        assert_eq!(selected(many, 6, 9, true), set(&[6, 7]));
        assert_eq!(selected(many, 8, 9, true), RecordTypes::NONE);
    }

    #[test]
    fn types_made_at_run_time_are_never_ruled_out() {
        assert_eq!(selected(RecordTypes::ALL, 0, 70_000, false), RecordTypes::ALL);
        assert_eq!(selected(RecordTypes::ALL, 1, 2, true), set(&[1, 2]));
    }
}
