//! `read`, by way of the compiler's reader.

use std::cell::Cell;

use schemec_syntax::datum::{Data, Datum};
use schemec_syntax::read::{Outcome, Reader};
use schemec_syntax::symbol::Symbol;

use super::input::Input;
use super::status::TEXT;
use super::{input, shortcut};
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

/// The reader's work on one datum. A feed may fail a read that is then tried again, so the text is
/// consumed only at the end, and the work is kept in between.
struct Reading {
    reader: Reader,
    data: Data,
    /// How many bytes past the input's position the reader has taken.
    taken: usize,
    /// The input's progress and the count of sweeps of symbols, either of which outdates the work.
    stamp: (usize, usize),
}

impl Reading {
    fn resume(input: &mut Input) -> Reading {
        let stamp = (input.progress(), Symbol::sweeps());
        match input
            .suspended_read()
            .and_then(Option::take)
            .and_then(|work| work.downcast::<Reading>().ok())
        {
            Some(work) if work.stamp == stamp => *work,
            _ => {
                Reading { reader: Reader::new(input.fold_case), data: Data::new(), taken: 0, stamp }
            }
        }
    }

    fn consume(&mut self, input: &mut Input) {
        input.consume(std::mem::take(&mut self.taken));
        input.fold_case = self.reader.fold_case;
    }
}

pub(super) fn read(input: &mut Input) -> Result<Value, Failed> {
    let is_plain = !input.fold_case && input.feed().is_none();
    let common = if is_plain { shortcut::read(input)? } else { None };
    common.map_or_else(|| read_in_full(input), Ok)
}

pub(super) fn read_in_full(input: &mut Input) -> Result<Value, Failed> {
    let mut work = Reading::resume(input);
    let mut is_all = false;
    loop {
        let text = &input.buffered()[work.taken..];
        let (taken, outcome) = work.reader.read(&mut work.data, text, is_all);
        work.taken += taken;
        if !matches!(outcome, Ok(Outcome::Incomplete)) || input.feed().is_none() {
            work.consume(input);
        }
        match outcome {
            // The primitive fails with this value.
            Ok(Outcome::Datum(datum)) if work.data[datum] == Datum::Unspecified => {
                SYNTAX_FAILURE
                    .set(Some("`#!void` can be read only inside a list or vector".into()));
                return Err(Failed);
            }
            Ok(Outcome::Datum(datum)) => return Ok(values_of(&work.data)[datum.as_u32() as usize]),
            Ok(Outcome::End) => return Ok(input.consume_end()),
            Ok(Outcome::Incomplete) => {
                match input.refill_token(input.buffered().len() - work.taken) {
                    Ok(has_grown) => is_all = !has_grown,
                    Err(Failed) => {
                        if let Some(place) = input.suspended_read() {
                            *place = Some(Box::new(work));
                        }
                        return Err(Failed);
                    }
                }
            }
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
