//! Objects, and how their fields are read and written.

use std::ops::Index;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use schemec_ir::{Const, FunctionId, GlobalId, ProcedureId, Types};

use super::stacks::StackId;
use super::store::{Address, Cell, Entry, Store};
use super::values::ValueId;
use super::{Explorer, Point};
use crate::budget::Meter;
use crate::semantics::rules::PLAIN_DATA;
use crate::semantics::{ObjectShape, Outline};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(u32);
entity_impl!(ObjectId, "object");

/// What made the objects that one abstract object stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Allocation(Point),
    /// The frame of a call that waits for its result. Only continuations hold frames.
    Frame(Point),
    Continuation(Point, StackId),
    RestList(Point, FunctionId),
    PlainData(Point, ObjectShape),
    Literal(usize),
    Static(ProcedureId),
    /// The object was made by a primitive that may do anything.
    Runtime(ObjectShape),
}

pub struct Object {
    pub origin: Origin,
    pub shape: ObjectShape,
    /// The address of the first field. Its count is also the count of the object.
    first: Address,
    fields: usize,
    /// The locations that the object keeps alive.
    pub touches: Vec<Address>,
}

impl Object {
    fn field(&self, index: u32) -> Option<Address> {
        let index = if matches!(self.origin, Origin::Runtime(_)) { 0 } else { index as usize };
        (index < self.fields).then(|| self.first.offset(index))
    }

    fn all_fields(&self) -> impl Iterator<Item = Address> + use<> {
        let first = self.first;
        (0..self.fields).map(move |index| first.offset(index))
    }
}

/// The addresses begin with the globals, then what the runtime holds, then the fields of literals.
pub struct Heap<'a> {
    meter: &'a Meter,
    objects: PrimaryMap<ObjectId, Object>,
    ids: FxHashMap<Origin, ObjectId>,
    addresses: usize,
    runtime: Address,
    /// What the permanent locations hold when they are absent from a store.
    initial: Vec<ValueId>,
}

impl<'a> Heap<'a> {
    pub fn new(globals: usize, meter: &'a Meter) -> Self {
        Self {
            meter,
            objects: PrimaryMap::new(),
            ids: FxHashMap::default(),
            addresses: globals + 1,
            runtime: Address::new(globals),
            initial: vec![ValueId::default(); globals + 1],
        }
    }

    pub fn addresses(&self) -> usize {
        self.addresses
    }

    pub fn objects(&self) -> usize {
        self.objects.len()
    }

    pub fn global(global: GlobalId) -> Address {
        Address::new(global.index())
    }

    pub fn is_permanent(&self, address: Address) -> bool {
        address.index() < self.initial.len()
    }

    pub fn reserve(&mut self, count: usize) -> Address {
        // The collector has an entry for each address.
        self.meter.keep::<Entry>(count);
        self.addresses += count;
        Address::new(self.addresses - count)
    }

    pub fn read(&self, store: &Store, address: Address) -> ValueId {
        self.meter.handle(Meter::LOOKUP);
        let initial = || self.initial.get(address.index()).copied().unwrap_or_default();
        store.get(address).map_or_else(initial, Cell::value)
    }

    pub fn find(&self, origin: Origin) -> Option<ObjectId> {
        self.ids.get(&origin).copied()
    }

    /// Finds or makes the object of `origin`. It keeps its fields and `others` alive.
    pub fn add(
        &mut self,
        origin: Origin,
        shape: ObjectShape,
        fields: usize,
        others: &[Address],
    ) -> ObjectId {
        self.find(origin).unwrap_or_else(|| {
            let first = match origin {
                Origin::Runtime(_) => self.runtime,
                _ => self.reserve(fields),
            };
            let mut object = Object { origin, shape, first, fields, touches: others.to_vec() };
            object.touches.extend(object.all_fields());
            self.meter.keep::<(Object, Origin)>(1);
            self.meter.keep::<Address>(object.touches.len());
            self.ids.insert(origin, self.objects.next_key());
            self.objects.push(object)
        })
    }
}

impl Index<ObjectId> for Heap<'_> {
    type Output = Object;

    fn index(&self, id: ObjectId) -> &Object {
        &self.objects[id]
    }
}

