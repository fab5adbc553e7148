//! The facts that hold with the analysis off.

use cranelift_entity::SecondaryMap;
use schemec_ir::{Instr, Program};

use crate::facts::{Callees, Facts, FunctionFacts, Precision, ProcedureFacts, Summary, VarFacts};
use crate::spec::Spec;

pub fn facts(program: &Program) -> Facts {
    let mut functions = SecondaryMap::<_, FunctionFacts>::new();
    let mut precision = Precision::default();
    for id in program.reachable().functions {
        let (function, facts) = (&program.functions[id], &mut functions[id]);
        for (var, info) in &function.vars {
            facts.vars[var] =
                VarFacts { types: info.types, hint: info.hint, ..VarFacts::default() };
        }
        for (label, block) in function.live_blocks() {
            facts.reached.insert(label);
            let checks = block.body.iter().filter(|instr| matches!(instr, Instr::Check(_)));
            precision.checks += checks.count();
            if let Some(call) = block.exit.call() {
                let callee = call.direct().and_then(|callee| program.functions[callee].procedure);
                precision.unknown_calls += usize::from(call.direct().is_none());
                precision.call_edges += usize::from(callee.is_some());
                let procedures = callee.into_iter().collect();
                facts.calls[label] = Callees { procedures, unknown: call.direct().is_none() };
            }
        }
    }
    let anything = ProcedureFacts { escapes: true, identity_observed: true };
    Facts {
        summary: Summary { spec: Spec::None, steps: 0, over_budget: false },
        precision,
        functions,
        procedures: SecondaryMap::with_default(anything),
        splits: Vec::new(),
    }
}
