//! Runs the code between two states.

use schemec_ir::primitives::References;
use schemec_ir::{Label, Primitive, Types, Var};
use smallvec::SmallVec;

use super::heap::{Heap, Origin};
use super::store::{Cell, Store};
use super::values::ValueId;
use super::{Explorer, InstanceId, Path, Point};
use crate::budget::Meter;
use crate::semantics::rules::{self, Comparison};
use crate::semantics::{AbstractStep, Action, Filter, ObjectShape, Operand, Outline, Place};
use crate::spec::Widening;

pub type Operands = SmallVec<[ValueId; 4]>;

impl<'a> Explorer<'a> {
    pub(super) fn run(&mut self, path: Path) {
        let mut paths = vec![path];
        while let Some(mut path) = paths.pop() {
            while !self.meter.is_spent() && self.take_step(&mut path, &mut paths) {
                path.point.step += 1;
            }
        }
    }

    pub(super) fn step(&self, point: Point) -> (&'a AbstractStep, &'a [Operand]) {
        let body = &self.code.bodies[self.instances[point.instance].function];
        let step = &body.steps[point.step as usize];
        (step, body.operands(step))
    }

    fn operands(&mut self, point: Point, store: &Store) -> Operands {
        let operands = self.step(point).1.iter();
        let value = |operand: &Operand| match operand.place {
            Place::Constant(constant) => self.constants[constant],
            Place::Var(var) => {
                self.filtered(self.heap.read(store, self.var(point.instance, var)), operand.filter)
            }
        };
        operands.map(value).collect()
    }

    pub(super) fn within(&mut self, value: ValueId, types: Types) -> ValueId {
        self.filtered(value, Filter::of_types(types))
    }

    fn filtered(&mut self, id: ValueId, filter: Filter) -> ValueId {
        let (value, filters) = (&self.values[id], &self.code.filters);
        if filter == Filter::of_types(filter.types) && filter.types.contains(value.outline.types) {
            return id;
        }
        self.meter.handle((1 + value.objects.len()) * (1 + filters.length(filter)));
        let mut objects = value.objects.clone();
        objects.retain(|&mut object| {
            let shape = self.heap[object].shape;
            filter.types.contains(shape.types()) && filters.admits(filter, || shape)
        });
        self.values.add(filters.apply(filter, &value.outline), objects)
    }

    fn outlines(&self, values: &[ValueId]) -> SmallVec<[Outline; 2]> {
        values.iter().map(|&value| self.values[value].outline).collect()
    }

    /// Returns whether `path` goes on to the next step. It may leave others in `forks`.
    fn take_step(&mut self, path: &mut Path, forks: &mut Vec<Path>) -> bool {
        let point = path.point;
        self.found(point.instance).marks[point.step as usize].reached = true;
        let action = self.step(point).0.action;
        let operands = match action {
            Action::Close { .. } => Operands::new(),
            _ => self.operands(point, &path.store),
        };
        self.meter.handle(4 * Meter::LOOKUP + operands.len());
        if let Some(primitive) = action.primitive() {
            self.note_comparison(primitive, &operands, &path.store);
        }
        if let Some((result, value)) = self.result(point, &operands, &mut path.store) {
            self.bind(&mut path.store, point.instance, result, value);
            if let Action::Close { last: true, .. } = action {
                self.capture(point, &mut path.store);
            }
            return true;
        }
        match action {
            Action::Check(test) => {
                if self.may_yield(test, &operands, false, &path.store) {
                    self.found(point.instance).marks[point.step as usize].fails = true;
                    self.fail(path, &operands);
                }
                return self.may_yield(test, &operands, true, &path.store);
            }
            Action::Jump(target) => self.jump(path, &[target], &operands, forks),
            Action::Branch { test, yes, no } => {
                let targets = [(no, false), (yes, true)].into_iter();
                let targets: SmallVec<[_; 2]> = targets
                    .filter(|&(_, outcome)| self.may_yield(test, &operands, outcome, &path.store))
                    .map(|(target, _)| target)
                    .collect();
                self.jump(path, &targets, &[], forks);
            }
            Action::Switch(block) => {
                let program = self.code.program;
                let function = &program.functions[self.instances[point.instance].function];
                let (exit, value) = (&function.blocks[block].exit, &self.values[operands[0]]);
                self.meter.handle(Meter::LOOKUP * rules::case_count(exit));
                let targets = rules::switch_targets(exit, &value.outline, &program.data);
                self.jump(path, &targets, &[], forks);
            }
            Action::Call { block, callee, returns_to } => {
                self.call(path, block, callee, returns_to, operands);
            }
            Action::Return => {
                let frames = self.continuation(path);
                self.return_to(frames, path.callers, &operands, &path.store);
            }
            Action::Throw => self.throw(operands[0], operands[1], path),
            Action::Fail => self.fail(path, &operands),
            _ => {}
        }
        false
    }

