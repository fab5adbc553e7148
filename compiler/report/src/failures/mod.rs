//! Warns of calls that must fail if they are made, and that nothing seems to guard.

mod guards;

use schemec_flow::{Cause, Facts, Spec};
use schemec_ir::{Atom, Block, Call, Callee, Check, Clause, Exit, FunctionId, Instr, Label};
use schemec_ir::{Const, Primitive, Program, SiteId, Types};
use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::source::Sources;
use schemec_syntax::symbol::Symbol;

use crate::model::CauseStep;
use crate::values::{Values, in_words, listed};
use crate::wording::counted;
use guards::Guards;

/// How many calls deep a built-in procedure is searched for its failure.
const LIBRARY_DEPTH: usize = 4;

/// The most steps of a chain of causes that a warning marks.
const MARKED_STEPS: usize = 3;

/// A call in the user's code that must fail, with the block that it is in.
struct Failure<'a> {
    function: FunctionId,
    label: Label,
    site: SiteId,
    /// The operands that the failure depends on.
    operands: &'a [Atom],
    fault: Fault<'a>,
}

#[derive(Clone, Copy)]
enum Fault<'a> {
    /// A value, which may be in a built-in library, never has the type that the phrase names.
    Value(FunctionId, Atom, Symbol),
    /// A built-in procedure always refuses a value, which needs more than the right type.
    Refused(FunctionId, Atom, Symbol),
    /// No callee takes the number of arguments that the call passes.
    Count(&'a Call),
}

/// Warns of each call that must fail. `program` must not have been optimized.
pub fn certain_failures(program: &Program, sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
    if *spec == Spec::None {
        return Vec::new();
    }
    let facts = schemec_flow::analyze(program, spec);
    let search = Search { program, facts: &facts };
    let mut failures = Vec::new();
    for function in program.reachable().functions {
        failures.extend(
            search
                .reached(function)
                .filter_map(|(label, block)| search.failure(function, label, block)),
        );
    }
    if failures.is_empty() {
        return Vec::new();
    }

    let mut warnings: Vec<_> = schemec_flow::with_tracer(program, spec, |tracer| {
        let values = Values::new(sources, program, &facts, tracer);
        let guards = Guards::new(&values);
        failures.retain(|it| {
            it.operands.iter().all(|&atom| guards.let_through(it.function, it.label, atom))
        });
        failures.iter().map(|failure| failure.warning(&values)).collect()
    });
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup_by_key(|warning| warning.span);
    warnings
}

struct Search<'a> {
    program: &'a Program,
    facts: &'a Facts,
}

impl<'a> Search<'a> {
    fn reached(&self, function: FunctionId) -> impl Iterator<Item = (Label, &'a Block)> {
        let blocks = self.program.functions[function].live_blocks();
        blocks.filter(move |&(label, _)| self.facts.is_reached(function, label))
    }

