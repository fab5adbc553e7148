//! What the passes did, and why. What is left is in the IR itself.

use std::time::Duration;

use schemec_flow::Summary;
use schemec_ir::{CheckKind, OriginId, Types};
use schemec_syntax::core::VariableId;

#[derive(Debug, Default)]
pub struct Log {
    /// The decisions, in the order in which they were made. A site that was copied has decisions for each
    /// copy, and a later one overrides [`Event::NotInlined`].
    pub decisions: Vec<Decision>,
    /// The totals for all runs of the chosen analysis.
    pub analysis: Option<(Summary, Duration)>,
    /// The total time of each pass, in the order in which the passes first ran.
    pub timings: Vec<(&'static str, Duration)>,
}

impl Log {
    pub(crate) fn add_time(&mut self, name: &'static str, time: Duration) {
        match self.timings.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += time,
            None => self.timings.push((name, time)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Decision {
    /// The call, procedure, check or allocation that the decision is about.
    pub origin: OriginId,
    pub pass: &'static str,
    pub event: Event,
}

/// What a pass did at a site. A procedure is given by its origin. A call or check that is gone with no
/// event was dead.
#[derive(Clone, Debug)]
pub enum Event {
    /// The call goes straight to the one procedure that can reach it.
    Direct(OriginId),
    /// The call tests for each of the few procedures that can reach it.
    Dispatch(Vec<OriginId>),
    /// The call has a copy of the procedure to itself.
    Specialized(OriginId),
    Inlined(OriginId, Inlining),
    NotInlined(OriginId, Obstacle),
    /// The call became a jump into, or back to the top of, a loop.
    Jump(OriginId),
    /// The caller tests for the procedure's base case, and calls it only otherwise.
    BaseCaseTested(OriginId),
    /// The procedure was inlined into itself here, so that only every few levels make the call.
    Unrolled,
    /// The continuation that the call would capture is only used to return from it.
    OnlyEscapes,

    /// The procedure became a loop.
    Loop,
    /// Every call of the procedure is direct.
    NoEntry,
    /// Every call of the procedure passes the right number of arguments.
    NoArityCheck,
    /// One closure serves for the whole run.
    StaticClosure,
    /// The procedure takes its free variables as arguments.
    Lifted,
    HeapClosure(ClosureNeed),
    /// Where the procedure is inlined, its free variables are read from the scope that made it.
    SuperBeta,
    /// The free variables of the procedure are kept in globals.
    Globalized,
    /// The procedure is no longer passed this parameter, which nothing needs.
    UselessParameter(VariableId),

    CheckRemoved(CheckKind, Proof),
    /// The operation has a fast path for operands of this type.
    Speculated(Types),
    /// The counter that this sum steps is now computed from another counter.
    InStep,
    /// The fields of the object are kept in variables.
    Unboxed,
}

/// Why a call was inlined.
#[derive(Clone, Copy, Debug)]
pub enum Inlining {
    OnlyCall,
    Small { size: usize, limit: usize },
}

/// Why a direct call was not inlined.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    TooLarge {
        size: usize,
        limit: usize,
    },
    /// The procedures inside the callee, which would be copied too, are larger than `limit`.
    Nested {
        limit: usize,
    },
    Recursive,
    /// The call runs once, or only on the way to an error.
    Seldom,
    /// The caller has grown as far as it may.
    CallerTooLarge,
}

/// Why a procedure cannot have a static closure.
#[derive(Clone, Copy, Debug)]
pub enum ClosureNeed {
    /// The procedure has free variables whose values are known only at run time.
    Captures,
    /// The program may compare the closures of the procedure.
    Identity,
}

/// Why a check cannot fail.
#[derive(Clone, Copy, Debug)]
pub enum Proof {
    /// The operand has these types wherever it is used.
    Always(Types),
    /// The earlier tests and checks leave only these types.
    OnThisPath(Types),
    /// The same test has already passed.
    Repeated,
    /// The ranges of the operands settle the test.
    Range,
    /// The record, or the multiple values, can only have the record type or the count that is asked for.
    Shape,
}
