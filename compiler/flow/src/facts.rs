//! What every analysis yields, merged over its contexts. All of it holds of every run.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::{Const, FunctionId, Hint, Label, ProcedureId, RecordTypeId, Types, Var};
use smallvec::SmallVec;

use crate::spec::Spec;

/// A call is the exit of a block.
pub type CallId = (FunctionId, Label);

/// A check within a function: its block, and how many checks other than audits come before it there.
pub type CheckId = (Label, usize);

#[derive(Clone, Debug)]
pub struct Facts {
    pub summary: Summary,
    pub precision: Precision,
    pub(crate) functions: SecondaryMap<FunctionId, FunctionFacts>,
    pub(crate) procedures: SecondaryMap<ProcedureId, ProcedureFacts>,
    pub(crate) splits: Vec<Split>,
}

#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub spec: Spec,
    pub steps: u64,
    /// Whether the analysis passed its budget, and these facts are those of a coarser one.
    pub over_budget: bool,
}

/// Counts over the code that is reached, built-in libraries included. Lower is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Precision {
    /// The calls that have several callees, or an unknown one.
    pub unknown_calls: usize,
    /// The callees that calls list.
    pub call_edges: usize,
    /// The checks that may fail.
    pub checks: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FunctionFacts {
    pub reached: EntitySet<Label>,
    pub vars: SecondaryMap<Var, VarFacts>,
    pub calls: SecondaryMap<Label, Callees>,
    /// The checks of a shape that are reached and cannot fail, in increasing order.
    pub proved_shapes: Vec<CheckId>,
}

/// What a variable is bound to. One that is never bound has no types.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VarFacts {
    pub types: Types,
    pub hint: Hint,
    /// Its one value, which is never a [`Const::Closure`]: see `procedure`.
    pub constant: Option<Const>,
    /// Those of its values that are procedures are closures of this one.
    pub procedure: Option<ProcedureId>,
    /// Those of its values that are records have this type.
    pub record_type: Option<RecordTypeId>,
    /// Those of its values that are multiple values are this many.
    pub value_count: Option<usize>,
    /// Whenever it is bound, no earlier binding of it can still be used, whether from a frame, a
    /// continuation or a closure that captured it. So every closure that can still be called and
    /// captured it holds its latest value. Only `gamma` counts bindings.
    pub single: bool,
}

/// What a call may enter. Those of a direct call are its function and that function's procedure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Callees {
    /// In increasing order. Some may refuse the number of arguments.
    pub procedures: SmallVec<[ProcedureId; 2]>,
    /// Whether it may also call any procedure that escapes.
    pub unknown: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProcedureFacts {
    /// Whether calls that do not list it may enter it: unknown ones, or a failing check.
    pub escapes: bool,
    /// Whether the program may tell its closures apart, from each other or from other procedures.
    pub identity_observed: bool,
}

/// A function of which more is known for each group of its calls than for all together, so that a
/// copy for each would lose checks or unknown calls. Each copy has allocation sites of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    pub function: FunctionId,
    /// At least two. The function's calls of itself are in none: each copy should call itself.
    pub groups: Vec<Vec<CallId>>,
}

impl Facts {
    /// Whether control may enter the block. It may still stop at a check part of the way through.
    pub fn is_reached(&self, function: FunctionId, label: Label) -> bool {
        self.functions[function].reached.contains(label)
    }

    pub fn var(&self, function: FunctionId, var: Var) -> &VarFacts {
        &self.functions[function].vars[var]
    }

    /// Whether a check for a record type or a number of values is sure to pass. Unlike [`Self::var`],
    /// this takes in the tests on the way to it.
    pub fn is_shape_proved(&self, function: FunctionId, check: CheckId) -> bool {
        self.functions[function].proved_shapes.binary_search(&check).is_ok()
    }

    /// There are none if the call is never made.
    pub fn callees(&self, (function, label): CallId) -> &Callees {
        &self.functions[function].calls[label]
    }

    pub fn procedure(&self, procedure: ProcedureId) -> ProcedureFacts {
        self.procedures[procedure]
    }

    /// Advice only: no fact depends on its being followed. They are in the order in which calls
    /// were found.
    pub fn splits(&self) -> &[Split] {
        &self.splits
    }
}

impl Callees {
    pub fn is_empty(&self) -> bool {
        self.procedures.is_empty() && !self.unknown
    }

    /// The one procedure that it calls.
    pub fn only(&self) -> Option<ProcedureId> {
        match *self.procedures {
            [procedure] if !self.unknown => Some(procedure),
            _ => None,
        }
    }
}
