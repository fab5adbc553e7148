//! What is known of a set of values, short of which objects are in it.

use schemec_ir::{Const, Hint, ProcedureId, RecordFamily, Types};
use schemec_syntax::datum::Data;

use super::record_types::RecordTypes;
use super::shape::ObjectShape;

/// The flat lattice, which tells whether a set has no member, one known member, or several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flat<T> {
    Nothing,
    One(T),
    Many,
}

impl<T: Copy + PartialEq> Flat<T> {
    pub fn one(self) -> Option<T> {
        match self {
            Self::One(one) => Some(one),
            _ => None,
        }
    }

    fn many_if(present: bool) -> Self {
        if present { Self::Many } else { Self::Nothing }
    }

    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, either) | (either, Self::Nothing) => either,
            (Self::One(a), Self::One(b)) if a == b => self,
            _ => Self::Many,
        }
    }

    /// Keeps just `item`, or all but it. Returns whether anything is left.
    fn select(&mut self, item: T, keep: bool) -> bool {
        *self = match *self {
            Self::Many if keep => Self::One(item),
            Self::One(one) if (one == item) != keep => Self::Nothing,
            unchanged => unchanged,
        };
        *self != Self::Nothing
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outline {
    pub types: Types,
    /// For each of these types, the value may be any object that has escaped.
    pub unknown: Types,
    pub hint: Hint,
    /// Whether the value may be a number that is below zero, negative zero or not real.
    pub signed: bool,
    /// The constants in the set. Those that are alone in their type, such as `#f`, are left out, so
    /// that a test which rules them out can uncover another constant.
    constant: Flat<Const>,
    pub procedure: Flat<ProcedureId>,
    pub record_types: RecordTypes,
    /// How many values each object of multiple values in the set holds.
    pub value_count: Flat<u16>,
}

impl Default for Outline {
    fn default() -> Self {
        Self::of_types(Types::NONE)
    }
}

impl Outline {
    /// Describes any value of these types. The caller supplies the objects.
    pub fn of_types(types: Types) -> Self {
        let has_records = types.contains(Types::RECORD);
        Self {
            types,
            unknown: Types::NONE,
            hint: Hint::empty(),
            signed: types.intersects(Types::NUMBER),
            constant: Flat::many_if(!Types::SINGLETON.contains(types)),
            procedure: Flat::many_if(types.contains(Types::PROCEDURE)),
            record_types: if has_records { RecordTypes::ALL } else { RecordTypes::NONE },
            value_count: Flat::many_if(types.contains(Types::VALUES)),
        }
    }

    pub fn unknown() -> Self {
        Self { unknown: ObjectShape::TYPES, ..Self::of_types(Types::ANY) }
    }

    pub fn of_constant(constant: Const, data: &Data) -> Self {
        let types = Types::of(constant, data);
        let mut outline = Self { hint: Hint::of(types), ..Self::of_types(types) };
        if outline.constant == Flat::Many {
            outline.constant = Flat::One(constant);
        }
        match constant {
            Const::Closure(procedure) => outline.procedure = Flat::One(procedure),
            Const::Fixnum(n) => outline.signed = n < 0,
            Const::Flonum(bits) => outline.signed = f64::from_bits(bits).is_sign_negative(),
            _ => {}
        }
        outline
    }

    pub fn of_shape(shape: ObjectShape) -> Self {
        let mut outline = Self::of_types(shape.types());
        outline.select(shape, true);
        outline
    }

    pub fn is_empty(&self) -> bool {
        self.types.is_empty()
    }

    /// Returns the only value in the set, if there is just one.
    pub fn constant(&self) -> Option<Const> {
        if self.types.intersects(Types::SINGLETON) {
            self.types.only_value()
        } else {
            self.constant.one()
        }
    }

    pub fn forget_constant(&mut self) {
        self.constant = Flat::many_if(self.constant != Flat::Nothing);
    }

    /// Adds the values of `other`, and returns whether the outline grew.
    pub fn join(&mut self, other: &Self) -> bool {
        let joined = Self {
            types: self.types | other.types,
            unknown: self.unknown | other.unknown,
            hint: self.hint | other.hint,
            signed: self.signed | other.signed,
            constant: self.constant.join(other.constant),
            procedure: self.procedure.join(other.procedure),
            record_types: self.record_types.join(other.record_types),
            value_count: self.value_count.join(other.value_count),
        };
        std::mem::replace(self, joined) != joined
    }

    /// Returns the part of the set that has one of `types`.
    pub fn within(mut self, types: Types) -> Self {
        if types.contains(self.types) {
            return self;
        }
        self.types &= types;
        self.unknown &= types;
        self.signed &= self.types.intersects(Types::NUMBER);
        if !types.contains(Types::FIXNUM) {
            self.hint -= Hint::FIXNUM;
        }
        if !types.contains(Types::FLONUM) {
            self.hint -= Hint::FLONUM;
        }
        if Types::SINGLETON.contains(self.types) {
            self.constant = Flat::Nothing;
        }
        if !types.contains(Types::PROCEDURE) {
            self.procedure = Flat::Nothing;
        }
        if !types.contains(Types::RECORD) {
            self.record_types = RecordTypes::NONE;
        }
        if !types.contains(Types::VALUES) {
            self.value_count = Flat::Nothing;
        }
        self
    }

    /// Keeps just the values of `shape`, or all but those.
    pub fn select(&mut self, shape: ObjectShape, keep: bool) {
        let some_left = match shape {
            ObjectShape::Record(Some(id)) => self.record_types.select(RecordFamily::only(id), keep),
            ObjectShape::RecordAmong(family) => self.record_types.select(family, keep),
            ObjectShape::Closure(Some(procedure)) => self.procedure.select(procedure, keep),
            ObjectShape::Values(Some(count)) => self.value_count.select(count, keep),
            _ => keep,
        };
        let others = if keep { Types::NONE } else { !shape.types() };
        *self = self.within(if some_left { others | shape.types() } else { others });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(index: u32) -> ObjectShape {
        ObjectShape::Record(Some(schemec_ir::RecordTypeId::from_u32(index)))
    }

    fn union(outlines: impl IntoIterator<Item = Outline>) -> Outline {
        let mut all = Outline::default();
        outlines.into_iter().for_each(|outline| _ = all.join(&outline));
        all
    }

    #[test]
    fn a_test_uncovers_a_constant() {
        let constants = [Const::Boolean(false), Const::Fixnum(5)];
        let either = union(constants.map(|value| Outline::of_constant(value, &Data::new())));
        assert_eq!(either.constant(), None);
        assert_eq!(either.within(!Types::FALSE).constant(), Some(Const::Fixnum(5)));
        assert_eq!(either.within(Types::BOOLEAN).constant(), Some(Const::Boolean(false)));
    }

    #[test]
    fn ruling_out_record_types_leaves_the_last() {
        let mut three = union([2, 0, 1].map(|index| Outline::of_shape(record(index))));
        three.select(record(0), false);
        three.select(record(2), false);
        assert_eq!(three, Outline::of_shape(record(1)));
        three.select(record(1), false);
        assert_eq!(three, Outline::default());
    }
}
