//! Checks the invariants that every pass may rely on and must keep. They are about reachable code only.

mod closures;
mod function;

use std::fmt;
use std::ops::RangeInclusive;

use crate::Phase::{self, *};
use crate::program::Program;
use crate::text::print_function;

macro_rules! invariants {
    ($($(#[$doc:meta])* $variant:ident $name:literal in $phases:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Invariant {
            $($(#[$doc])* $variant,)*
        }

        impl Invariant {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of the invariant in messages and in tests.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The phases in which the invariant holds.
            pub fn phases(self) -> RangeInclusive<Phase> {
                match self {
                    $(Self::$variant => $phases,)*
                }
            }
        }
    };
}

invariants! {
    /// Each variable is bound once.
    BoundOnce "bound-once" in Lexical..=Lower;
    /// The binding of a variable dominates its uses.
    InScope "in-scope" in Lexical..=Lower;
    /// Nothing jumps to the entry of a function.
    EntryIsNoTarget "entry-is-no-target" in Lexical..=Lower;
    /// A jump passes as many values as its target takes. The targets of a branch or switch take none.
    EdgeArguments "edge-arguments" in Lexical..=Lower;
    /// The continuation of a call has no other predecessor.
    OwnContinuation "own-continuation" in Lexical..=Lower;
    /// The top level takes no parameter, and a function that takes its closure has one for it.
    Parameters "parameters" in Lexical..=Lower;
    /// A direct call passes as many values as its function takes. Any other passes its operator, which
    /// `apply` follows with at least a list, and `capture` with nothing.
    CallArguments "call-arguments" in Lexical..=Lower;
    /// A return gives as many results as its function declares. What a callee returns is what its
    /// continuation takes, or after a tail call what the caller returns, in number and representation.
    Results "results" in Lexical..=Lower;
    /// A primitive has as many operands as its row says, and a failure at most two. A record gets as many
    /// fields as its type has, and `values` never has exactly one operand.
    OperandCount "operand-count" in Lexical..=Lower;
    /// A test is never bound to a variable, and nothing else is checked or branched on.
    Tests "tests" in Lexical..=Lower;
    /// The cases of a switch differ, and are constants that `eq?` tells apart by their words.
    SwitchCases "switch-cases" in Lexical..=Lower;
    /// The clauses of a procedure that has an entry take and return tagged values, as many as they declare.
    GenericClauses "generic-clauses" in Lexical..=Lower;
    /// A procedure whose entry does not go by the count has one clause, with no rest parameter.
    UncheckedEntry "unchecked-entry" in Lexical..=Lower;
    /// All closures of a procedure have as many captures, which for a static one is none, and no load
    /// is of one past those.
    Captures "captures" in Lexical..=Lower;

    /// The closures of a procedure are made by one instruction.
    OneMaker "one-maker" in Lexical..=Lexical;
    /// Only the function that makes the closures of a procedure, and the procedures within that, open
    /// them or test for them.
    LexicalScope "lexical-scope" in Lexical..=Lexical;
    /// Each function returns one value.
    OneResult "one-result" in Lexical..=Flow;
    /// No branch is a guard.
    NoGuards "no-guards" in Lexical..=Flow;
    /// No block ends in a switch.
    NoSwitches "no-switches" in Lexical..=Shape;
    /// Every variable and every result is tagged.
    AllTagged "all-tagged" in Lexical..=Shape;
    /// No instruction converts between representations.
    NoConversions "no-conversions" in Lexical..=Numeric;
    /// The operands and the result of a primitive have the representations that its row gives.
    PrimitiveRepresentations "primitive-representations" in Lower..=Lower;
    /// Whatever is passed, returned, captured or shown has the representation that its receiver takes.
    PassedRepresentations "passed-representations" in Lower..=Lower;
}

/// An invariant that does not hold.
#[derive(Debug)]
pub struct Fault {
    pub invariant: Invariant,
    /// What is wrong, and where.
    pub detail: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the invariant `{}` is broken: {}", self.invariant.name(), self.detail)
    }
}

impl std::error::Error for Fault {}

type Verdict = Result<(), Fault>;

pub fn verify(program: &Program) -> Verdict {
    let reachable = program.reachable();
    for &id in &reachable.functions {
        function::verify(program, id).map_err(|Fault { invariant, detail }| Fault {
            invariant,
            detail: format!("{detail}, in\n{}", print_function(program, id)),
        })?;
    }
    closures::verify(program, &reachable)
}

impl Invariant {
    /// A fault, if this invariant is one of the program's phase and it is not `kept`.
    fn require(self, program: &Program, kept: bool, detail: impl FnOnce() -> String) -> Verdict {
        match kept || !self.phases().contains(&program.phase) {
            true => Ok(()),
            false => Err(Fault { invariant: self, detail: detail() }),
        }
    }
}
