//! The facts of an analysis, as they are lent to passes.
//!
//! The analysis keys its tables by labels and variables, and an entry that is missing reads as "never
//! reached". Asking about code that was not analyzed would therefore delete live code in silence. So a
//! question about such code is a panic here, and so is renumbering code while the facts are on loan.

use cranelift_entity::{EntityRef, SecondaryMap};
use schemec_flow::{CallId, Callees, ProcedureFacts, Split, VarFacts};
use schemec_ir::*;

pub struct Facts {
    found: schemec_flow::Facts,
    analyzed: SecondaryMap<FunctionId, Option<Extent>>,
    procedure_count: usize,
}

/// The numbering of a function when it was analyzed, and how many labels and variables it had.
#[derive(Clone, Copy)]
struct Extent {
    numbering: Numbering,
    labels: usize,
    vars: usize,
}

/// What holds of any variable, and so of one that an earlier borrower has added.
const NOTHING_KNOWN: VarFacts = VarFacts {
    types: Types::ANY,
    hint: Hint::empty(),
    constant: None,
    procedure: None,
    record_type: None,
    value_count: None,
    single: false,
};

impl Facts {
    /// Wraps what an analysis has just `found` in `program`.
    pub(super) fn new(found: schemec_flow::Facts, program: &Program) -> Self {
        let mut analyzed = SecondaryMap::with_capacity(program.functions.count());
        for id in program.reachable().functions {
            let Function { numbering, blocks, vars, .. } = &program.functions[id];
            analyzed[id] =
                Some(Extent { numbering: *numbering, labels: blocks.len(), vars: vars.len() });
        }
        Self { found, analyzed, procedure_count: program.procedures.len() }
    }

    /// Panics if `pass`, which has just borrowed the facts, has renumbered a function.
    pub(super) fn assert_current(&self, program: &Program, pass: &str) {
        for (id, extent) in self.analyzed.iter() {
            let is_current =
                extent.is_none_or(|it| it.numbering == program.functions[id].numbering);
            assert!(is_current, "{pass} renumbered {id} while the facts were on loan");
        }
    }

    /// Whether control may enter the block. It may still stop at a check part of the way through.
    pub fn is_reached(&self, function: FunctionId, label: Label) -> bool {
        self.assert_analyzed(function, label);
        self.found.is_reached(function, label)
    }

    pub fn var(&self, function: FunctionId, var: Var) -> &VarFacts {
        let is_new = var.index() >= self.extent(function).vars;
        if is_new { &NOTHING_KNOWN } else { self.found.var(function, var) }
    }

    /// See [`schemec_flow::Facts::is_shape_proved`].
    pub fn is_shape_proved(&self, function: FunctionId, check: (Label, usize)) -> bool {
        self.assert_analyzed(function, check.0);
        self.found.is_shape_proved(function, check)
    }

    pub fn callees(&self, call @ (function, label): CallId) -> &Callees {
        self.assert_analyzed(function, label);
        self.found.callees(call)
    }

    pub fn procedure(&self, procedure: ProcedureId) -> ProcedureFacts {
        assert!(procedure.index() < self.procedure_count, "{procedure} is newer than the facts");
        self.found.procedure(procedure)
    }

    pub fn splits(&self) -> &[Split] {
        self.found.splits()
    }

    fn extent(&self, function: FunctionId) -> Extent {
        self.analyzed[function].unwrap_or_else(|| panic!("{function} was not analyzed"))
    }

    fn assert_analyzed(&self, function: FunctionId, label: Label) {
        let is_old = label.index() < self.extent(function).labels;
        assert!(is_old, "{label} of {function} is newer than the facts");
    }
}
