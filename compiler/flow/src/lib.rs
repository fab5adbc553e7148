//! The flow analyses: IR in, [`Facts`] out.
//!
//! `semantics` says what a program does with abstract values. The `solver` runs that over one store
//! for the whole program, in the `contexts` that the [`Spec`] asks for.

mod contexts;
mod facts;
mod findings;
mod none;
mod semantics;
mod solver;
mod spec;

use schemec_ir::Program;

use contexts::{CollapsedCycles, LastCalls};
pub use facts::{CallId, Callees, Facts, Precision, ProcedureFacts, Split, Summary, VarFacts};
use semantics::Code;
use solver::{OverBudget, Solver};
pub use spec::{Budget, Dial, Fixpoint, Semantics, Spec, Widening};

/// For the solver's analyses that have contexts.
const SOLVER_BUDGET: u64 = 50_000_000;

pub fn analyze(program: &Program, spec: &Spec) -> Facts {
    if *spec == Spec::None {
        return none::facts(program);
    }
    let code = Code::new(program);
    let (solver, over_budget) = solve(&code, spec);
    solver.findings().into_facts(&code, Summary { spec: *spec, steps: solver.steps, over_budget })
}

fn monovariant<'a>(code: &'a Code, dial: Dial) -> Solver<'a> {
    Solver::solve(code, Box::new(LastCalls::new(0)), dial, u64::MAX).expect("it has no budget")
}

fn solve<'a>(code: &'a Code, spec: &Spec) -> (Solver<'a>, bool) {
    match *spec {
        Spec::ZeroCfa { dial } => (monovariant(code, dial), false),
        Spec::KCfa { k, dial } => {
            match Solver::solve(code, Box::new(LastCalls::new(k)), dial, SOLVER_BUDGET) {
                Ok(solver) => (solver, false),
                Err(OverBudget(_)) => (monovariant(code, dial), true),
            }
        }
        Spec::CallGraph { dial } => {
            let first = monovariant(code, dial);
            let partition = CollapsedCycles::new(code.program.functions.len(), &first.call_graph());
            match Solver::solve(code, Box::new(partition), dial, SOLVER_BUDGET) {
                Ok(solver) => (solver, false),
                Err(OverBudget(_)) => (first, true),
            }
        }
        _ => (monovariant(code, None), false),
    }
}