    fn failure(&self, function: FunctionId, label: Label, block: &'a Block) -> Option<Failure<'a>> {
        let (site, operands, fault) = match (self.failing_check(function, block), &block.exit) {
            (Some(check), _) => (
                check.site,
                &check.test.args[..1],
                Fault::Value(function, check.test.args[0], check.phrase),
            ),
            (_, Exit::Call(call)) if self.program.sites.origin(call.site).built_in => return None,
            (_, Exit::Call(call)) if self.has_wrong_count(function, label, call) => {
                (call.site, &call.args[..1], Fault::Count(call))
            }
            (_, Exit::Call(call)) => (
                call.site,
                &call.args[1..],
                self.library_fault(function, label, call, LIBRARY_DEPTH)?,
            ),
            _ => return None,
        };
        let is_users = !self.program.sites.origin(site).built_in;
        is_users.then_some(Failure { function, label, site, operands, fault })
    }

    fn failing_check(&self, function: FunctionId, block: &'a Block) -> Option<&'a Check> {
        block.body.iter().find_map(|instr| {
            let Instr::Check(check) = instr else { return None };
            let types = match *check.test.args.first()? {
                Atom::Var(var) => self.facts.var(function, var).types,
                Atom::Const(constant) => Types::of(constant, &self.program.data),
            };
            let tests_type = matches!(check.test.op, Primitive::Is(_) | Primitive::IsInteger)
                || check.test.op.tests_record();
            let cannot_pass = || check.test.op.narrow([types, Types::ANY], true).is_none();
            (tests_type && !types.is_empty() && cannot_pass()).then_some(check)
        })
    }

    fn has_wrong_count(&self, function: FunctionId, label: Label, call: &Call) -> bool {
        let callees = self.facts.callees((function, label));
        let refuses = |&id| self.program.procedures[id].clause_for(call.args.len() - 1).is_none();
        matches!(call.callee, Callee::Indirect { .. })
            && !callees.unknown
            && !callees.is_empty()
            && callees.procedures.iter().all(refuses)
    }

    /// A fault in the built-in procedure that `call` enters, if every path through it has one.
    fn library_fault(
        &self,
        caller: FunctionId,
        label: Label,
        call: &Call,
        depth: usize,
    ) -> Option<Fault<'a>> {
        let procedure = &self.program.procedures[self.facts.callees((caller, label)).only()?];
        let is_plain = matches!(call.callee, Callee::Indirect { .. });
        if depth == 0 || !is_plain || !self.program.sites.origins[procedure.origin].built_in {
            return None;
        }
        let function = procedure.clause_for(call.args.len() - 1)?.function;
        let mut first = None;
        for (label, block) in self.reached(function) {
            let goes_on =
                block.exit.successors().iter().any(|&next| self.facts.is_reached(function, next));
            let fault = match (self.failing_check(function, block), &block.exit) {
                (Some(check), _) => Fault::Value(function, check.test.args[0], check.phrase),
                _ if goes_on => continue,
                (_, Exit::Fail { phrase, args, .. }) => {
                    Fault::Refused(function, *args.first()?, *phrase)
                }
                (_, Exit::Call(call)) => self.library_fault(function, label, call, depth - 1)?,
                _ => return None,
            };
            first.get_or_insert(fault);
        }
        first
    }
}

impl Failure<'_> {
    fn warning(&self, values: &Values) -> Diagnostic {
        let program = values.program;
        let origin = program.sites.origin(self.site);
        let (problem, steps) = match self.fault {
            Fault::Value(function, atom, phrase) | Fault::Refused(function, atom, phrase) => {
                let subject = match function == self.function {
                    true => values.subject(function, atom, "the value"),
                    false => "the value".into(),
                };
                let types = values.types(function, atom);
                let expects =
                    origin.operator.map_or("it needs".into(), |name| format!("`{name}` expects"));
                let phrase = phrase.as_str().replace("~a", "its limit");
                let constant = atom.var().and_then(|var| values.facts.var(function, var).constant);
                let found = match (self.fault, constant) {
                    (Fault::Refused(..), Some(Const::Fixnum(n))) => n.to_string(),
                    _ => in_words(types),
                };
                let problem = format!("{expects} {phrase}, but {subject} is {found}");
                (problem, values.chain(function, atom, Cause::Types(types)))
            }
            Fault::Count(call) => {
                let callees = &values.facts.callees((self.function, self.label)).procedures;
                let takes = callees.iter().map(|&id| {
                    let procedure = &program.procedures[id];
                    let name = values.name_of(procedure.name, program.procedure_origin(id).span);
                    format!("{name} takes {}", counts_of(&procedure.clauses))
                });
                let given = counted(call.args.len() as u64 - 1, "argument");
                let problem = format!("it passes {given}, but {}", listed(takes.collect(), "and"));
                (problem, values.chain(self.function, call.args[0], Cause::Types(Types::PROCEDURE)))
            }
        };
        let mut warning =
            Diagnostic::warning(origin.span, format!("this call must fail: {problem}"));
        let shown =
            |step: &CauseStep| step.span != origin.span && !values.sources.is_built_in(step.span);
        for step in steps.into_iter().filter(shown).take(MARKED_STEPS) {
            let position = values.sources.position(step.span);
            warning = warning.with_label(step.span, format!("{} at {position}", step.text));
        }
        warning
    }
}

/// The numbers of arguments that `clauses` accept, as in "1 or at least 3".
fn counts_of(clauses: &[Clause]) -> String {
    let accepts = |count: &usize| clauses.iter().any(|clause| clause.accepts(*count));
    let most = clauses.iter().map(|clause| clause.required).max().unwrap_or(0);
    let unbroken = (0..=most + 1).rev().take_while(accepts).last();
    let fixed = (0..unbroken.unwrap_or(most + 1)).filter(accepts).map(|count| count.to_string());
    listed(fixed.chain(unbroken.map(|least| format!("at least {least}"))).collect(), "or")
}
