//! What the libraries need in order to raise errors, and to report those that nobody handles.
//!
//! ```text
//! error: vector-ref: expected an index below 3, found 7
//!   at sum.scm:4:12 in loop in sum
//!   from sum.scm:9:1
//! ```
//!
//! An error object's *origin* is a fixnum: the index of the place in the user's code that it came
//! from. Making one looks no further down the stack than that place.

mod backtrace;
mod message;

use schemec_abi::image::{NONE, Place};

pub(crate) use self::backtrace::{Backtrace, Position};
use crate::state::STATE;
use crate::value::Value;
use crate::{image, process, stack};

/// The places that the current continuation goes back through, innermost first, with their indices.
fn places() -> impl Iterator<Item = (u32, &'static Place)> {
    stack::all_frames().flat_map(|frame| image::inlined_places(frame.place()))
}

/// Gives [`places`], preceded by the place of any tail call whose arity check has just failed.
fn failure_places() -> impl Iterator<Item = (u32, &'static Place)> {
    image::inlined_places(STATE.failed_call.get() as u32).take(1).chain(places())
}

fn origin_among(mut places: impl Iterator<Item = (u32, &'static Place)>) -> Value {
    Value::fixnum(
        places.find(|(_, place)| place.built_in == 0).map_or(NONE, |found| found.0).into(),
    )
}

fn place_of(origin: Value) -> Option<&'static Place> {
    image::place(origin.as_index().expect("an origin") as u32)
}

/// The built-in procedure that a failed check is blamed on: one that was called as a value and
/// failed in its own body, or else the one that the user's call names.
fn culprit() -> Option<&'static str> {
    let name = |place: &Place| image::optional_text(place.operator);
    let outermost = |place| Position(place).procedure()?.rsplit(" in ").next();
    let is_own_body = |place| name(place).is_some() && name(place) == outermost(place);
    failure_places()
        .map(|(_, place)| place)
        .find(|&place| place.built_in == 0 || is_own_body(place))
        .and_then(name)
}

/// Ends the program with `message` and a backtrace that starts at `origin`.
fn report(message: &str, origin: Option<&'static Place>) -> ! {
    let written = places().map(|(_, place)| place).filter(|place| place.built_in == 0);
    let mut positions = written.map(Position).peekable();
    let origin = origin.map(Position).filter(|origin| positions.peek() != Some(origin));
    let backtrace = Backtrace::of(origin.into_iter().chain(positions));
    process::fail(format_args!("{message}{backtrace}"))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_error_origin() -> Value {
    origin_among(places())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_failure_origin() -> Value {
    origin_among(failure_places())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_failure_message(phrase: Value, found: Value, detail: Value) -> Value {
    let phrase = phrase.as_symbol().expect("a phrase");
    // A positive bignum is a length of the right type, so it fails as any huge length does.
    if phrase == "a length" && matches!(found.as_bignum(), Some((false, _))) {
        crate::heap::require(usize::MAX);
    }
    Value::string(&message::of_failure(phrase, found, detail, culprit()))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_uncaught_error(
    message: Value,
    irritants: Value,
    origin: Value,
    who: Value,
) -> ! {
    report(&error_text(message, irritants, origin, who), place_of(origin))
}

fn error_text(message: Value, irritants: Value, origin: Value, who: Value) -> String {
    if who != Value::TRUE {
        return message::of_error(
            message,
            irritants,
            who.is_true().then(|| message::displayed(who)).as_deref(),
        );
    }
    let operator = place_of(origin).and_then(|place| image::optional_text(place.operator));
    message::of_error(message, irritants, operator)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_error_text(
    message: Value,
    irritants: Value,
    origin: Value,
    who: Value,
) -> Value {
    Value::string(&error_text(message, irritants, origin, who))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_raised_text(object: Value) -> Value {
    Value::string(&message::of_raised(object))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_uncaught_object(object: Value) -> ! {
    report(&message::of_raised(object), None)
}

/// See [`schemec_abi::call::entry::COMPILER_WAS_WRONG`].
#[unsafe(no_mangle)]
extern "C" fn schemec_compiler_was_wrong(pass: Value) -> ! {
    let pass = pass.as_symbol().expect("the name of a pass");
    let message = format!("the compiler was wrong: the pass {pass} removed a check that fails");
    report(&message, places().next().map(|(_, place)| place))
}
