//! What became of a procedure.

use rustc_hash::FxHashMap;
use schemec_flow::Facts;
use schemec_ir::operations::Operation;
use schemec_ir::{Exit, Instr, ProcedureId, Program};
use schemec_opt::{ClosureNeed, Event};
use schemec_syntax::source::Span;
use schemec_syntax::symbol::Symbol;

use super::inventory::{Inventory, Payer};
use super::{Found, Surveyor};
use crate::model::{CauseStep, ClosureKind, Explanation, Outcome};
use crate::values::listed;

impl Surveyor<'_> {
    pub(super) fn procedure(&self, found: &Found) -> (Outcome, Explanation) {
        let pays = |operation| found.after.iter().any(|payment| payment.operation == operation);
        let decided = |test: fn(&Event) -> bool| found.decisions.iter().any(|it| test(&it.event));
        let is_loop = decided(|event| matches!(event, Event::Loop));
        let closure = match self.closed.get(&found.span) {
            _ if pays(Operation::Closure) => ClosureKind::Heap,
            Some(_) => ClosureKind::Static,
            None => ClosureKind::None,
        };

        let mut explanation = Explanation::from(match closure {
            ClosureKind::Heap
                if decided(|it| matches!(it, Event::HeapClosure(ClosureNeed::Identity))) =>
            {
                "allocated each time, since the program may compare its closures".into()
            }
            ClosureKind::Heap => self.captures(found),
            ClosureKind::Static => {
                "it is used as a value, and one closure serves the whole run".into()
            }
            ClosureKind::None if is_loop => "it became a loop".into(),
            ClosureKind::None if decided(|event| matches!(event, Event::Lifted)) => {
                "every call is known, and passes its free variables as arguments".into()
            }
            ClosureKind::None if self.called.contains(&found.span) => {
                "every call of it is known, and needs no closure".into()
            }
            ClosureKind::None => "it is never called".to_owned(),
        });
        explanation.why += &self.spared(found);
        let checked = found.after.iter().find_map(|payment| match payment.payer {
            Payer::Entry(procedure) => Some(procedure),
            _ => None,
        });
        match (self.unanalyzed("a full closure"), checked) {
            (Some(unanalyzed), _) if !found.after.is_empty() => explanation = unanalyzed,
            (_, Some(procedure)) => self.add_arity_check(procedure, &mut explanation),
            _ => {}
        }
        let name = self.names.get(&found.span).copied();
        (Outcome::Procedure { name, closure, is_loop }, explanation)
    }

    /// Clauses that say what optimization spared the procedure, with none repeated.
    fn spared(&self, found: &Found) -> String {
        let mut clauses = Vec::new();
        for decision in found.decisions {
            let clause = match decision.event {
                Event::SuperBeta => {
                    "; where it is inlined, its free variables are those in scope".into()
                }
                Event::Globalized => "; its free variables are kept in globals".into(),
                Event::UselessParameter(variable) => {
                    format!(
                        "; `{}` need not be passed",
                        self.program().source_variables[variable].name
                    )
                }
                _ => continue,
            };
            clauses.extend((!clauses.contains(&clause)).then_some(clause));
        }
        clauses.concat()
    }

    fn captures(&self, found: &Found) -> String {
        let program = self.program();
        let made = found.after.iter().find_map(|payment| {
            let Payer::Instr(function, Instr::Closures(group)) = payment.payer else { return None };
            let closure =
                group.iter().find(|it| program.procedures[it.procedure].origin == payment.origin);
            Some((function, closure?))
        });
        let names = made.into_iter().flat_map(|(function, closure)| {
            closure.captures.iter().map(move |&it| self.values.subject(function, it, "a temporary"))
        });
        match names.collect::<Vec<_>>() {
            names if names.is_empty() => "allocated each time, though it holds nothing".into(),
            names => format!("allocated each time, to hold {}", listed(names, "and")),
        }
    }

    fn add_arity_check(&self, id: ProcedureId, explanation: &mut Explanation) {
        let procedure = &self.program().procedures[id];
        explanation.why += "; it checks its argument count, since ";
        if !matches!(procedure.clauses[..], [clause] if !clause.rest) {
            explanation.why += "it takes a varying number";
        } else if self.facts.procedure(id).escapes {
            explanation.why += "the analysis loses track of it";
            if let Some(origin) = self.values.tracer.escape(id) {
                let span = self.program().sites.origins[origin].span;
                explanation.why += &format!(" at {}", self.values.sources.position(span));
                explanation.causes.push(CauseStep { span, text: "handed to unknown code".into() });
            }
        } else if let Some(span) = self.call_that_counts(id) {
            let position = self.values.sources.position(span);
            explanation.why += &format!("the call at {position} may pass any number");
            explanation.causes.push(CauseStep { span, text: "called with a count".into() });
        } else {
            explanation.why += "no pass proved every call to pass the right number";
        }
    }

    /// A call that may enter the procedure and passes a count, in the user's code if there is one.
    fn call_that_counts(&self, procedure: ProcedureId) -> Option<Span> {
        let calls = self.counting_calls.get(&procedure)?.iter().copied();
        calls.min_by_key(|&span| self.values.sources.is_built_in(span))
    }
}

/// The name of the procedure at each span. A built-in procedure that a macro made takes the name
/// of the variable that holds it.
pub(super) fn names(program: &Program) -> FxHashMap<Span, Symbol> {
    let origin = |id: ProcedureId| program.procedure_origin(id);
    let named = program.procedures.iter().filter_map(|(id, it)| Some((origin(id).span, it.name?)));
    let mut names: FxHashMap<_, _> = named.collect();
    let main = &program.functions[program.main];
    for instr in main.blocks.values().flat_map(|block| &block.body) {
        let Instr::Closures(group) = instr else { continue };
        for closure in group.iter().filter(|closure| origin(closure.procedure).built_in) {
            if let Some(variable) = main.vars[closure.result].source {
                let name = program.source_variables[variable].name;
                names.entry(origin(closure.procedure).span).or_insert(name);
            }
        }
    }
    names
}

/// For each procedure, the calls that may enter it and that pass an argument count.
pub(super) fn counting_calls(
    after: &Inventory,
    facts: &Facts,
) -> FxHashMap<ProcedureId, Vec<Span>> {
    let mut calls = FxHashMap::<_, Vec<_>>::default();
    for (&(span, _), payments) in after {
        for payment in payments.iter().filter(|payment| payment.operation == Operation::ArgcLoad) {
            if let Payer::Exit(function, label, Exit::Call(_)) = payment.payer {
                for &procedure in &facts.callees((function, label)).procedures {
                    calls.entry(procedure).or_default().push(span);
                }
            }
        }
    }
    calls
}
