//! What the probes of a recording build see, for `schemec analyze --verify`.
//!
//! At exit, each distinct event is written as a line `PROBE KIND DETAIL`, and then comes `end`.
//!
//! | Kind | Detail |
//! |---|---|
//! | The name of a value's type | What tells it from others: see [`describe`]. |
//! | `callee` | The probe at the entry that a call came to. |
//! | `no-caller` | None: an entry was not the result of a call. |
//! | `stale` | None: a binding was used after its variable had been bound again. |

use std::cell::{Cell, RefCell, RefMut};
use std::fmt::Write;

use schemec_abi::call::RECORDING_FILE_VARIABLE;

use crate::value::{Value, View};
use crate::{process, stack};

/// Two values of a type are enough to show that a probe does not always see the same value.
const DETAILS_OF_A_TYPE: usize = 2;

/// A stamp is a probe's number, and above that the count of its bindings, which may wrap.
const PROBE_BITS: u32 = 28;

#[derive(Default)]
struct Probe {
    events: Vec<(&'static str, u64)>,
    bindings: u32,
}

global!(static PROBES: RefCell<Vec<Probe>> = RefCell::new(Vec::new()));
global!(static CALL_IN_PROGRESS: Cell<Option<usize>> = Cell::new(None));

fn number(probe: Value) -> usize {
    probe.as_index().expect("a probe's number")
}

fn probe(number: usize) -> RefMut<'static, Probe> {
    stack::require_room();
    let mut probes = PROBES.borrow_mut();
    if probes.is_empty() {
        process::at_exit(write_recording);
    }
    if probes.len() <= number {
        probes.resize_with(number + 1, Probe::default);
    }
    RefMut::map(probes, |probes| &mut probes[number])
}

fn note(number: usize, kind: &'static str, detail: u64, most: usize) -> Value {
    let events = &mut probe(number).events;
    let details = events.iter().filter(|event| event.0 == kind).map(|event| event.1);
    if details.clone().all(|seen| seen != detail) && details.count() < most {
        events.push((kind, detail));
    }
    Value::UNSPECIFIED
}

/// Gives the compiler's name for the type of `value`, and a detail that tells it from others: the
/// address of its procedure's entry in the image, its record type, its number of values, the bits
/// of its double, or else its word.
fn describe(value: Value) -> Option<(&'static str, u64)> {
    let kind = match value.view() {
        View::Procedure { .. } => {
            return Some(("PROCEDURE", std::ptr::from_ref(value.as_procedure()?).addr() as u64));
        }
        View::Record { .. } => return Some(("RECORD", value.as_record()?.0.bits())),
        View::Values(values) => return Some(("VALUES", values.len() as u64)),
        View::Flonum(x) => return Some(("FLONUM", x.to_bits())),
        View::Unassigned => return None,
        View::Fixnum(_) => "FIXNUM",
        View::Bignum { .. } => "BIGNUM",
        View::Ratio { .. } => "RATIO",
        View::Complex { .. } => "COMPLEX",
        View::Boolean(false) => "FALSE",
        View::Boolean(true) => "TRUE",
        View::Char(_) => "CHAR",
        View::Null => "NULL",
        View::Unspecified => "UNSPECIFIED",
        View::Eof => "EOF",
        View::Symbol(_) => "SYMBOL",
        View::Pair(..) => "PAIR",
        View::Vector(_) => "VECTOR",
        View::String(_) => "STRING",
        View::Bytevector(_) => "BYTEVECTOR",
        View::RecordType { .. } => "RECORD_TYPE",
        View::Box => "BOX",
        View::Continuation => "CONTINUATION",
        View::Handle => "PORT",
        View::Ephemeron => "EPHEMERON",
        View::NumericVector(_) => "NUMERIC_VECTOR",
    };
    Some((kind, value.bits()))
}

fn write_recording() {
    let Some(path) = std::env::var_os(RECORDING_FILE_VARIABLE) else { return };
    // If memory ran out in the middle of an event, the recording is incomplete and must not pass.
    let Ok(probes) = PROBES.try_borrow() else { return };
    let mut text = String::new();
    for (number, probe) in probes.iter().enumerate() {
        for (kind, detail) in &probe.events {
            writeln!(text, "{number} {kind} {detail}").expect("a string takes any text");
        }
    }
    if let Err(error) = std::fs::write(&path, text + "end\n") {
        process::fail(format_args!("cannot write the recording to {}: {error}", path.display()));
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_observe(probe: Value, value: Value) -> Value {
    describe(value).map_or(Value::UNSPECIFIED, |(kind, detail)| {
        note(number(probe), kind, detail, DETAILS_OF_A_TYPE)
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_observe_call(probe: Value) -> Value {
    CALL_IN_PROGRESS.set(Some(number(probe)));
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_observe_entry(probe: Value) -> Value {
    match CALL_IN_PROGRESS.take() {
        Some(call) => note(call, "callee", number(probe) as u64, usize::MAX),
        None => note(number(probe), "no-caller", 0, 1),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_observe_binding(variable: Value) -> Value {
    let bindings = &mut probe(number(variable)).bindings;
    *bindings = bindings.wrapping_add(1);
    Value::fixnum(i64::from(*bindings) << PROBE_BITS | number(variable) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_observe_use(stamp: Value) -> Value {
    let Some(stamp) = stamp.as_index() else { return Value::UNSPECIFIED };
    let (bindings, variable) = (stamp >> PROBE_BITS, stamp % (1 << PROBE_BITS));
    let is_current = probe(variable).bindings as usize == bindings;
    match is_current {
        true => Value::UNSPECIFIED,
        false => note(variable, "stale", 0, 1),
    }
}
