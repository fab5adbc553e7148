//! The flow analyses: IR in, [`Facts`] out.
//!
//! `semantics` says what a program does with abstract values. The `solver` runs that over one store
//! for the whole program, and the `explorer` over a store for each state, in the `contexts` that
//! the [`Spec`] asks for.

mod contexts;
mod explorer;
mod facts;
mod findings;
mod none;
mod semantics;
mod solver;
mod spec;

use schemec_ir::{FunctionId, OriginId, ProcedureId, Program, Var};

use contexts::{CollapsedCycles, LastCalls, Partition};
use explorer::{Explorer, Options};
pub use facts::{CallId, Callees, Facts, Precision, ProcedureFacts, Split, Summary, VarFacts};
use semantics::Code;
use solver::Solver;
pub use solver::{Cause, Link, Passage};
pub use spec::{Budget, Dial, Fixpoint, Semantics, Spec, Widening};

/// The default budgets, each some seconds' worth of steps.
const SOLVER_BUDGET: u64 = 20_000_000;
const EXPLORER_BUDGET: u64 = 2_000_000;

/// An analysis stopped after this many steps, with nothing to show.
#[derive(Debug)]
struct OverBudget(u64);

pub fn analyze(program: &Program, spec: &Spec) -> Facts {
    let (options, budget) = match *spec {
        Spec::None => return none::facts(program),
        Spec::KanamoriWeise { semantics, fixpoint, budget } => {
            (Options::kanamori_weise(semantics, fixpoint), budget)
        }
        Spec::Gamma { k, gc, widen, budget } => (Options::gamma(k, gc, widen), budget),
        _ => {
            let code = Code::new(program);
            let (solver, summary) = solve(&code, *spec);
            return solver.findings().into_facts(&code, summary);
        }
    };
    let code = Code::new(program);
    let (findings, steps, over_budget) =
        match Explorer::explore(&code, options, budget.unwrap_or(EXPLORER_BUDGET)) {
            Ok((findings, steps)) => (findings, steps, false),
            Err(OverBudget(steps)) => (monovariant(&code, None).findings(), steps, true),
        };
    findings.into_facts(&code, Summary { spec: *spec, steps, over_budget })
}

/// Calls `ask` with a [`Tracer`] for the program.
pub fn with_tracer<T>(program: &Program, spec: &Spec, ask: impl FnOnce(&Tracer) -> T) -> T {
    let code = Code::new(program);
    ask(&Tracer(solve(&code, *spec).0))
}

/// Says where values came from. For an analysis that is not the solver's, it goes by 0CFA.
pub struct Tracer<'a>(Solver<'a>);

impl Tracer<'_> {
    /// A shortest chain from a source of `cause` to `var`, source first. It is empty if there is none.
    pub fn trace(&self, function: FunctionId, var: Var, cause: Cause) -> Vec<Link> {
        self.0.trace(function, var, cause)
    }

    /// Where `procedure` is handed to unknown code. It may also escape at no one place: by meeting
    /// too many other procedures in a variable, or when the dial runs out.
    pub fn escape(&self, procedure: ProcedureId) -> Option<OriginId> {
        self.0.escape_of(procedure)
    }
}

fn monovariant<'a>(code: &'a Code, dial: Dial) -> Solver<'a> {
    Solver::solve(code, Box::new(LastCalls::new(0)), dial, u64::MAX).expect("it has no budget")
}

fn solve<'a>(code: &'a Code, spec: Spec) -> (Solver<'a>, Summary) {
    let mut summary = Summary { spec, steps: 0, over_budget: false };
    let (partition, dial, first): (Box<dyn Partition>, _, _) = match spec {
        Spec::KCfa { k, dial } => (Box::new(LastCalls::new(k)), dial, None),
        Spec::CallGraph { dial } => {
            let first = monovariant(code, dial);
            let partition = CollapsedCycles::new(code.program.functions.len(), &first.call_graph());
            (Box::new(partition), dial, Some(first))
        }
        _ => {
            let solver =
                monovariant(code, if let Spec::ZeroCfa { dial } = spec { dial } else { None });
            summary.steps = solver.steps;
            return (solver, summary);
        }
    };
    summary.steps = first.as_ref().map_or(0, |first| first.steps);
    let solver = match Solver::solve(code, partition, dial, SOLVER_BUDGET) {
        Ok(solver) => {
            summary.steps += solver.steps;
            solver
        }
        Err(OverBudget(steps)) => {
            (summary.steps, summary.over_budget) = (summary.steps + steps, true);
            first.unwrap_or_else(|| monovariant(code, dial))
        }
    };
    (solver, summary)
}
