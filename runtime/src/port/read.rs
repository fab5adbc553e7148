//! `read`, by way of the compiler's reader.

use schemec_syntax::datum::{Data, Datum, DatumId};
use schemec_syntax::read::{Outcome, Reader};

use super::input::Input;
use super::{TEXT, input, shortcut};
use crate::system::Failed;
use crate::value::Value;

global!(fn syntax_failure() -> Option<String> = None);

/// The value of each datum of an arena, in its order.
pub fn values_of(data: &Data) -> Vec<Value> {
    let mut values = Vec::with_capacity(data.len());
    // The slots that refer to a later datum, as those of a cycle do.
    let mut forward = Vec::new();
    for (id, datum) in data {
        let mut part = |slot: usize, part: DatumId| {
            values.get(part.as_u32() as usize).copied().unwrap_or_else(|| {
                forward.push((id, slot, part));
                Value::FALSE
            })
        };
        let value = match datum {
            Datum::Null => Value::NULL,
            Datum::Unspecified => Value::UNSPECIFIED,
            Datum::Boolean(truth) => Value::boolean(*truth),
            Datum::Char(c) => Value::char(*c),
            Datum::Number(number) => Value::from(number),
            Datum::Symbol(name) => Value::symbol(name.as_str()),
            Datum::String(text) => crate::text::decode(text.as_bytes()),
            Datum::Bytevector(bytes) => Value::bytevector(bytes),
            Datum::Pair(car, cdr) => Value::cons(part(0, *car), part(1, *cdr)),
            Datum::Vector(parts) => {
                let (vector, slots) = Value::make_vector(parts.len(), Value::FALSE);
                for (index, slot) in slots.iter_mut().enumerate() {
                    *slot = part(index, parts[index]);
                }
                vector
            }
        };
        values.push(value);
    }
    for (object, slot, part) in forward {
        let [object, part] = [object, part].map(|id| values[id.as_u32() as usize]);
        // SAFETY: the loop above made the object, with that slot.
        unsafe { object.initialize(slot, part) };
    }
    values
}

pub(super) fn read(input: &mut Input) -> Result<Value, Failed> {
    let common = if input.fold_case { None } else { shortcut::read(input)? };
    common.map_or_else(|| read_in_full(input), Ok)
}

pub(super) fn read_in_full(input: &mut Input) -> Result<Value, Failed> {
    let mut reader = Reader::new(input.fold_case);
    let mut data = Data::new();
    let mut is_all = false;
    loop {
        let (consumed, outcome) = reader.read(&mut data, input.buffered(), is_all);
        input.consume(consumed);
        input.fold_case = reader.fold_case;
        match outcome {
            Ok(Outcome::Datum(datum)) => return Ok(values_of(&data)[datum.as_u32() as usize]),
            Ok(Outcome::End) => return Ok(input.consume_end()),
            Ok(Outcome::Incomplete) => is_all = !input.refill()?,
            Err(error) => {
                *syntax_failure() = Some(error.to_string());
                return Err(Failed);
            }
        }
    }
}

/// Since `#f` is a datum, a failure gives the unspecified value.
#[unsafe(no_mangle)]
extern "C" fn schemec_read(port: Value) -> Value {
    input(port, TEXT).and_then(|input| read(input).ok()).unwrap_or(Value::UNSPECIFIED)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_syntax_failure() -> Value {
    syntax_failure().take().map_or(Value::FALSE, |message| Value::string(&message))
}
