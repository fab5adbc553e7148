//! Abstract values, interned so that stores compare and join them by number.

use std::ops::Index;

use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::heap::ObjectId;
use crate::budget::Meter;
use crate::semantics::Outline;

/// The default is the empty value.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(u32);
entity_impl!(ValueId, "value");

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Value {
    pub outline: Outline,
    /// The objects are sorted, so that equal values are interned once.
    pub objects: SmallVec<[ObjectId; 4]>,
}

pub struct Values<'a> {
    meter: &'a Meter,
    table: IndexSet<Value, FxBuildHasher>,
    joins: FxHashMap<(ValueId, ValueId), ValueId>,
}

impl<'a> Values<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { meter, table: IndexSet::from_iter([Value::default()]), joins: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn add(
        &mut self,
        outline: Outline,
        objects: impl IntoIterator<Item = ObjectId>,
    ) -> ValueId {
        let mut objects: SmallVec<_> = objects.into_iter().collect();
        // The objects are gathered, sorted, hashed and compared.
        self.meter.handle(4 * (Meter::LOOKUP + objects.len()));
        objects.sort();
        objects.dedup();
        let capacity = objects.capacity();
        let (index, is_new) = self.table.insert_full(Value { outline, objects });
        if is_new {
            self.meter.keep::<Value>(1);
            self.meter.keep::<ObjectId>(capacity);
        }
        ValueId::new(index)
    }

    pub fn join(&mut self, a: ValueId, b: ValueId) -> ValueId {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || a == ValueId::default() {
            return b;
        }
        self.meter.handle(Meter::LOOKUP);
        if let Some(&joined) = self.joins.get(&(a, b)) {
            return joined;
        }
        let Value { mut outline, mut objects } = self[a].clone();
        outline.join(&self[b].outline);
        objects.extend_from_slice(&self[b].objects);
        let joined = self.add(outline, objects);
        self.meter.keep::<[ValueId; 3]>(1);
        self.joins.insert((a, b), joined);
        joined
    }

    /// Joins `values`. That can take quadratic time, so it stops short once the budget is spent.
    pub fn join_all(&mut self, values: impl IntoIterator<Item = ValueId>) -> ValueId {
        let meter = self.meter;
        let values = values.into_iter().take_while(|_| !meter.is_spent());
        values.fold(ValueId::default(), |all, value| self.join(all, value))
    }
}

impl Index<ValueId> for Values<'_> {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.table[id.index()]
    }
}
