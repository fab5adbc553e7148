//! Copies of functions, with their own copies of the procedures nested in them, so that the flow
//! analysis keeps the values of each copy apart.
//!
//! This is only for [`Phase::Lexical`]. In a later phase, code outside a nest may open the closures that
//! are made in it, and would take those of a copy for the original's.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_ir::*;

use crate::support::size::size;

/// Some functions, and all that is nested in them.
pub struct Nest {
    functions: IndexSet<FunctionId, FxBuildHasher>,
    procedures: IndexSet<ProcedureId, FxBuildHasher>,
    pub size: usize,
}

impl Nest {
    /// The nest of `roots`, or `None` if that is larger than `limit`.
    pub fn new(program: &Program, roots: &[FunctionId], limit: usize) -> Option<Self> {
        let mut nest = Self {
            functions: roots.iter().copied().collect(),
            procedures: IndexSet::default(),
            size: 0,
        };
        let mut callees = Vec::new();
        let mut next = 0;
        while let Some(function) = nest.functions.get_index(next).map(|&id| &program.functions[id])
        {
            next += 1;
            nest.size += size(function);
            if nest.size > limit {
                return None;
            }
            for procedure in made_procedures(function) {
                nest.procedures.insert(procedure);
                nest.functions
                    .extend(program.procedures[procedure].clauses.iter().map(|it| it.function));
            }
            callees.extend(function.calls().filter_map(|(_, call)| call.direct()));
            let is_nested = |id: &mut FunctionId| {
                program.functions[*id].procedure.is_some_and(|it| nest.procedures.contains(&it))
            };
            nest.functions.extend(callees.extract_if(.., is_nested));
        }
        Some(nest)
    }

    /// Whether any function of the nest calls its first root.
    pub fn is_recursive(&self, program: &Program) -> bool {
        let mut calls = self.functions.iter().flat_map(|&id| program.functions[id].calls());
        calls.any(|(_, call)| call.direct() == self.functions.first().copied())
    }

    /// Adds the copies, which call each other, and gives them in the order of the roots.
    pub fn copy(&self, program: &mut Program) -> Vec<FunctionId> {
        let copy_procedure =
            |&id: &ProcedureId| (id, program.procedures.push(program.procedures[id].clone()));
        let procedures: FxHashMap<_, _> = self.procedures.iter().map(copy_procedure).collect();
        let copies: Vec<_> = self
            .functions
            .iter()
            .map(|&id| program.functions.push(program.functions[id].clone()))
            .collect();

        let procedure = |id: &mut ProcedureId| *id = procedures.get(id).copied().unwrap_or(*id);
        let function = |id: &mut FunctionId| {
            if let Some(index) = self.functions.get_index_of(id) {
                *id = copies[index];
            }
        };
        for &id in procedures.values() {
            program.procedures[id]
                .clauses
                .iter_mut()
                .for_each(|clause| function(&mut clause.function));
        }
        for &id in &copies {
            redirect(&mut program.functions[id], procedure, function);
        }
        copies
    }
}

pub fn made_procedures(function: &Function) -> impl Iterator<Item = ProcedureId> {
    function.closures().map(|closure| closure.procedure)
}

/// Applies `procedure` and `callee` to each procedure and function that `function` names. Static closures
/// are left alone, since copies share them.
fn redirect(
    function: &mut Function,
    procedure: impl Fn(&mut ProcedureId),
    callee: impl Fn(&mut FunctionId),
) {
    let primitive = |op: &mut Primitive| {
        if let Primitive::Captured(id, _) | Primitive::IsClosureOf(id) = op {
            procedure(id);
        }
    };
    function.procedure.iter_mut().for_each(&procedure);
    for block in function.blocks.values_mut() {
        for instr in &mut block.body {
            match instr {
                Instr::Let { op, .. } | Instr::Check(Check { test: Test { op, .. }, .. }) => {
                    primitive(op)
                }
                Instr::Closures(group) => {
                    group.iter_mut().for_each(|it| procedure(&mut it.procedure))
                }
                Instr::Tally { .. } => {}
            }
        }
        match &mut block.exit {
            Exit::Branch { test, .. } => primitive(&mut test.op),
            Exit::Call(Call { callee: Callee::Direct(id), .. }) => callee(id),
            _ => {}
        }
    }
}
