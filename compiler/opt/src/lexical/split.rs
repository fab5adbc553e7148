//! Copies a function for each group of its calls that the analysis found worth keeping apart. What the
//! analysis knew in each context then holds of one copy as a whole, where passes can use it.
//!
//! ```text
//! (first-of numbers)             (first-of-1 numbers)     ; which returns a number
//! (first-of names)         =>    (first-of-2 names)       ; which returns a symbol
//! ```
//!
//! It is sound whatever the analysis advises, since a copy does what the original does. The procedures
//! inside are copied too, which only the lexical phase allows.

use schemec_flow::{CallId, Split};
use schemec_ir::*;

use super::copier::Copier;
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::support::census::{Census, call_at};

pub const PASS: Pass<Informed> = Pass {
    name: "split",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Lexical,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let mut copier = Copier::new(optimizer.program, &Census::new(optimizer.program));
    for Split { function, groups } in facts.splits() {
        // The first group keeps the original.
        for group in &groups[1..] {
            let is_direct =
                |&call: &CallId| call_at(optimizer.program, call).direct() == Some(*function);
            let calls: Vec<_> = group.iter().copied().filter(is_direct).collect();
            if !calls.is_empty() {
                copier.copy_for(optimizer, &calls, &[*function]);
            }
        }
    }
}
