//! What one analysis finds in a program as it was written, for `schemec analyze`.

mod formats;
mod json;

use std::collections::BTreeMap;
use std::time::Duration;

use schemec_flow::{Callees, Facts, Spec, VarFacts};
use schemec_ir::{Const, Exit, FunctionId, Instr, ProcedureId, Program, Var};
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;

use crate::wording::counted;

pub struct Analysis<'a> {
    program: &'a Program,
    sources: &'a Sources,
    facts: &'a Facts,
    time: Duration,
    /// A form that makes several calls, as a macro's use may, has the callees of all.
    calls: BTreeMap<Span, CallSite>,
    /// The variables that are ever bound, in the order of the source.
    variables: Vec<Variable>,
}

#[derive(Default)]
struct CallSite {
    /// The procedures that make the call, where `None` is the top level.
    callers: Vec<Option<ProcedureId>>,
    callees: Callees,
}

struct Variable {
    name: Option<Symbol>,
    span: Span,
    facts: VarFacts,
    /// Whether the variable is a procedure's copy of one that it captured.
    is_copy: bool,
}

impl<'a> Analysis<'a> {
    /// Gathers the calls and variables of the user's files, and with `all` the built-in ones too.
    pub fn new(
        program: &'a Program,
        sources: &'a Sources,
        facts: &'a Facts,
        time: Duration,
        all: bool,
    ) -> Self {
        let mut analysis =
            Self { program, sources, facts, time, calls: BTreeMap::new(), variables: Vec::new() };
        program.functions.keys().for_each(|function| analysis.add_function(function));
        analysis.calls.retain(|&span, _| all || !sources.is_built_in(span));
        analysis.variables.retain(|variable| all || !sources.is_built_in(variable.span));
        analysis.variables.sort_by_key(|variable| variable.span);
        for site in analysis.calls.values_mut() {
            site.callees.procedures.sort_by_key(|&id| program.procedure_origin(id).span);
            site.callees.procedures.dedup();
        }
        analysis
    }

    fn add_function(&mut self, id: FunctionId) {
        let (program, function) = (self.program, &self.program.functions[id]);
        // A temporary is placed at the form that computes it, or else at the last one seen.
        let mut near = self.procedure_span(function.procedure.unwrap_or(program.check_failed));
        for (label, block) in function.live_blocks() {
            block.params.iter().for_each(|&param| self.add_variable(id, param, near, false));
            for instr in &block.body {
                let mut is_copy = false;
                if let Instr::Let { op, site, .. } = instr {
                    near = program.sites.origin(*site).span;
                    is_copy = matches!(op, schemec_ir::Primitive::Captured(..));
                }
                instr
                    .results()
                    .into_iter()
                    .for_each(|var| self.add_variable(id, var, near, is_copy));
            }
            if let Exit::Call(call) = &block.exit {
                near = program.sites.origin(call.site).span;
                let (site, callees) =
                    (self.calls.entry(near).or_default(), self.facts.callees((id, label)));
                site.callers.push(function.procedure);
                site.callees.procedures.extend_from_slice(&callees.procedures);
                site.callees.unknown |= callees.unknown;
            }
        }
    }

    fn add_variable(&mut self, function: FunctionId, var: Var, near: Span, is_copy: bool) {
        let facts = *self.facts.var(function, var);
        if !facts.types.is_empty() {
            let source = self.program.functions[function].vars[var].source;
            let source = source.map(|id| &self.program.source_variables[id]);
            let (name, span) = (source.map(|it| it.name), source.map_or(near, |it| it.span));
            self.variables.push(Variable { name, span, facts, is_copy });
        }
    }

    /// Whether the analysis tells which variables have a single binding at a time.
    fn counts_bindings(&self) -> bool {
        matches!(self.facts.summary.spec, Spec::Gamma { .. })
    }

    fn procedure_span(&self, procedure: ProcedureId) -> Span {
        self.program.procedure_origin(procedure).span
    }

    /// The name of `procedure`, or else the position of its `lambda`.
    fn procedure_label(&self, procedure: ProcedureId) -> String {
        let at = self.sources.position(self.procedure_span(procedure));
        let name = self.program.procedures[procedure].name;
        name.map_or_else(|| format!("lambda at {}:{}", at.line, at.column), |name| name.to_string())
    }

    /// Describes a variable by its types, followed by whatever else is known of it.
    fn describe(&self, facts: &VarFacts) -> String {
        let constant = facts.constant.and_then(|constant| match constant {
            Const::Fixnum(n) => Some(n.to_string()),
            Const::Flonum(bits) => Some(format!("{:?}", f64::from_bits(bits))),
            Const::Char(c) => Some(format!("{c:?}")),
            Const::Symbol(name) => Some(name.to_string()),
            _ => None,
        });
        let details: Vec<_> = [
            constant,
            facts.procedure.map(|procedure| self.procedure_label(procedure)),
            facts.record_type.map(|id| self.program.record_types[id].name.to_string()),
            facts.value_count.map(|count| counted(count as u64, "value")),
        ]
        .into_iter()
        .flatten()
        .collect();
        match details.is_empty() {
            true => facts.types.to_string(),
            false => format!("{} ({})", facts.types, details.join(", ")),
        }
    }
}
