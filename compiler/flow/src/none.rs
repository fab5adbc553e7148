//! The facts that hold with the analysis off.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::Program;

use crate::facts::{Callees, Facts, FunctionFacts, ProcedureFacts, Summary, VarFacts};
use crate::spec::Spec;

pub fn facts(program: &Program) -> Facts {
    let mut functions = SecondaryMap::<_, FunctionFacts>::new();
    for id in program.reachable().functions {
        let (function, facts) = (&program.functions[id], &mut functions[id]);
        for (var, info) in &function.vars {
            facts.vars[var] =
                VarFacts { types: info.types, hint: info.hint, ..VarFacts::default() };
        }
        for (label, block) in function.live_blocks() {
            facts.reached.insert(label);
            if let Some(call) = block.exit.call() {
                let callee = call.direct().and_then(|callee| program.functions[callee].procedure);
                let procedures = callee.into_iter().collect();
                facts.calls[label] = Callees { procedures, unknown: call.direct().is_none() };
            }
        }
    }
    let mut read_globals = EntitySet::new();
    read_globals.extend(program.globals.keys());
    let anything = ProcedureFacts { escapes: true, identity_observed: true };
    Facts {
        summary: Summary { spec: Spec::None, steps: 0, over_budget: false },
        functions,
        procedures: SecondaryMap::with_default(anything),
        read_globals,
        splits: Vec::new(),
    }
}
