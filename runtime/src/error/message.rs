//! The first line of a report, which is also the message of a failed check's error object.

use super::Position;
use crate::image;
use crate::print::{Style, abridged};
use crate::value::Value;

/// The most characters of one value that a message shows.
const VALUE_CHARS: usize = 100;
const MESSAGE_CHARS: usize = 2000;
const MOST_IRRITANTS: usize = 20;

fn shown(value: Value) -> String {
    abridged(value, Style::Write, VALUE_CHARS)
}

pub fn displayed(value: Value) -> String {
    abridged(value, Style::Display, MESSAGE_CHARS)
}

fn blamed_on(culprit: Option<&str>, text: String) -> String {
    culprit.map(|culprit| format!("{culprit}: {text}")).unwrap_or(text)
}

/// Describes a failed check, from the operands of the hook `check-failed`.
pub fn of_failure(phrase: &str, found: Value, detail: Value, culprit: Option<&str>) -> String {
    match phrase {
        "arity" => of_wrong_count(found, detail),
        "unassigned" => format!("{} is used before its definition has run", shown(found)),
        "unbound" => format!("{} is not defined", shown(found)),
        // The culprit is a macro, and the procedure that it calls is private.
        "parameter" => of_failure("a parameter", found, detail, Some("parameterize")),
        _ => {
            let expected = match phrase.split_once("~a") {
                Some((before, after)) => format!("{before}{}{after}", shown(detail)),
                None => phrase.to_owned(),
            };
            blamed_on(culprit, format!("expected {expected}, found {}", shown(found)))
        }
    }
}

fn of_wrong_count(closure: Value, count: Value) -> String {
    let procedure = closure.as_procedure().expect("a closure");
    let definition = image::place(procedure.place).filter(|place| place.built_in == 0);
    let callee = match (image::optional_text(procedure.name), definition) {
        (Some(name), _) => Some(name.to_owned()),
        (None, Some(place)) => Some(format!("the procedure at {}", Position(place).in_file())),
        (None, None) => None,
    };
    let text = format!("expected {}, found {}", image::text(procedure.arity), shown(count));
    blamed_on(callee.as_deref(), text)
}

/// Describes an error object, whose list of irritants the program may have changed to anything.
pub fn of_error(message: Value, irritants: Value, culprit: Option<&str>) -> String {
    let mut irritants = irritants.list_elements();
    let mut words = vec![displayed(message)];
    words.extend(irritants.by_ref().take(MOST_IRRITANTS).map(shown));
    words.extend(irritants.next().map(|_| "...".to_owned()));
    blamed_on(culprit, words.join(" "))
}

pub fn of_raised(object: Value) -> String {
    format!("uncaught exception: {}", shown(object))
}
