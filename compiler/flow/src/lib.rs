//! The flow analyses: IR in, [`Facts`] out.
//!
//! `semantics` says what a program does with abstract values. The `solver` runs that over one store
//! for the whole program, and the `explorer` over a store for each state, in the `contexts` that
//! the [`Spec`] asks for. `verify` holds what either finds against a real run.

mod adaptive;
mod budget;
mod components;
mod contexts;
mod explorer;
mod facts;
mod findings;
mod none;
mod semantics;
mod solver;
mod spec;
mod verify;

use std::cell::LazyCell;

use schemec_ir::{FunctionId, OriginId, ProcedureId, Program, Var};

use adaptive::Selective;
use budget::OverBudget;
use contexts::{CollapsedCycles, LastCalls, LinkedClosures, Partition};
use explorer::{Explorer, Options};
pub use facts::{CallId, Callees, Facts, Precision, ProcedureFacts, Split, Summary, VarFacts};
use semantics::AbstractCode;
use solver::Solver;
pub use solver::{Cause, Link, Passage};
pub use spec::{Budget, Closures, Dial, Fixpoint, Semantics, Spec, Widening};
pub use verify::{Recorder, Verdict, Violation};

/// The default budgets of the explorer and the solver are each some seconds' worth of steps.
const EXPLORER_BUDGET: u64 = 2_000_000;
const SOLVER_BUDGET: u64 = 20_000_000;
/// The second pass of `adaptive` may take this many steps for each of the first, which keeps it
/// near linear.
const ADAPTIVE_FACTOR: u64 = 30;

pub fn analyze(program: &Program, spec: &Spec) -> Facts {
    let (options, budget) = match *spec {
        Spec::None => return none::facts(program),
        Spec::KanamoriWeise { semantics, fixpoint, budget } => {
            (Options::kanamori_weise(semantics, fixpoint), budget)
        }
        Spec::Gamma { k, gc, widen, budget } => (Options::gamma(k, gc, widen), budget),
        _ => {
            let code = AbstractCode::new(program);
            let (solver, summary) = solve(&code, *spec);
            return Facts {
                splits: solver.splits(),
                ..solver.findings().into_facts(&code, summary)
            };
        }
    };
    let code = AbstractCode::new(program);
    let coarse = LazyCell::new(|| monovariant(&code, None));
    let budget = budget.unwrap_or(EXPLORER_BUDGET);
    let (findings, steps, over_budget) =
        match Explorer::explore(&code, options, || coarse.call_graph(), budget) {
            Ok((findings, steps)) => (findings, steps, false),
            Err(OverBudget(steps)) => (coarse.findings(), steps, true),
        };
    findings.into_facts(&code, Summary { spec: *spec, steps, over_budget })
}

/// Calls `ask` with a [`Tracer`] for the program.
pub fn with_tracer<T>(program: &Program, spec: &Spec, ask: impl FnOnce(&Tracer) -> T) -> T {
    let code = AbstractCode::new(program);
    ask(&Tracer(solve(&code, *spec).0))
}

/// A tracer says where values came from. It goes by 0CFA for an analysis that is not the solver's.
pub struct Tracer<'a>(Solver<'a>);

impl Tracer<'_> {
    /// Returns a shortest chain from a source of `cause` to `var`, source first, or an empty one if
    /// there is none.
    pub fn trace(&self, function: FunctionId, var: Var, cause: Cause) -> Vec<Link> {
        self.0.trace(function, var, cause)
    }

    /// Returns where `procedure` is handed to unknown code. A procedure may also escape at no one
    /// place: by meeting too many other procedures in a variable, or when the dial runs out.
    pub fn escape(&self, procedure: ProcedureId) -> Option<OriginId> {
        self.0.escape_of(procedure)
    }
}

fn monovariant<'a>(code: &'a AbstractCode, dial: Dial) -> Solver<'a> {
    Solver::solve(code, Box::new(LastCalls::new(0)), dial, u64::MAX).expect("it has no budget")
}

fn solve<'a>(code: &'a AbstractCode, spec: Spec) -> (Solver<'a>, Summary) {
    let dial = match spec {
        Spec::ZeroCfa { dial } | Spec::KCfa { dial, .. } | Spec::CallGraph { dial } => dial,
        _ => None,
    };
    let first = (!matches!(spec, Spec::KCfa { .. })).then(|| monovariant(code, dial));
    let mut summary =
        Summary { spec, steps: first.as_ref().map_or(0, Solver::steps), over_budget: false };
    let mut refine = |partition: Box<dyn Partition>, budget| {
        let solved = Solver::solve(code, partition, dial, budget);
        summary.steps += solved.as_ref().map_or_else(|over| over.0, Solver::steps);
        summary.over_budget = solved.is_err();
        solved.ok()
    };
    let refined = match (spec, &first) {
        (Spec::KCfa { k, closures, budget, .. }, _) => {
            let partition: Box<dyn Partition> = match closures {
                Closures::Flat => Box::new(LastCalls::new(k)),
                Closures::Linked => Box::new(LinkedClosures::new(k)),
            };
            refine(partition, budget.unwrap_or(SOLVER_BUDGET))
        }
        (Spec::CallGraph { .. }, Some(first)) => {
            let partition =
                CollapsedCycles::new(code.program.functions.count(), &first.call_graph());
            refine(Box::new(partition), SOLVER_BUDGET)
        }
        (Spec::Adaptive { budget }, Some(first)) => {
            Selective::new(code, first).and_then(|partition| {
                refine(Box::new(partition), budget.unwrap_or(ADAPTIVE_FACTOR * first.steps()))
            })
        }
        _ => None,
    };
    (refined.or(first).unwrap_or_else(|| monovariant(code, dial)), summary)
}
