//! Which functions are worth copying, to keep in the code what contexts kept apart.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use schemec_ir::{Callee, FunctionId, Types};

use super::{InstanceId, Point, RATES, Solver};
use crate::budget::Meter;
use crate::contexts::Context;
use crate::facts::{CallId, Split};
use crate::semantics::{Action, Flat};

/// The search may take as many steps as the solving did, or this many if that is more. Splits are
/// only advice, so those that it has not found by then are left out.
const LEAST_BUDGET: u64 = 100_000;

type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

/// A step of a function, and which cheap form it can take.
type Saving = ((FunctionId, u32), Flat<u32>);

struct Splitter<'s, 'a> {
    solver: &'s Solver<'a>,
    /// The steps that have no one cheap form for all contexts together.
    costly: FxHashSet<(FunctionId, u32)>,
    /// For each function, the instances that each call from elsewhere enters.
    callers: Map<FunctionId, Map<CallId, Vec<InstanceId>>>,
    callees: FxHashMap<InstanceId, Vec<InstanceId>>,
    savings: FxHashMap<InstanceId, Vec<Saving>>,
    /// Each instance searches those that it calls, which can be quadratic, so the search has a budget.
    meter: Meter,
}

impl Solver<'_> {
    pub fn splits(&self) -> Vec<Split> {
        if self.instances.values().all(|instance| instance.context == Context::ROOT) {
            return Vec::new();
        }
        let mut splitter = Splitter::new(self);
        let callers = splitter.callers.clone().into_iter();
        callers.filter_map(|(function, calls)| splitter.split(function, &calls)).collect()
    }

    /// The cheap form of a step, or `Many` if it has none in this context.
    fn form(&self, point: Point) -> Flat<u32> {
        let (step, operands) = self.step(point);
        let operand = |index: usize| self.outline(self.source(point.instance, operands[index]));
        match step.action {
            Action::Check(_) if self.marks(point).fails => Flat::Many,
            Action::Check(_) => Flat::One(0),
            Action::Call { callee: Callee::Direct(_), .. } => Flat::Nothing,
            Action::Call { .. } => match operand(0).procedure {
                Flat::Nothing => Flat::Nothing,
                Flat::One(procedure) => Flat::One(procedure.as_u32()),
                Flat::Many => Flat::Many,
            },
            Action::Compute(_, primitive) if primitive.is_generic_arithmetic() => {
                let types = operand(0).types | operand(1).types;
                let kinds = [Types::FLONUM, Types::EXACT_INTEGER].into_iter();
                let kind = (0..).zip(kinds).find(|(_, kind)| kind.contains(types));
                kind.map_or(Flat::Many, |(index, _)| Flat::One(index))
            }
            _ => Flat::Nothing,
        }
    }
}

impl<'s, 'a> Splitter<'s, 'a> {
    fn new(solver: &'s Solver<'a>) -> Self {
        let mut callers = Map::<_, Map<_, Vec<_>>>::default();
        let mut callees = FxHashMap::<_, Vec<_>>::default();
        for &(point, callee) in &solver.entries {
            let (call, function) = (solver.call_id(point), solver.instances[callee].function);
            if call.0 != function {
                callers.entry(function).or_default().entry(call).or_default().push(callee);
            }
            callees.entry(point.instance).or_default().push(callee);
        }
        Self {
            solver,
            costly: FxHashSet::default(),
            callers,
            callees,
            savings: FxHashMap::default(),
            meter: Meter::new(solver.steps().max(LEAST_BUDGET), RATES),
        }
        .with_costly_steps()
    }

    fn with_costly_steps(mut self) -> Self {
        let solver = self.solver;
        let mut instances = Map::<_, Vec<_>>::default();
        solver
            .instances
            .iter()
            .for_each(|(id, it)| instances.entry(it.function).or_default().push(id));
        for (function, instances) in instances.into_iter().filter(|(_, all)| all.len() > 1) {
            // Whether some context has a cheap form, and the form for all of them.
            let mut forms = vec![(false, Flat::Nothing); solver.code.bodies[function].steps.len()];
            for point in instances.into_iter().flat_map(|id| solver.reached_points(id)) {
                let (form, (is_ever_cheap, all)) =
                    (solver.form(point), &mut forms[point.step as usize]);
                *is_ever_cheap |= form.one().is_some();
                *all = all.join(form);
            }
            let costly = (0..).zip(forms).filter(|&(_, form)| form == (true, Flat::Many));
            self.costly.extend(costly.map(|(step, _)| (function, step)));
        }
        self
    }

    /// Groups the calls by what a copy for each would save.
    fn split(
        &mut self,
        function: FunctionId,
        calls: &Map<CallId, Vec<InstanceId>>,
    ) -> Option<Split> {
        if calls.len() < 2 || self.costly.is_empty() || self.meter.is_spent() {
            return None;
        }
        let mut groups = Map::<Vec<Saving>, Vec<CallId>>::default();
        for (&call, instances) in calls {
            let mut savings = Vec::new();
            for &instance in instances {
                if !self.savings.contains_key(&instance) {
                    self.savings.insert(instance, self.forms_within(instance));
                }
                self.meter.keep::<Saving>(self.savings[&instance].len());
                self.meter.check().ok()?;
                savings.extend(&self.savings[&instance]);
            }
            merge(&mut savings);
            savings.retain(|&(_, form)| form != Flat::Many);
            groups.entry(savings).or_default().push(call);
        }
        (groups.len() > 1).then(|| Split { function, groups: groups.into_values().collect() })
    }

    /// The forms of the costly steps in `entry`, its calls of itself, and the functions that only
    /// it calls, such as its loops.
    fn forms_within(&self, entry: InstanceId) -> Vec<Saving> {
        let solver = self.solver;
        let function_of = |instance: InstanceId| solver.instances[instance].function;
        let (mut forms, mut pending, mut seen) = (Vec::new(), vec![entry], FxHashSet::default());
        while let Some(instance) = pending.pop() {
            if !seen.insert(instance) {
                continue;
            }
            let function = function_of(instance);
            let points = solver.reached_points(instance);
            let costly = points.filter(|point| self.costly.contains(&(function, point.step)));
            forms.extend(costly.map(|point| ((function, point.step), solver.form(point))));
            let is_own =
                |callee: FunctionId| callee == function || self.callers[&callee].len() == 1;
            let callees = self.callees.get(&instance).into_iter().flatten();
            let size = solver.code.bodies[function].steps.len();
            self.meter.handle(Meter::LOOKUP * (size + callees.clone().count()));
            pending.extend(callees.filter(|&&callee| is_own(function_of(callee))));
        }
        merge(&mut forms);
        forms
    }
}

fn merge(forms: &mut Vec<Saving>) {
    forms.retain(|&(_, form)| form != Flat::Nothing);
    forms.sort_by_key(|&(step, _)| step);
    forms.dedup_by(|next, kept| {
        let is_same_step = next.0 == kept.0;
        if is_same_step {
            kept.1 = kept.1.join(next.1);
        }
        is_same_step
    });
}
