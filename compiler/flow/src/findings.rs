//! What the solver or the explorer has seen over all its contexts, and how that becomes [`Facts`].

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::{Const, FunctionId, Label, Primitive, ProcedureId, Var};

use crate::facts::{
    Callees, CheckId, Facts, FunctionFacts, Precision, ProcedureFacts, Summary, VarFacts,
};
use crate::semantics::{AbstractCode, Action, Body, Outline};

/// What has happened at one step.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub reached: bool,
    /// Whether the step is a check that may fail.
    pub fails: bool,
}

#[derive(Clone, Default)]
pub struct FunctionFindings {
    /// Each step has its marks here, unless the function is never entered.
    pub marks: Vec<Marks>,
    pub vars: SecondaryMap<Var, Outline>,
    pub singles: EntitySet<Var>,
    /// A call may list a procedure twice here, and a direct call may be absent.
    pub calls: SecondaryMap<Label, Callees>,
}

#[derive(Default)]
pub struct Findings {
    pub functions: SecondaryMap<FunctionId, FunctionFindings>,
    pub procedures: SecondaryMap<ProcedureId, ProcedureFacts>,
}

impl Findings {
    pub fn entered(&mut self, function: FunctionId, code: &AbstractCode) -> &mut FunctionFindings {
        let findings = &mut self.functions[function];
        if findings.marks.is_empty() {
            findings.marks.resize(code.bodies[function].steps.len(), Marks::default());
            findings.vars.resize(code.program.functions[function].vars.len());
        }
        findings
    }

    pub fn into_facts(mut self, code: &AbstractCode, summary: Summary) -> Facts {
        self.procedures[code.program.check_failed].escapes = true;
        self.procedures.values_mut().for_each(|facts| facts.identity_observed |= facts.escapes);
        let mut facts = Facts {
            summary,
            precision: Precision::default(),
            functions: SecondaryMap::with_capacity(code.program.functions.count()),
            procedures: self.procedures,
            splits: Vec::new(),
        };
        for &function in &code.functions {
            let findings = std::mem::take(&mut self.functions[function]);
            if !findings.marks.is_empty() {
                findings.record(function, code, &mut facts);
            }
        }
        facts
    }
}

impl FunctionFindings {
    fn proved_shapes(&self, body: &Body) -> Vec<CheckId> {
        let mut proved = Vec::new();
        for &label in &body.labels {
            let steps = body.steps.iter().zip(&self.marks).skip(body.starts[label] as usize);
            let steps = steps.take_while(|(step, marks)| marks.reached && !step.action.is_exit());
            let checks = steps.filter(|(step, _)| matches!(step.action, Action::Check(_)));
            for (index, (step, marks)) in checks.enumerate() {
                if let Action::Check(
                    Primitive::IsRecord | Primitive::IsRecordAmong(_) | Primitive::HasValues(_),
                ) = step.action
                    && !marks.fails
                {
                    proved.push((label, index));
                }
            }
        }
        proved.sort_unstable();
        proved
    }

    fn record(self, id: FunctionId, code: &AbstractCode, facts: &mut Facts) {
        let (function, body) = (&code.program.functions[id], &code.bodies[id]);
        let proved_shapes = self.proved_shapes(body);
        let mut found =
            FunctionFacts { calls: self.calls, proved_shapes, ..FunctionFacts::default() };
        let is_reached = |label: &&Label| self.marks[body.starts[**label] as usize].reached;
        found.reached.extend(body.labels.iter().filter(is_reached).copied());
        found.vars.resize(function.vars.len());
        for (var, outline) in self.vars.iter().filter(|(_, outline)| !outline.is_empty()) {
            let outline = outline.within(function.vars[var].types);
            found.vars[var] = VarFacts {
                types: outline.types,
                hint: outline.hint,
                constant: outline.constant().filter(|value| !matches!(value, Const::Closure(_))),
                procedure: outline.procedure.one(),
                record_type: outline.record_types.one(),
                value_count: outline.value_count.one().map(usize::from),
                single: self.singles.contains(var),
            };
        }
        for (step, marks) in body.steps.iter().zip(&self.marks).filter(|(_, marks)| marks.reached) {
            match step.action {
                Action::Check(_) => facts.precision.checks += usize::from(marks.fails),
                Action::Call { block, callee, .. } => {
                    let callees = &mut found.calls[block];
                    if let schemec_ir::Callee::Direct(direct) = callee {
                        callees.procedures.extend(code.program.functions[direct].procedure);
                    }
                    callees.procedures.sort_unstable();
                    callees.procedures.dedup();
                    let unresolved = callees.unknown || callees.procedures.len() > 1;
                    facts.precision.unknown_calls += usize::from(unresolved);
                    facts.precision.call_edges += callees.procedures.len();
                }
                _ => {}
            }
        }
        facts.functions[id] = found;
    }
}
