//! Plain data: what `quote` gives and `read` returns.

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::number::Number;
use crate::symbol::Symbol;

/// An arena of data. Datum labels make sharing and cycles possible.
pub type Data = PrimaryMap<DatumId, Datum>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DatumId(u32);
entity_impl!(DatumId, "datum");

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Null,
    /// The value of a one-armed `if`. It has no written form.
    Unspecified,
    Boolean(bool),
    Char(char),
    Number(Number),
    Symbol(Symbol),
    String(String),
    Bytevector(Vec<u8>),
    Pair(DatumId, DatumId),
    Vector(Vec<DatumId>),
}
