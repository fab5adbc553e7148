//! `read`, by way of the compiler's reader.

use std::cell::Cell;

use schemec_syntax::datum::Data;
use schemec_syntax::read::{Outcome, Reader};

use super::input::Input;
use super::{TEXT, input, shortcut};
use crate::datum;
use crate::system::Failed;
use crate::value::Value;

global!(static SYNTAX_FAILURE: Cell<Option<String>> = Cell::new(None));

/// The value of each datum of an arena, in its order.
fn values_of(data: &Data) -> Vec<Value> {
    let values: Vec<_> = data.values().map(datum::shell).collect();
    for (&shell, datum) in values.iter().zip(data.values()) {
        // SAFETY: it was made above, from that datum.
        unsafe { datum::fill(shell, datum, |part| values[part.as_u32() as usize]) };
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
            Ok(Outcome::Incomplete) => is_all = !input.refill_token(input.buffered().len())?,
            Err(error) => {
                SYNTAX_FAILURE.set(Some(error.to_string()));
                return Err(Failed);
            }
        }
    }
}

/// Since `#f` is a datum, a failure gives the unspecified value.
#[unsafe(no_mangle)]
extern "C" fn schemec_read(port: Value) -> Value {
    input(port, TEXT)
        .and_then(|input| read(&mut input.borrow_mut()).ok())
        .unwrap_or(Value::UNSPECIFIED)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_syntax_failure() -> Value {
    SYNTAX_FAILURE.take().map_or(Value::FALSE, |message| Value::string(&message))
}
