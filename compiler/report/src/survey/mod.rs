//! Builds a report. What remains is read from the emitted IR, what went from the optimizer's log,
//! and the cause of what remains from an analysis of that same IR.

mod allocations;
mod calls;
mod checks;
mod inventory;
mod procedures;
mod run;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use schemec_flow::{Facts, Spec, Summary};
use schemec_ir::operations::Operation;
use schemec_ir::{Instr, OriginId, ProcedureId, Program};
use schemec_opt::{Decision, Event, Level, Log, Options};
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;

use crate::model::{Callee, Explanation, Outcome, Report, Site, Subject, Total};
use crate::operations::{ByOperation, OPERATIONS};
use crate::values::Values;
use inventory::{Inventory, Payment, inventory};
use run::CountsBySpan;
pub use run::Run;

pub struct Compilation<'a> {
    /// The program as it was converted.
    pub before: &'a Program,
    /// The optimized program, from which code was generated.
    pub after: &'a Program,
    pub options: &'a Options,
    pub log: &'a Log,
    /// A run of the optimized program, if one was asked for.
    pub run: Option<&'a Run>,
}

/// Everything from which sites are explained. Each kind of site adds its methods in its own file.
struct Surveyor<'a> {
    compilation: &'a Compilation<'a>,
    facts: &'a Facts,
    values: Values<'a>,
    after: &'a Inventory<'a>,
    decisions: FxHashMap<Span, Vec<&'a Decision>>,
    /// The name of the procedure at each span.
    names: FxHashMap<Span, Symbol>,
    /// The procedures of which a closure can exist.
    closed: FxHashSet<Span>,
    /// The procedures of which some code is left, or was copied into a caller.
    called: FxHashSet<Span>,
    /// For each procedure, the calls that may enter it and pass a count.
    counting_calls: FxHashMap<ProcedureId, Vec<Span>>,
    /// The forms of which some code is left.
    surviving: FxHashSet<Span>,
}

/// The evidence about one site.
struct Found<'a> {
    span: Span,
    /// The site's payments before optimization. It has none if optimization brought it about.
    before: &'a [Payment<'a>],
    /// The site's payments in the emitted code, the most frequent first.
    after: &'a [Payment<'a>],
    decisions: &'a [&'a Decision],
}

pub fn survey<'a>(
    sources: &'a Sources,
    compilation: &Compilation,
    with_built_ins: bool,
) -> Report<'a> {
    let &Compilation { after: program, options, log, run, .. } = compilation;
    let is_shown = |span| with_built_ins || !sources.is_built_in(span);
    let (before, after) = (inventory(compilation.before), inventory(program));
    let counts = run.map(|run| run.by_span(program));

    let facts = schemec_flow::analyze(program, &options.analysis);
    let keys: BTreeSet<_> =
        before.keys().chain(after.keys()).filter(|key| is_shown(key.0)).collect();
    let sites = schemec_flow::with_tracer(program, &options.analysis, |tracer| {
        let values = Values::new(sources, program, &facts, tracer);
        let surveyor = Surveyor::new(compilation, values, &after);
        keys.into_iter()
            .map(|key| surveyor.site(*key, &before, counts.as_ref()))
            .collect::<Vec<_>>()
    });

    let mut totals: ByOperation<_> = OPERATIONS.map(|row| (row.0, Total::default())).into();
    for (_, payments) in before.iter().filter(|(key, _)| is_shown(key.0)) {
        for operation in operations_of(payments) {
            totals.entry(operation).or_default().before += 1;
        }
    }
    for (&operation, count) in sites.iter().flat_map(|site| &site.remaining) {
        let total = totals.entry(operation).or_default();
        total.after += 1;
        total.executed += count;
    }

    let unanalyzed = Summary { spec: options.analysis, steps: 0, over_budget: false };
    let (analysis, analysis_time) = log.analysis.unwrap_or((unanalyzed, Default::default()));
    Report {
        sources,
        level: options.level,
        analysis,
        analysis_time,
        totals,
        built_in_costs: (run.filter(|_| !with_built_ins))
            .map_or(Vec::new(), |run| run.built_in_costs(program, sources)),
        ran: run.is_some(),
        failure: run.map(|run| run.status).filter(|it| !it.success()).map(|it| it.to_string()),
        sites,
    }
}

