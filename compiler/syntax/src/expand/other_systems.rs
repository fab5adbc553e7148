//! What to say of code that was written for another Scheme.

use crate::symbol::Symbol;

const IMPORT_INSTEAD: &str = "import the standard libraries and SRFIs that it needs, or nothing, which gives a script most of them";

/// The first parts of the names of the libraries that come with another system.
const LIBRARY_FAMILIES: [(&str, &str); 9] = [
    ("chezscheme", "Chez Scheme"),
    ("chicken", "CHICKEN"),
    ("gambit", "Gambit"),
    ("gauche", "Gauche"),
    ("guile", "Guile"),
    ("ice-9", "Guile"),
    ("ikarus", "Ikarus"),
    ("mit", "MIT Scheme"),
    ("racket", "Racket"),
];

/// A note for a library that cannot be found, whose name has this stem.
pub(super) fn of_library(stem: &str) -> Option<String> {
    let family = stem.split('/').next()?;
    let (_, system) = LIBRARY_FAMILIES.iter().find(|&&(it, _)| it == family)?;
    Some(format!(
        "this code is for {system}: import (scheme base) or (rnrs), and (schemec script) for printf, format and the like"
    ))
}

/// A note for an unbound name.
pub(super) fn of_name(name: Symbol) -> Option<String> {
    let (system, advice) = match name.as_str() {
        "use-modules" => ("Guile", IMPORT_INSTEAD),
        "define-module" => ("Guile", "write `define-library` instead"),
        "require-extension" | "use" => ("CHICKEN or Gauche", IMPORT_INSTEAD),
        "provide" => ("Racket", "write `define-library` instead"),
        _ => return None,
    };
    Some(format!("this code is for {system}: {advice}"))
}

/// A note for a token that starts with `#`, and that the reader does not know.
pub(super) fn of_token(token: &str) -> Option<String> {
    match token {
        "#lang" => Some(format!("this code is for Racket: remove this line, and {IMPORT_INSTEAD}")),
        "#!optional" | "#!key" | "#!rest" | "#!default" => {
            Some("this code is for MIT Scheme or Gambit: use `case-lambda`, or `opt-lambda` of (srfi 227)".into())
        }
        _ => token.starts_with("#:").then(|| {
            "this code is for Guile or Racket: use symbols for keywords, and `case-lambda` or (srfi 227) for optional arguments".into()
        }),
    }
}
