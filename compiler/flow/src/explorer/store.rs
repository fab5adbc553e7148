//! Stores, with abstract counting and garbage collection.

use cranelift_entity::{EntityRef, entity_impl};

use super::heap::Heap;
use super::values::{ValueId, Values};
use crate::budget::Meter;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(u32);
entity_impl!(Address, "address");

impl Address {
    pub fn offset(self, by: usize) -> Self {
        Self::new(self.index() + by)
    }
}

/// A value, and in the low bit whether its address stands for more than one location.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cell(u32);

impl Cell {
    pub fn one(value: ValueId) -> Self {
        Self(value.as_u32() << 1)
    }

    pub fn many(value: ValueId) -> Self {
        Self(value.as_u32() << 1 | 1)
    }

    pub fn value(self) -> ValueId {
        ValueId::from_u32(self.0 >> 1)
    }

    pub fn is_one(self) -> bool {
        self.0 & 1 == 0
    }

    /// Joins the cells of paths that meet. Only one of the paths was taken, so the count is the
    /// greater and not the sum.
    pub fn join(self, other: Self, values: &mut Values) -> Self {
        if self == other {
            return self;
        }
        Self(Self::one(values.join(self.value(), other.value())).0 | (self.0 | other.0) & 1)
    }
}

/// The cells of a store are sorted by address. An address that is absent stands for no location.
#[derive(Clone, Default)]
pub struct Store(Vec<Entry>);

pub type Entry = (Address, Cell);

impl Store {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn find(&self, address: Address) -> Result<usize, usize> {
        self.0.binary_search_by_key(&address, |&(address, _)| address)
    }

    pub fn get(&self, address: Address) -> Option<Cell> {
        self.find(address).ok().map(|index| self.0[index].1)
    }

    pub fn set(&mut self, address: Address, cell: Cell) {
        match self.find(address) {
            Ok(index) => self.0[index].1 = cell,
            Err(index) => self.0.insert(index, (address, cell)),
        }
    }

    /// Joins `other` into this store, and returns whether this store grew.
    pub fn join(&mut self, other: &Self, values: &mut Values) -> bool {
        let (mut grew, mut index, length) = (false, 0, self.0.len());
        for &(address, cell) in &other.0 {
            while index < length && self.0[index].0 < address {
                index += 1;
            }
            if index < length && self.0[index].0 == address {
                let joined = self.0[index].1.join(cell, values);
                grew |= std::mem::replace(&mut self.0[index].1, joined) != joined;
            } else {
                self.0.push((address, cell));
            }
        }
        if self.0.len() > length {
            // The sort finds the two runs, and merges them.
            self.0.sort_by_key(|&(address, _)| address);
        }
        grew || self.0.len() > length
    }

    /// Whether it stands for all that `other` does.
    pub fn covers(&self, other: &Self, values: &mut Values, meter: &Meter) -> bool {
        let mut cells = self.0.iter();
        let covers = self.len() >= other.len()
            && other.0.iter().rev().all(|&(address, cell)| {
                let found = cells.rfind(|&&(at, _)| at <= address);
                found.is_some_and(|&(at, mine)| at == address && mine.join(cell, values) == mine)
            });
        meter.handle(Meter::LOOKUP + self.len() - cells.len());
        covers
    }
}

/// The collector's tables are kept between collections. An entry is marked when it holds the number
/// of the current collection, so none has to be cleared.
#[derive(Default)]
pub struct Collector {
    collection: u32,
    /// For each address, the collection in which it was last in the store and unvisited.
    unvisited: Vec<(u32, ValueId)>,
    values: Vec<u32>,
    objects: Vec<u32>,
    pending: Vec<ValueId>,
}

impl Collector {
    pub fn collect(
        &mut self,
        store: &Store,
        roots: &[Address],
        root_values: &[ValueId],
        values: &Values,
        heap: &Heap,
        meter: &Meter,
    ) -> Store {
        self.collection += 1;
        let now = self.collection;
        self.unvisited.resize(heap.addresses(), (0, ValueId::default()));
        self.values.resize(values.len(), 0);
        self.objects.resize(heap.objects(), 0);
        for &(address, cell) in &store.0 {
            match heap.is_permanent(address) {
                true => self.pending.push(cell.value()),
                false => self.unvisited[address.index()] = (now, cell.value()),
            }
        }
        self.pending.extend(root_values);
        roots.iter().for_each(|&root| self.visit(root));
        // Each cell is marked, visited, copied and swept.
        let mut items = 4 * store.len() + roots.len() + root_values.len();
        while let Some(value) = self.pending.pop() {
            if std::mem::replace(&mut self.values[value.index()], now) == now {
                continue;
            }
            items += Meter::LOOKUP + values[value].objects.len();
            for &object in &values[value].objects {
                if std::mem::replace(&mut self.objects[object.index()], now) != now {
                    items += Meter::LOOKUP + heap[object].touches.len();
                    heap[object].touches.iter().for_each(|&address| self.visit(address));
                }
            }
        }
        meter.handle(items);
        let mut live = store.0.clone();
        live.retain(|&(address, _)| self.unvisited[address.index()].0 != now);
        Store(live)
    }

    fn visit(&mut self, address: Address) {
        let (collection, value) = &mut self.unvisited[address.index()];
        if std::mem::take(collection) == self.collection {
            self.pending.push(*value);
        }
    }
}