impl Explorer<'_> {
    pub(super) fn add_constants(&mut self) {
        let code = self.code;
        let objects: Vec<_> = (code.literals.iter())
            .map(|(id, literal)| {
                self.heap.add(Origin::Literal(id.index()), literal.shape, literal.fields.len(), &[])
            })
            .collect();
        for contents in code.literals.iter().flat_map(|(_, literal)| &literal.fields) {
            let held = contents.objects.iter().map(|id| objects[id.index()]);
            self.heap.initial.push(self.values.add(contents.outline, held));
        }
        for (id, &constant) in &code.constants {
            let object = match constant {
                Const::Closure(procedure) => Some(self.static_closure(procedure)),
                _ => code.literals.object(constant).map(|id| objects[id.index()]),
            };
            let outline = Outline::of_constant(constant, &code.program.data);
            self.constants[id] = self.values.add(outline, object);
        }
    }

    pub(super) fn static_closure(&mut self, procedure: ProcedureId) -> ObjectId {
        self.heap.add(Origin::Static(procedure), ObjectShape::Closure(Some(procedure)), 0, &[])
    }

    pub(super) fn value_of(&mut self, object: ObjectId) -> ValueId {
        self.values.add(Outline::of_shape(self.heap[object].shape), [object])
    }

    /// Makes one more of the objects that `object` stands for.
    pub(super) fn initialize(&mut self, store: &mut Store, object: ObjectId, fields: &[ValueId]) {
        for (index, address) in self.heap[object].all_fields().enumerate() {
            self.add_binding(store, address, fields.get(index).copied().unwrap_or_default());
        }
    }

    /// Makes any number of the objects that `object` stands for.
    pub(super) fn initialize_many(
        &mut self,
        store: &mut Store,
        object: ObjectId,
        fields: &[ValueId],
    ) {
        (0..2).for_each(|_| self.initialize(store, object, fields));
    }

    pub(super) fn plain_data(&mut self, store: &mut Store, point: Point) -> [ObjectId; 2] {
        let objects = [(ObjectShape::Pair, 2), (ObjectShape::Vector, 1)].map(|(shape, fields)| {
            self.heap.add(Origin::PlainData(point, shape), shape, fields, &[])
        });
        let data = self.values.add(Outline::of_types(PLAIN_DATA), objects);
        objects.iter().for_each(|&object| self.initialize_many(store, object, &[data; 2]));
        objects
    }

    pub(super) fn load(&mut self, store: &Store, from: ValueId, field: u32) -> ValueId {
        let objects = self.values[from].objects.clone().into_iter();
        self.meter.handle(objects.len());
        let addresses = objects.filter_map(|object| self.heap[object].field(field));
        self.values.join_all(addresses.map(|address| self.heap.read(store, address)))
    }

    /// The one concrete object that all of `value`'s objects are, if counting shows that.
    pub(super) fn single_object(&self, store: &Store, value: ValueId) -> Option<ObjectId> {
        let &[id] = &self.values[value].objects[..] else { return None };
        let object = &self.heap[id];
        let counted = object.fields > 0 && store.get(object.first).is_some_and(Cell::is_one);
        counted.then_some(id)
    }

    pub(super) fn update(&mut self, store: &mut Store, into: ValueId, field: u32, value: ValueId) {
        let single = self.single_object(store, into);
        self.meter.handle(self.values[into].objects.len());
        for object in self.values[into].objects.clone() {
            let Some(address) = self.heap[object].field(field) else { continue };
            if single.is_some() && self.heap[object].shape != ObjectShape::Vector {
                self.write(store, address, Cell::one(value));
            } else {
                self.update_weakly(store, address, value);
            }
        }
    }

    pub(super) fn update_weakly(&mut self, store: &mut Store, address: Address, value: ValueId) {
        let old = store.get(address).unwrap_or(Cell::many(self.heap.read(store, address)));
        let cell = old.join(Cell::one(value), &mut self.values);
        self.write(store, address, cell);
    }

    /// Returns the join of `values` and all that their containers lead to.
    pub(super) fn contents(&mut self, store: &Store, values: &[ValueId]) -> ValueId {
        let (mut seen, mut pending) = (FxHashSet::default(), values.to_vec());
        let mut outline = Outline::default();
        while let Some(value) = pending.pop().filter(|_| !self.meter.is_spent()) {
            self.meter.handle(Meter::LOOKUP * (1 + self.values[value].objects.len()));
            outline.join(&self.values[value].outline);
            for &id in &self.values[value].objects {
                if seen.insert(id) && ObjectShape::CONTAINERS.contains(self.heap[id].shape.types())
                {
                    pending.extend(self.heap[id].all_fields().map(|at| self.heap.read(store, at)));
                }
            }
        }
        self.values.add(outline, seen)
    }

    /// Gives `operands` to the runtime, and returns every value that the runtime can then reach.
    /// The runtime may store any of those values in any of those containers, but it calls nothing.
    pub(super) fn give_away(&mut self, store: &mut Store, operands: &[ValueId]) -> ValueId {
        let shapes = [
            ObjectShape::Pair,
            ObjectShape::Vector,
            ObjectShape::Values(None),
            ObjectShape::Record(None),
        ];
        let made = shapes.map(|shape| self.heap.add(Origin::Runtime(shape), shape, 1, &[]));
        let made =
            self.values.add(Outline::of_types(PLAIN_DATA | Types::VALUES | Types::RECORD), made);
        let all = self.contents(store, &[operands, &[made]].concat());
        for object in self.values[all].objects.clone() {
            if ObjectShape::CONTAINERS.contains(self.heap[object].shape.types())
                && !self.meter.is_spent()
            {
                self.heap[object].all_fields().for_each(|at| self.update_weakly(store, at, all));
            }
        }
        all
    }
}
