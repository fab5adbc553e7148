//! The equations of each step.

use schemec_ir::{Label, Types};
use smallvec::SmallVec;

use super::graph::{Edge, Source, Target};
use super::{InstanceId, Point, Solver, Task};
use crate::budget::Meter;
use crate::semantics::{Action, ObjectShape, Operand, Outline, Place, rules};

impl Solver<'_> {
    pub(super) fn reach_block(&mut self, instance: InstanceId, label: Label) {
        let step = self.code.bodies[self.instances[instance].function].starts[label];
        self.reach(Point { instance, step });
    }

    fn reach(&mut self, point: Point) {
        if !std::mem::replace(&mut self.marks_mut(point).reached, true) {
            self.tasks.push(Task::Run(point));
        }
    }

    /// Makes the equations of `point` and the steps after it, up to the next test or exit.
    pub(super) fn run(&mut self, mut point: Point) {
        while self.add_equations(point) {
            point.step += 1;
            self.marks_mut(point).reached = true;
        }
    }

    /// Returns whether control is sure to be able to reach the next step.
    fn add_equations(&mut self, point: Point) -> bool {
        self.meter.make_move();
        let (step, operands) = self.step(point);
        let (instance, maker) = (point.instance, Some(point));
        let source = |solver: &Self, index: usize| solver.source(instance, operands[index]);
        let unspecified = Outline::of_types(Types::UNSPECIFIED);
        match step.action {
            Action::Compute(result, primitive) => {
                let types = primitive.signature().result.unwrap_or(Types::NONE);
                if types.intersects(Types::PAIR | Types::VECTOR) {
                    self.add_plain_data(self.var(instance, result), point);
                }
                self.consider(point);
            }
            Action::Foreign(result, primitive) => {
                self.flow_all(point, operands, |solver, _| solver.outside);
                let types = primitive.signature().result.unwrap_or(Types::BOOLEAN);
                self.seed(self.var(instance, result), &Outline::unknown().within(types), maker);
            }
            Action::Build(result, shape) => self.build(point, result, shape),
            Action::Close { result, procedure, .. } => {
                self.build(point, result, ObjectShape::Closure(Some(procedure)));
            }
            Action::Load(result, field) => {
                let into = self.var(instance, result);
                self.watch_objects(source(self, 0), Target::Load { field, into }, maker);
            }
            Action::Store(result, field) => {
                let value = source(self, 1);
                self.watch_objects(source(self, 0), Target::Store { field, value }, maker);
                self.seed(self.var(instance, result), &unspecified, maker);
            }
            Action::ReadGlobal(result, global) => {
                self.flow(self.global(global), self.var(instance, result), maker);
            }
            Action::WriteGlobal(result, global) => {
                self.flow(source(self, 0), self.global(global), maker);
                self.seed(self.var(instance, result), &unspecified, maker);
            }
            _ => {
                self.add_transfer(point);
                return false;
            }
        }
        true
    }

    fn add_transfer(&mut self, point: Point) {
        let (step, operands) = self.step(point);
        let instance = point.instance;
        match step.action {
            Action::Check(_) | Action::Branch { .. } | Action::Switch(_) => self.consider(point),
            Action::Jump(target) => {
                let function = &self.code.program.functions[self.instances[instance].function];
                let params = &function.blocks[target].params;
                self.flow_all(point, operands, |solver, index| solver.var(instance, params[index]));
                self.reach_block(instance, target);
            }
            Action::Call { callee, returns_to, .. } => self.call(point, callee, returns_to),
            Action::Return => {
                let first = self.instances[instance].first_result;
                self.flow_all(point, operands, |_, index| first.offset(index));
                self.tasks.push(Task::Return(instance));
            }
            Action::Throw => {
                let continuation = self.source(instance, operands[0]).within(Types::CONTINUATION);
                let value = self.source(instance, operands[1]);
                self.watch_objects(continuation, Target::Store { field: 0, value }, Some(point));
            }
            Action::Fail => self.fail(point),
            _ => {}
        }
    }

    pub(super) fn flow_all(
        &mut self,
        point: Point,
        operands: &[Operand],
        target: impl Fn(&Self, usize) -> super::NodeId,
    ) {
        for (index, &operand) in operands.iter().enumerate() {
            self.flow(self.source(point.instance, operand), target(self, index), Some(point));
        }
    }

    fn build(&mut self, point: Point, result: schemec_ir::Var, shape: ObjectShape) {
        let (_, operands) = self.step(point);
        let fields = if shape == ObjectShape::Vector { 1 } else { operands.len() };
        let object = self.allocate(self.var(point.instance, result), shape, fields, Some(point));
        self.flow_all(point, operands, |solver, index| {
            solver.object(object).fields[index.min(fields - 1)]
        });
    }

    fn fail(&mut self, point: Point) {
        for &operand in self.step(point).1 {
            self.pass_to_failure(self.source(point.instance, operand), point);
        }
    }

    pub(super) fn pass_to_failure(&mut self, source: Source, point: Point) {
        if source.filter.types.intersects(ObjectShape::TYPES) {
            self.flow(source, self.failure, Some(point));
        }
    }

    /// Evaluates a step that depends on outlines, now and whenever that may give more.
    fn consider(&mut self, point: Point) {
        if !self.evaluate(point) {
            for &operand in self.step(point).1 {
                if let Place::Var(_) = operand.place {
                    self.meter.keep::<Edge>(1);
                    self.add_edge(
                        self.source(point.instance, operand),
                        Target::Evaluate,
                        Some(point),
                    );
                }
            }
        }
    }

    pub(super) fn operand_outlines(&self, point: Point) -> SmallVec<[Outline; 2]> {
        let operands = self.step(point).1.iter();
        operands.map(|&operand| self.outline(self.source(point.instance, operand))).collect()
    }

    /// Evaluates a step on its operands' present outlines. Returns whether no growth of theirs
    /// could change the outcome.
    pub(super) fn evaluate(&mut self, point: Point) -> bool {
        let (instance, program) = (point.instance, self.code.program);
        let operands = self.operand_outlines(point);
        self.meter.handle(Meter::LOOKUP * operands.len());
        let outcomes =
            |test| [true, false].map(|outcome| rules::may_yield(test, &operands, outcome));
        match self.step(point).0.action {
            Action::Compute(result, primitive) => {
                let outline =
                    rules::compute(primitive, self.step(point).1, &operands, &program.data);
                self.seed(self.var(instance, result), &outline, Some(point));
                rules::is_settled(primitive, &operands)
            }
            Action::Check(test) => {
                let [passes, fails] = outcomes(test);
                if passes {
                    self.reach(Point { step: point.step + 1, ..point });
                }
                if fails && !std::mem::replace(&mut self.marks_mut(point).fails, true) {
                    self.fail(point);
                }
                passes && fails
            }
            Action::Branch { test, yes, no } => {
                let outcomes = outcomes(test);
                for (_, target) in outcomes.iter().zip([yes, no]).filter(|(may, _)| **may) {
                    self.reach_block(instance, target);
                }
                outcomes == [true; 2]
            }
            Action::Switch(block) => {
                let exit = &program.functions[self.instances[instance].function].blocks[block].exit;
                self.meter.handle(Meter::LOOKUP * rules::case_count(exit));
                for target in rules::switch_targets(exit, &operands[0], &program.data) {
                    self.reach_block(instance, target);
                }
                false
            }
            _ => unreachable!("no other step depends on outlines"),
        }
    }
}
