//! Shrinks each function that has changed: folds constants, propagates copies, reuses loads, threads
//! jumps and drops dead code.
//!
//! ```text
//! b0(x):                               b0(x):
//!   p = cons x, 1                        return x
//!   y = car p                    =>
//!   jump b1(y)
//! b1(z):
//!   return z
//! ```
//!
//! It is sound because it removes only what has no effect and cannot fail, and so never a check.
//! [`crate::support::shrink`] has the rules. It renumbers labels and variables.

use schemec_ir::Phase;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::shrink::shrink;

pub const PASS: Pass = Pass {
    name: "simplify",
    level: Level::O1,
    needs_analysis: false,
    phases: Phase::Lexical..=Phase::Lower,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.each_changed_function(|function, local| shrink(function, local.program));
}
