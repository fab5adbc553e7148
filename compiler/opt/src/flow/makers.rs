//! Finds the captured variables that have only one binding at a time, for `super-beta` and `globalize`.
//! Every closure that can still be called then holds the variable's latest value, so that value may be
//! fetched from anywhere else.
//!
//! ΓCFA finds such variables by counting. Under any analysis, a variable that the top level binds only
//! once is such a variable too. Might and Shivers, *Exploiting Reachability and Cardinality in
//! Higher-Order Flow Analysis*.

use rustc_hash::FxHashMap;
use schemec_ir::*;

use crate::driver::Facts;
use crate::support::census::Census;

/// Whether keeping a value of these types for longer than its closure keeps nothing large alive.
pub fn is_light(types: Types) -> bool {
    (Types::IMMEDIATE | Types::FLONUM).contains(types)
}

/// The one place that makes the closures of a procedure.
pub struct Maker {
    pub function: FunctionId,
    pub label: Label,
    /// Whether the place runs at most once.
    pub is_once: bool,
    /// For each capture, its variable, if that has one binding at a time.
    pub singles: Vec<Option<Var>>,
}

/// The maker of each procedure that has only one.
pub fn makers(program: &Program, facts: &Facts) -> FxHashMap<ProcedureId, Maker> {
    let census = Census::new(program);
    let once = census.reentry().once(&program.functions[program.main]);
    let (mut makers, mut shared) = (FxHashMap::default(), Vec::new());
    for &function in &census.functions {
        for (label, block) in program.functions[function].live_blocks() {
            let is_once = function == program.main && once.contains(label);
            let single =
                |atom: &Atom| atom.var().filter(|&var| is_once || facts.var(function, var).single);
            for instr in &block.body {
                let Instr::Closures(group) = instr else { continue };
                for Closure { procedure, captures, .. } in group {
                    let maker = Maker {
                        function,
                        label,
                        is_once,
                        singles: captures.iter().map(single).collect(),
                    };
                    shared.extend(makers.insert(*procedure, maker).map(|_| *procedure));
                }
            }
        }
    }
    shared.iter().for_each(|procedure| _ = makers.remove(procedure));
    makers
}
