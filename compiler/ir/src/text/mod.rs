//! The IR as text, which `--emit cps` and `--dump-after` print and the optimizer's tests are written in.
//!
//! ```text
//! phase flow
//! failures go to p0
//! record point, fields 2
//! literal 0 = (1 "two")
//!
//! procedure p1 walk, entry checked, counts 2, clauses [1 walk.f1]
//!
//! function walk.f1 of p1, takes closure
//!   b0(self: procedure, xs):
//!     n: number ~fixnum = captured[0] self
//!     if is[null] xs then b1 else b2
//!   b1():
//!     return n
//!   b2():
//!     check is[pair] xs
//!     rest = cdr xs
//!     tail walk.f1 self, rest
//! ```
//!
//! | Line | Forms |
//! |---|---|
//! | Function | `function NAME.fN of pN`, `function top-level`, or `function top-level.fN` for a variant of that; then any of `, takes closure` and `, returns [REPRESENTATION, ...]` |
//! | Procedure | `procedure pN NAME, entry ENTRY`, then any of `, counts BITS`, `, role ROLE` and `, clauses [CLAUSE, ...]` |
//! | Clause | `REQUIRED FUNCTION`, or `REQUIRED rest FUNCTION` |
//! | Block | `bN(BINDER, ...):`, then `cold` if it is marked so. The first is the entry. |
//! | Binder | `NAME`, then any of `: TYPES` or `: REPRESENTATION`, and `~HINT` |
//! | Binding | `BINDER = PRIMITIVE[DETAIL] ATOM, ...` |
//! | Closures | `BINDER = closure pN [ATOM, ...]`, then a line `and BINDER = closure ...` for each that is made with it |
//! | Probe | `audit TEST "PASS"`, `tally STEP` |
//! | Check | `check TEST`, then `as KIND` and `"PHRASE"` unless they are those of a plain type check |
//! | Branch | `if TEST then bN else bN`, `guard TEST as KIND then bN else bN`, `switch ATOM [CONSTANT bN, ...] else bN` |
//! | Call | `call CALLEE ATOM, ... then bN`, `tail CALLEE ATOM, ...`, of a function, `indirect`, `indirect+count`, `apply` or `capture` |
//! | Other exit | `jump bN(ATOM, ...)`, `return ATOM, ...`, `throw ATOM, ATOM`, `fail "PHRASE" ATOM, ...`, `unreachable` |
//! | Constant | `1`, `1.5`, `#t`, `()`, `#\a`, `'name`, `#<unspecified>`, `#<eof>`, `#<unassigned>`, `#<type NAME>`, `#<closure pN>`, `#<pair N>` for literal N |
//!
//! A comment starts with `;` and takes the rest of its line. A name has a number after it only where it
//! would not be unique without. `captured[N]` opens a closure of the function's own procedure, and
//! `captured[pN N]` one of another.
//!
//! Text that is written by hand may leave out `phase`, which is then `lexical`, the `counts` of a
//! procedure, and `failures go to`, which is then a procedure that does nothing. Globals are declared
//! by their use. The text shows no sites, and only the start of a long literal.

mod names;
mod parse;
mod print;
mod tokens;

pub use parse::{ParseError, parse};
pub use print::{print, print_function};

use schemec_abi::image::Role;

use crate::program::{Callee, CheckKind, Const, Entry, Test};
use crate::{Hint, Primitive};

const ENTRIES: [(Entry, &str); 4] = [
    (Entry::None, "none"),
    (Entry::Unchecked, "unchecked"),
    (Entry::Audited, "audited"),
    (Entry::Checked, "checked"),
];

const ROLES: [(Role, &str); 3] =
    [(Role::Plain, "plain"), (Role::Parameter, "parameter"), (Role::Interpreted, "interpreted")];

const CHECK_KINDS: [(CheckKind, &str); 5] = [
    (CheckKind::Type, "type"),
    (CheckKind::Bounds, "bounds"),
    (CheckKind::Overflow, "overflow"),
    (CheckKind::Procedure, "procedure"),
    (CheckKind::Domain, "domain"),
];

const CALLEES: [(Callee, &str); 4] = [
    (Callee::Indirect { passes_count: true }, "indirect+count"),
    (Callee::Indirect { passes_count: false }, "indirect"),
    (Callee::Apply, "apply"),
    (Callee::Capture, "capture"),
];

const HINTS: [(Hint, &str); 4] = [
    (Hint::empty(), "none"),
    (Hint::FIXNUM, "fixnum"),
    (Hint::FLONUM, "flonum"),
    (Hint::all(), "either"),
];

const SIMPLE_CONSTANTS: [(Const, &str); 5] = [
    (Const::Boolean(true), "#t"),
    (Const::Boolean(false), "#f"),
    (Const::Unspecified, "#<unspecified>"),
    (Const::Eof, "#<eof>"),
    (Const::Unassigned, "#<unassigned>"),
];

/// The phrase of a check whose text gives none.
fn usual_phrase(test: &Test) -> String {
    match test.op {
        Primitive::Is(types) => types.phrase(),
        _ => String::new(),
    }
}
