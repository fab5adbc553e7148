//! The shrinker. It makes one function smaller, and removes no check. The `simplify` pass applies it
//! everywhere, and the inliner to each caller that it has yet to measure.

mod control;
mod dead;
mod params;
mod values;

use schemec_ir::*;

pub use self::dead::remove as remove_dead;
use crate::support::edit;

/// The most rounds in one run. Each exposes a little more to the next, and a later run takes what is
/// left.
const MAX_ROUNDS: usize = 4;

/// Shrinks `function`, and numbers its labels and variables afresh. The functions of `program` are
/// not read.
pub fn shrink(function: &mut Function, program: &Program) {
    for round in 0..MAX_ROUNDS {
        let reshaped = control::tidy(function, program);
        if round > 0 && !reshaped {
            break;
        }
        values::propagate(function, program);
        dead::remove(function);
    }
    edit::compact(function);
}

/// The outcome of a test, if the constants and the types of its operands settle it.
pub fn decide(op: Primitive, args: &[Atom], types: impl Fn(Atom) -> Types) -> Option<bool> {
    let folded = match *args {
        [Atom::Const(a)] => op.fold_test(&[a]),
        [Atom::Const(a), Atom::Const(b)] => op.fold_test(&[a, b]),
        _ => None,
    };
    folded.or_else(|| {
        let operand = |index: usize| args.get(index).map_or(Types::ANY, |&arg| types(arg));
        let operands = [operand(0), operand(1)];
        let (may_hold, may_fail) = (op.narrow(operands, true), op.narrow(operands, false));
        (may_hold.is_some() != may_fail.is_some()).then_some(may_hold.is_some())
    })
}
