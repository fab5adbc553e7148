//! Plain data: what `quote` gives and `read` returns.

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_abi::object::NumericType;
use serde::{Deserialize, Serialize};

use crate::number::Number;
use crate::symbol::Symbol;

/// An arena of data. Datum labels make sharing and cycles possible.
pub type Data = PrimaryMap<DatumId, Datum>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct DatumId(u32);
entity_impl!(DatumId, "datum");

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Datum {
    Null,
    /// The value of a one-armed `if`, which is read from `#!void`.
    Unspecified,
    Eof,
    Boolean(bool),
    Char(char),
    Number(Number),
    Symbol(Symbol),
    String(String),
    Bytevector(Vec<u8>),
    NumericVector(NumericType, Box<[u8]>),
    Pair(DatumId, DatumId),
    Vector(Vec<DatumId>),
}

impl Datum {
    /// The car and cdr of a pair, or the elements of a vector.
    pub fn parts(&self) -> impl Iterator<Item = DatumId> {
        let (pair, elements) = match self {
            &Self::Pair(car, cdr) => (Some([car, cdr]), &[][..]),
            Self::Vector(elements) => (None, &elements[..]),
            _ => (None, &[][..]),
        };
        pair.into_iter().flatten().chain(elements.iter().copied())
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut DatumId> {
        let (pair, elements) = match self {
            Self::Pair(car, cdr) => (Some([car, cdr]), &mut [][..]),
            Self::Vector(elements) => (None, &mut elements[..]),
            _ => (None, &mut [][..]),
        };
        pair.into_iter().flatten().chain(elements)
    }
}
