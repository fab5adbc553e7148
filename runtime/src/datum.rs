//! The reader's data as values. They are made in two steps, since data can be circular.

use schemec_syntax::datum::{Datum, DatumId};

use crate::text;
use crate::value::Value;

/// The value of `datum`, except that a pair or vector is yet to be given its parts.
pub fn shell(datum: &Datum) -> Value {
    match datum {
        Datum::Null => Value::NULL,
        Datum::Unspecified => Value::UNSPECIFIED,
        Datum::Eof => Value::EOF,
        Datum::Boolean(truth) => Value::boolean(*truth),
        Datum::Char(c) => Value::char(*c),
        Datum::Number(number) => Value::from(number),
        Datum::Symbol(name) => Value::symbol(name.as_str()),
        Datum::String(string) => text::decode(string.as_bytes()),
        Datum::Bytevector(bytes) => Value::bytevector(bytes),
        Datum::NumericVector(element, bytes) => Value::numeric_vector(*element, bytes),
        Datum::Pair(..) => Value::cons(Value::NULL, Value::NULL),
        Datum::Vector(elements) => Value::make_vector(elements.len(), Value::NULL).0,
    }
}

/// Gives a pair or vector its parts.
///
/// # Safety
/// The running primitive must have made `whole` as the [`shell`] of `datum`.
pub unsafe fn fill(whole: Value, datum: &Datum, mut value_of: impl FnMut(DatumId) -> Value) {
    for (slot, part) in datum.parts().enumerate() {
        // SAFETY: the shell is fresh, and has a slot for each part.
        unsafe { whole.initialize(slot, value_of(part)) };
    }
}
