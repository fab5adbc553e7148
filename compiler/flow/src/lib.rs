//! The flow analyses: IR in, [`Facts`] out.

mod facts;
mod none;
mod spec;

use schemec_ir::Program;

pub use facts::{CallId, Callees, Facts, ProcedureFacts, Split, Summary, VarFacts};
pub use spec::{Budget, Dial, Fixpoint, Semantics, Spec, Widening};

pub fn analyze(program: &Program, _spec: &Spec) -> Facts {
    none::facts(program)
}