    /// Returns the variable that the step binds and its value, if it binds one.
    fn result(
        &mut self,
        point: Point,
        operands: &[ValueId],
        store: &mut Store,
    ) -> Option<(Var, ValueId)> {
        let unspecified = Outline::of_types(Types::UNSPECIFIED);
        Some(match self.step(point).0.action {
            Action::Compute(result, primitive) => {
                let (sources, data) = (self.step(point).1, &self.code.program.data);
                let mut outline =
                    rules::compute(primitive, sources, &self.outlines(operands), data);
                if self.options.counts && self.options.widening == Widening::None {
                    // No join would stop a counter from being a new constant in each state.
                    outline.forget_constant();
                }
                let objects = outline
                    .types
                    .intersects(ObjectShape::TYPES)
                    .then(|| self.plain_data(store, point));
                (result, self.values.add(outline, objects.into_iter().flatten()))
            }
            Action::Foreign(result, primitive) => {
                let all = self.give_away(store, operands);
                self.observe(all);
                (result, self.within(all, primitive.signature().result.unwrap_or(Types::BOOLEAN)))
            }
            Action::Build(result, shape) => {
                let elements = (shape == ObjectShape::Vector)
                    .then(|| [self.values.join_all(operands.iter().copied())]);
                let fields = elements.as_ref().map_or(operands, |elements| elements);
                let object = self.heap.add(Origin::Allocation(point), shape, fields.len(), &[]);
                self.initialize(store, object, fields);
                (result, self.value_of(object))
            }
            Action::Close { result, procedure, .. } => (result, self.close(point, procedure)),
            Action::Load(result, field) => (result, self.load(store, operands[0], field)),
            Action::Store(result, field) => {
                self.update(store, operands[0], field, operands[1]);
                (result, self.values.add(unspecified, []))
            }
            Action::ReadGlobal(result, global) => {
                (result, self.heap.read(store, Heap::global(global)))
            }
            Action::WriteGlobal(result, global) => {
                match self.options.counts {
                    true => self.write(store, Heap::global(global), Cell::one(operands[0])),
                    false => self.update_weakly(store, Heap::global(global), operands[0]),
                }
                (result, self.values.add(unspecified, []))
            }
            _ => return None,
        })
    }

    /// A closure has copies of its variables' values, but it keeps their bindings alive as well, so
    /// that their counts speak for it.
    fn close(&mut self, point: Point, procedure: schemec_ir::ProcedureId) -> ValueId {
        let captures = self.step(point).1;
        let variables = captures.iter().filter_map(|capture| match capture.place {
            Place::Var(var) => Some(self.var(point.instance, var)),
            Place::Constant(_) => None,
        });
        let variables: SmallVec<[_; 8]> = variables.collect();
        let shape = ObjectShape::Closure(Some(procedure));
        let closure = self.heap.add(Origin::Allocation(point), shape, captures.len(), &variables);
        self.value_of(closure)
    }

    /// Fills in the group of closures that ends at `last`, now that all of them are bound.
    fn capture(&mut self, last: Point, store: &mut Store) {
        for point in (0..=last.step).rev().map(|step| Point { step, ..last }) {
            if point != last
                && !matches!(self.step(point).0.action, Action::Close { last: false, .. })
            {
                break;
            }
            let closure =
                self.heap.find(Origin::Allocation(point)).expect("its step has been taken");
            let captures = self.operands(point, store);
            self.initialize(store, closure, &captures);
        }
    }

    fn may_yield(
        &self,
        test: Primitive,
        operands: &[ValueId],
        outcome: bool,
        store: &Store,
    ) -> bool {
        let same = match test {
            Primitive::Eq | Primitive::Eqv => Some(outcome),
            Primitive::NotEq => Some(!outcome),
            _ => None,
        };
        rules::may_yield(test, &self.outlines(operands), outcome)
            && same.is_none_or(|same| self.may_alias(operands[0], operands[1], same, store))
    }

    /// Whether `a` and `b` may be the same object, or with `same` false may differ, as far as their
    /// objects tell.
    fn may_alias(&self, a: ValueId, b: ValueId, same: bool, store: &Store) -> bool {
        let (first, second) = (&self.values[a], &self.values[b]);
        if same {
            self.meter.handle(Meter::LOOKUP * first.objects.len());
            !ObjectShape::TYPES.contains(first.outline.types & second.outline.types)
                || first.objects.iter().any(|object| second.objects.binary_search(object).is_ok())
        } else {
            let single = self.single_object(store, a);
            let is_all =
                |id| self.heap[id].shape.types() == first.outline.types | second.outline.types;
            !single.is_some_and(is_all) || single != self.single_object(store, b)
        }
    }

    fn note_comparison(&mut self, primitive: Primitive, operands: &[ValueId], store: &Store) {
        if primitive.signature().references == References::Reads {
            return;
        }
        let types = operands.iter().map(|&operand| self.values[operand].outline.types);
        let comparison = Comparison::new(primitive, types);
        if comparison.contents {
            let contents = self.contents(store, operands);
            self.observe(contents);
        } else if comparison.operands {
            operands.iter().for_each(|&operand| self.observe(operand));
        }
    }

    fn observe(&mut self, value: ValueId) {
        self.meter.handle(self.values[value].objects.len());
        for &object in &self.values[value].objects {
            if let ObjectShape::Closure(Some(procedure)) = self.heap[object].shape {
                self.findings.procedures[procedure].identity_observed = true;
            }
        }
    }

    /// Ends `path`, with a fork or a state for each target.
    fn jump(
        &mut self,
        path: &mut Path,
        targets: &[Label],
        args: &[ValueId],
        forks: &mut Vec<Path>,
    ) {
        let (instance, callers) = (path.point.instance, path.callers);
        for (index, &target) in targets.iter().enumerate() {
            if self.layouts[&self.instances[instance].function].joins.contains(target) {
                self.arrive(instance, target, callers, args, &path.store);
            } else {
                let is_last = index + 1 == targets.len();
                let mut store =
                    if is_last { std::mem::take(&mut path.store) } else { self.copy(&path.store) };
                self.bind_params(&mut store, instance, target, args);
                forks.push(Path { point: self.start_of(instance, target), callers, store });
            }
        }
    }

    pub(super) fn bind_params(
        &mut self,
        store: &mut Store,
        instance: InstanceId,
        label: Label,
        args: &[ValueId],
    ) {
        let function = &self.code.program.functions[self.instances[instance].function];
        for (&param, &arg) in function.blocks[label].params.iter().zip(args) {
            self.bind(store, instance, param, arg);
        }
    }
}