fn operations_of(payments: &[Payment]) -> BTreeSet<Operation> {
    payments.iter().map(|payment| payment.operation).collect()
}

impl<'a> Surveyor<'a> {
    fn new(compilation: &'a Compilation, values: Values<'a>, after: &'a Inventory) -> Self {
        let program = compilation.after;
        let span_of = |origin| program.sites.origins[origin].span;
        let mut decisions = FxHashMap::<_, Vec<_>>::default();
        for decision in &compilation.log.decisions {
            decisions.entry(span_of(decision.origin)).or_default().push(decision);
        }
        let reachable = program.reachable();
        let closed = reachable.procedures.iter();
        let functions = reachable.functions.iter().map(|&id| &program.functions[id]);
        let emitted =
            functions.clone().filter_map(|it| Some(program.procedures[it.procedure?].origin));
        let inlined =
            compilation.log.decisions.iter().filter_map(|decision| match decision.event {
                Event::Inlined(procedure, _) | Event::Jump(procedure) => Some(procedure),
                _ => None,
            });
        let instrs = functions.flat_map(|it| it.live_blocks()).flat_map(|(_, block)| &block.body);
        let surviving = instrs.filter_map(|instr| match instr {
            Instr::Let { site, .. } => Some(program.sites.origin(*site).span),
            _ => None,
        });
        Self {
            compilation,
            facts: values.facts,
            counting_calls: procedures::counting_calls(after, values.facts),
            values,
            after,
            decisions,
            names: procedures::names(compilation.before),
            closed: closed.map(|&id| span_of(program.procedures[id].origin)).collect(),
            called: emitted.chain(inlined).map(span_of).collect(),
            surviving: surviving.collect(),
        }
    }

    fn site(
        &self,
        key @ (span, subject): (Span, Subject),
        before: &Inventory,
        counts: Option<&CountsBySpan>,
    ) -> Site {
        let found = Found {
            span,
            before: before.get(&key).map_or(&[], Vec::as_slice),
            after: self.after.get(&key).map_or(&[], Vec::as_slice),
            decisions: self.decisions.get(&span).map_or(&[], Vec::as_slice),
        };
        let (outcome, mut explanation) = match subject {
            Subject::Call => self.call(&found),
            Subject::Procedure => self.procedure(&found),
            Subject::Check(kind) => (Outcome::Check(kind), self.check(&found, kind)),
            Subject::Allocation => (Outcome::Allocation, self.allocation(&found)),
        };
        if found.after.first().is_some_and(|payment| payment.frequency == 0) {
            explanation.why += "; only on a path that is expected to be rare";
        }

        let count = |operation| counts.and_then(|it| it.executed.get(&(span, operation))).copied();
        let operations = operations_of(found.after).into_iter();
        let remaining: ByOperation<_> = operations.map(|it| (it, count(it).unwrap_or(0))).collect();
        let cost = match counts {
            Some(_) => remaining.values().copied().max().unwrap_or(0),
            None => found.after.first().map_or(0, |it| it.frequency * remaining.len() as u64),
        };
        let origin = found.before.iter().chain(found.after).map(|payment| payment.origin).next();
        let procedure = origin.and_then(|origin| self.program().sites.origins[origin].procedure);
        let reached = counts.filter(|_| subject == Subject::Call);
        let reached = reached.map(|it| it.reached.get(&span).copied().unwrap_or(0));
        Site { span, procedure, outcome, explanation, remaining, reached, cost }
    }

    fn program(&self) -> &'a Program {
        self.compilation.after
    }

    fn callee(&self, origin: OriginId) -> Callee {
        let span = self.program().sites.origins[origin].span;
        Callee { name: self.names.get(&span).copied(), span }
    }

    fn is_analyzed(&self) -> bool {
        self.compilation.options.analysis != Spec::None
    }

    /// Explains that `what` remains because the build has no analysis, if that is so.
    fn unanalyzed(&self, what: &str) -> Option<Explanation> {
        (!self.is_analyzed()).then(|| match self.compilation.options.level {
            Level::O0 => format!("{what}: -O0 optimizes nothing").into(),
            _ => format!("{what}: the analysis is off").into(),
        })
    }
}

impl From<String> for Explanation {
    fn from(why: String) -> Self {
        Self { why, ..Self::default() }
    }
}
