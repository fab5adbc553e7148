//! Inlines a small recursive function into itself, so that one frame does the work of several
//! levels. That saves their prologues, and the returns of a deep recursion, which the processor
//! cannot predict.
//!
//! ```text
//! (define (copy xs)                      (define (copy xs)
//!   (if (null? xs) '()             =>      (if (null? xs) '()
//!       (cons (car xs)                         (cons (car xs)
//!             (copy (cdr xs)))))                     (let ((xs (cdr xs)))
//!                                                      (if (null? xs) '()
//!                                                          (cons (car xs) (copy (cdr xs))))))))
//! ```
//!
//! It is sound as inlining is. The copies share the procedures inside them, as this phase allows.

use schemec_ir::frequency::Frequencies;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::Event;
use crate::support::census::{Census, call_at};
use crate::support::edit::splice;
use crate::support::size::size;

pub const PASS: Pass = Pass {
    name: "unroll",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

/// The most copies of a function that are inlined into it.
const MAX_COPIES: usize = 3;
/// The greatest size of a function with its copies.
const MAX_SIZE: usize = 80;

fn run(optimizer: &mut Optimizer) {
    let census = Census::new(optimizer.program);
    for &id in census.functions.iter().filter(|&&id| census.calls_itself(id)) {
        let original = optimizer.program.functions[id].clone();
        let mut copies = MAX_COPIES.min((MAX_SIZE / size(&original).max(1)).saturating_sub(1));
        loop {
            let calls = own_calls(&optimizer.program.functions[id], id);
            if calls.is_empty() || calls.len() > copies {
                break;
            }
            copies -= calls.len();
            for label in calls {
                let program = &mut *optimizer.program;
                let call = call_at(program, (id, label)).clone();
                let entry = splice(
                    &mut program.functions[id],
                    original.clone(),
                    Some(&call),
                    &mut program.sites,
                );
                program.functions[id].blocks[label].exit = Exit::Jump(entry, call.args);
                optimizer.note(call.site, Event::Unrolled);
            }
        }
    }
}

/// The blocks that are not cold, and that end in a call of `id` other than a tail call.
fn own_calls(function: &Function, id: FunctionId) -> Vec<Label> {
    let frequencies = Frequencies::of(function);
    let own =
        function.calls().filter(|(_, call)| call.direct() == Some(id) && call.returns_to.is_some());
    own.map(|(label, _)| label).filter(|&label| !frequencies[label].is_cold()).collect()
}
