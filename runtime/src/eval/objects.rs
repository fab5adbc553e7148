//! The program's values as the expander's data, each converted only when the expander asks for it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use cranelift_entity::EntityRef;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_syntax::core::VariableId;
use schemec_syntax::datum::{Datum, DatumId};
use schemec_syntax::session::{self, Host};
use schemec_syntax::symbol::Symbol;

use crate::heap::statistics;
use crate::value::{Value, View};

/// The characters or bytes of a text that count as one datum in [`Host::converted`].
const TEXT_PER_DATUM: usize = 16;

/// The values in a form of a few lines, for which the tables start with room.
const USUAL_VALUES: usize = 56;

const ENTRIES_PER_BLOCK: usize = 16;

/// The values that the expander has met in one request. No collection updates them, so while Scheme
/// code runs, it keeps them: see [`Objects::park`].
pub struct Objects {
    /// The cells of `(schemec eval globals)`.
    cells: Cell<Value>,
    /// The entries, of which the first is the environment. No block outgrows its first allocation.
    blocks: RefCell<Vec<Vec<Entry>>>,
    count: Cell<usize>,
    ids: RefCell<FxHashMap<Value, DatumId>>,
    text_converted: Cell<usize>,
    /// The first `parked` values, as a list of vectors with the latest first.
    parcels: Cell<Value>,
    parked: Cell<usize>,
    collections_when_parked: Cell<usize>,
}

struct Entry {
    value: Cell<Value>,
    datum: OnceCell<Datum>,
    /// Whether [`Host::outline`] gives the datum itself.
    is_in_outline: bool,
}

impl Objects {
    pub fn new(environment: Value, cells: Value) -> Rc<Self> {
        let objects = Self {
            cells: cells.into(),
            blocks: RefCell::default(),
            count: 0.into(),
            ids: FxHashMap::with_capacity_and_hasher(USUAL_VALUES, FxBuildHasher).into(),
            text_converted: 0.into(),
            parcels: Value::NULL.into(),
            parked: 0.into(),
            collections_when_parked: 0.into(),
        };
        objects.id_of(environment);
        Rc::new(objects)
    }

    /// The handle of the environment that the request is about, or false.
    pub fn environment(&self) -> Value {
        self.value_at(0)
    }

    /// Gives a value that holds all these, which must come back to [`Self::unpark`] before any is used.
    pub fn park(&self) -> Value {
        let new =
            (self.parked.replace(self.count.get())..self.count.get()).map(|it| self.value_at(it));
        self.collections_when_parked.set(statistics::collections());
        match *Vec::from_iter(new) {
            [] => self.parcels.get(),
            ref values => Value::cons(Value::vector(values), self.parcels.get()),
        }
    }

    pub fn unpark(&self, parcels: Value, cells: Value) {
        self.parcels.set(parcels);
        self.cells.set(cells);
        if self.collections_when_parked.get() == statistics::collections() {
            return;
        }
        let mut ids = self.ids.borrow_mut();
        ids.clear();
        let values =
            parcels.list_elements().flat_map(|it| it.as_vector().expect("a parcel").iter().rev());
        for (index, &value) in (0..self.count.get()).rev().zip(values) {
            self.entry_at(index).value.set(value);
            ids.insert(value, session::datum_at(index));
        }
    }

    pub fn id_of(&self, value: Value) -> DatumId {
        *self.ids.borrow_mut().entry(value).or_insert_with(|| {
            let is_in_outline = matches!(
                value.view(),
                View::Null | View::Boolean(_) | View::Char(_) | View::Symbol(_) | View::Pair(..)
            );
            let (mut blocks, index) =
                (self.blocks.borrow_mut(), self.count.replace(self.count.get() + 1));
            if index % ENTRIES_PER_BLOCK == 0 {
                blocks.push(Vec::with_capacity(ENTRIES_PER_BLOCK));
            }
            let entry = Entry { value: value.into(), datum: OnceCell::new(), is_in_outline };
            blocks[index / ENTRIES_PER_BLOCK].push(entry);
            session::datum_at(index)
        })
    }

    pub fn value_at(&self, index: usize) -> Value {
        self.entry_at(index).value.get()
    }

    fn entry(&self, id: DatumId) -> &Entry {
        self.entry_at(session::index_of(id).expect("an object"))
    }

    fn entry_at(&self, index: usize) -> &Entry {
        let entry =
            &raw const self.blocks.borrow()[index / ENTRIES_PER_BLOCK][index % ENTRIES_PER_BLOCK];
        // SAFETY: no entry is moved or dropped before `self` is, and each is only ever shared.
        unsafe { &*entry }
    }

    pub fn convert(&self, value: Value) -> Datum {
        let count_text = |length| self.text_converted.update(|so_far| so_far + length);
        match value.view() {
            View::Null => Datum::Null,
            View::Eof => Datum::Eof,
            View::Boolean(truth) => Datum::Boolean(truth),
            View::Char(c) => Datum::Char(c),
            View::Symbol(name) => {
                count_text(name.len());
                Datum::Symbol(Symbol::new(name))
            }
            View::String(chars) => {
                count_text(chars.len());
                Datum::String(chars.iter().collect())
            }
            View::Bytevector(bytes) => {
                count_text(bytes.len());
                Datum::Bytevector(bytes.into())
            }
            View::NumericVector(vector) => {
                count_text(vector.bytes.len());
                Datum::NumericVector(vector.element, vector.bytes.into())
            }
            View::Pair(car, cdr) => Datum::Pair(self.id_of(car), self.id_of(cdr)),
            View::Vector(elements) => {
                Datum::Vector(elements.iter().map(|&element| self.id_of(element)).collect())
            }
            _ => value.to_number().map_or(Datum::Unspecified, Datum::Number),
        }
    }
}

impl Host for Objects {
    fn datum(&self, id: DatumId) -> &Datum {
        let Entry { value, datum, .. } = self.entry(id);
        datum.get_or_init(|| self.convert(value.get()))
    }

    fn outline(&self, id: DatumId) -> &Datum {
        if self.entry(id).is_in_outline { self.datum(id) } else { &Datum::Unspecified }
    }

    fn value_of(&self, variable: VariableId) -> DatumId {
        let cell = self.cells.get().as_vector().expect("the cells")[variable.index()];
        self.id_of(cell.as_pair().expect("a cell").0)
    }

    fn converted(&self) -> usize {
        self.count.get() + self.text_converted.get() / TEXT_PER_DATUM
    }
}
