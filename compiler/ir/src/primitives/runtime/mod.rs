//! The primitives that are functions of the runtime, one file for each part of it.
//!
//! The row `"read-char"` is the C function `schemec_read_char`, of at most six operands. Each operand
//! and the result has the representation that the row gives it. A test returns
//! a tagged boolean and does not allocate.

mod control;
mod data;
mod eval;
mod numbers;
mod ports;
mod raw;
mod recording;
mod records;

use super::Signature;

/// The row of a function of the runtime. Its name alone tells one from another.
#[derive(Debug)]
pub struct RuntimeFunction(pub Signature);

super::identify_by_name!(RuntimeFunction);

impl RuntimeFunction {
    /// The function's name for the linker: `-` becomes `_`, `->` becomes `_to_`, and `?` and `!` are
    /// dropped.
    pub fn symbol(&self) -> String {
        let name = self.0.name.replace("->", "_to_").replace('-', "_").replace(['?', '!'], "");
        format!("schemec_{name}")
    }
}

pub fn all() -> impl Iterator<Item = &'static RuntimeFunction> {
    [
        control::FUNCTIONS,
        data::FUNCTIONS,
        eval::FUNCTIONS,
        numbers::FUNCTIONS,
        ports::FUNCTIONS,
        raw::FUNCTIONS,
        recording::FUNCTIONS,
        records::FUNCTIONS,
    ]
    .into_iter()
    .flatten()
}

/// Defines `FUNCTIONS` from rows in the form that `signature!` takes.
macro_rules! functions {
    ($({ $($row:tt)* })*) => {
        use $crate::primitives::RuntimeFunction;

        pub(super) const FUNCTIONS: &[RuntimeFunction] = &[$(RuntimeFunction($crate::primitives::signature!($($row)*))),*];
    };
}
use functions;
