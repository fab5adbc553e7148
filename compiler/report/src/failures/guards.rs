//! Tells a fault from code that only the analysis thinks is reached.
//!
//! In `(if (= (length items) 0) 0 (car items))`, where `items` is always empty, `car` must fail if
//! it is called, and the analysis cannot tell that it never is. So a failure is let through only if
//! the conditions on the way to it, here and in some chain of callers that supplies the value, are
//! type tests, which the analysis follows exactly, or have nothing to do with the value and can go
//! either way: they depend on the program's input, or on the counter of a loop.

use rustc_hash::{FxHashMap, FxHashSet};
use schemec_flow::CallId;
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::Effects;
use schemec_ir::{Atom, Exit, FunctionId, GlobalId, Label, Primitive, ProcedureId, Types, Var};

use crate::definitions::Definition;
use crate::values::{Values, is_unbounded};

/// The values that programs keep in a place until its real contents come. Any condition at all may
/// be a flag that says whether they have come.
const PLACEHOLDERS: Types = Types::FALSE.union(Types::NULL).union(Types::UNSPECIFIED);

pub struct Guards<'a> {
    values: &'a Values<'a>,
    callers: FxHashMap<ProcedureId, Vec<CallId>>,
}

/// What a value is computed from, within its function.
#[derive(Default)]
struct Slice {
    vars: FxHashSet<Var>,
    globals: FxHashSet<GlobalId>,
    parameters: Vec<usize>,
    /// Whether any part of the value is read from something that can change.
    reads_state: bool,
}

impl<'a> Guards<'a> {
    pub fn new(values: &'a Values<'a>) -> Self {
        let mut callers = FxHashMap::<_, Vec<_>>::default();
        for function in values.program.reachable().functions {
            for (label, _) in values.program.functions[function].calls() {
                for &callee in &values.facts.callees((function, label)).procedures {
                    callers.entry(callee).or_default().push((function, label));
                }
            }
        }
        Self { values, callers }
    }

    /// Whether `atom` can reach the block `label` from the top level with no guard on the way.
    pub fn let_through(&self, function: FunctionId, label: Label, atom: Atom) -> bool {
        let is_placeholder =
            atom.var().is_some() && PLACEHOLDERS.intersects(self.values.types(function, atom));
        let mut pending = vec![(function, label, atom)];
        let mut seen = FxHashSet::default();
        while let Some(place @ (function, label, atom)) = pending.pop() {
            if !seen.insert(place) {
                continue;
            }
            let slice = self.slice(function, &[atom]);
            if self.is_guarded(function, label, atom, &slice, is_placeholder) {
                continue;
            }
            let code = &self.values.program.functions[function];
            let Some(procedure) = code.procedure else { return true };
            for &(caller, label) in self.callers.get(&procedure).into_iter().flatten() {
                let call = self.values.program.functions[caller].blocks[label].exit.call();
                let args = call.map_or(&[][..], |call| &call.args);
                let passed = slice.parameters.iter().filter_map(|&index| args.get(index));
                // The operator stands in for state, which any condition in the caller may be about.
                let stand_in = if slice.reads_state { args[0] } else { Atom::UNSPECIFIED };
                let passed = passed.copied().chain(slice.parameters.is_empty().then_some(stand_in));
                pending.extend(passed.map(|arg| (caller, label, arg)));
            }
        }
        false
    }

    fn is_guarded(
        &self,
        function: FunctionId,
        label: Label,
        atom: Atom,
        slice: &Slice,
        is_placeholder: bool,
    ) -> bool {
        self.conditions(function, label).into_iter().any(|exit| {
            let (is_type_test, operands) = match exit {
                Exit::Branch { test, .. } => (
                    matches!(test.op, Primitive::Is(types) if types != Types::FALSE),
                    &test.args[..],
                ),
                Exit::Switch { value, .. } => (false, std::slice::from_ref(value)),
                _ => return false,
            };
            if is_type_test {
                return is_placeholder && operands != [atom];
            }
            let tested = self.slice(function, operands);
            is_placeholder
                || slice.reads_state
                || !tested.vars.is_disjoint(&slice.vars)
                || !tested.globals.is_disjoint(&slice.globals)
                || !self.can_go_either_way(function, &tested)
        })
    }

    fn can_go_either_way(&self, function: FunctionId, tested: &Slice) -> bool {
        let code = &self.values.program.functions[function];
        let types = |var: Var| self.values.types(function, var.into());
        let mut callers = code.procedure.and_then(|it| self.callers.get(&it)).into_iter().flatten();
        let is_counter = |&index: &usize| {
            let param = self.values.facts.var(function, code.params()[index]);
            param.constant.is_none() && Types::NUMBER.contains(param.types)
        };
        tested.vars.iter().any(|&var| is_unbounded(types(var)))
            || (callers.any(|&(caller, _)| caller == function)
                && tested.parameters.iter().any(is_counter))
    }

    /// The exits before `label` at which control may turn away from it.
    fn conditions(&self, function: FunctionId, label: Label) -> Vec<&'a Exit> {
        let code = &self.values.program.functions[function];
        let cfg = Cfg::new(code);
        let is_reached = |label| self.values.facts.is_reached(function, label);
        let mut leading: FxHashSet<_> = [label].into_iter().collect();
        let mut conditions = Vec::new();
        for &earlier in cfg.order[..cfg.rank(label)].iter().rev().filter(|&&it| is_reached(it)) {
            let exit = &code.blocks[earlier].exit;
            let successors = exit.successors();
            if successors.iter().any(|next| leading.contains(next)) {
                if successors.iter().any(|&next| is_reached(next) && !leading.contains(&next)) {
                    conditions.push(exit);
                }
                leading.insert(earlier);
            }
        }
        conditions
    }

    fn slice(&self, function: FunctionId, atoms: &[Atom]) -> Slice {
        let program = self.values.program;
        let mut slice = Slice::default();
        let mut pending = atoms.to_vec();
        while let Some(atom) = pending.pop() {
            let Some(var) = atom.var().filter(|&var| slice.vars.insert(var)) else { continue };
            match self.values.definitions.of(function, var) {
                Definition::Parameter(index) => slice.parameters.push(*index),
                Definition::Join(passed) => pending.extend(passed),
                Definition::Result(call) => pending.extend(&call.args[1..]),
                Definition::Let(Primitive::GlobalRef(global), ..) => {
                    slice.globals.insert(*global);
                    slice.reads_state |=
                        program.source_variables[program.globals[*global].source].assigned;
                }
                Definition::Let(op, args, _) => {
                    slice.reads_state |= op.effects().contains(Effects::READS);
                    pending.extend(*args);
                }
                Definition::Closure => {}
            }
        }
        slice
    }
}
