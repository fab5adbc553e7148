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
    /// The variable's only value. It is never a [`Const::Closure`], which `procedure` describes.
    pub constant: Option<Const>,
    /// Every procedure that the variable holds is a closure of this one.
    pub procedure: Option<ProcedureId>,
    /// Every record that the variable holds has this type.
    pub record_type: Option<RecordTypeId>,
    /// Every object of multiple values that the variable holds has this many.
    pub value_count: Option<usize>,
    /// Whether no earlier binding of the variable can still be used when it is bound again, from a
    /// frame, a continuation or a closure. If so, every closure that captured it and can still be
    /// called holds its latest value. Only `gamma` counts bindings.
    pub single: bool,
}

/// The procedures that a call may enter. A direct call lists the procedure of its function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Callees {
    /// The known callees are in increasing order. Some may refuse the number of arguments.
    pub procedures: SmallVec<[ProcedureId; 2]>,
    /// Whether the call may also enter any procedure that escapes.
    pub unknown: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProcedureFacts {
    /// Whether the procedure may be entered by a call that does not list it: an unknown call, or
    /// that of a failing check.
    pub escapes: bool,
    /// Whether the program may tell its closures apart, from each other or from other procedures.
    pub identity_observed: bool,
}

/// A function of which more is known for each group of its calls than for all together, so that a
/// copy for each would lose checks or unknown calls. Each copy has allocation sites of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    pub function: FunctionId,
    /// There are at least two groups. The function's calls of itself are in none, since each copy
    /// should call itself.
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

    /// Returns what a call may enter, which is nothing if the call is never made.
    pub fn callees(&self, (function, label): CallId) -> &Callees {
        &self.functions[function].calls[label]
    }

    pub fn procedure(&self, procedure: ProcedureId) -> ProcedureFacts {
        self.procedures[procedure]
    }

    /// Returns the functions that are worth copying, in the order in which their calls were found.
    /// This is advice, and no fact depends on its being followed.
    pub fn splits(&self) -> &[Split] {
        &self.splits
    }
}

impl Callees {
    pub fn is_empty(&self) -> bool {
        self.procedures.is_empty() && !self.unknown
    }

    /// Returns the callee, if there is just one and it is known.
    pub fn only(&self) -> Option<ProcedureId> {
        match *self.procedures {
            [procedure] if !self.unknown => Some(procedure),
            _ => None,
        }
    }
}
