//! Calls and returns.

use cranelift_entity::entity_impl;
use schemec_ir::{Callee, Clause, FunctionId, Label, ProcedureId, Types};
use smallvec::{SmallVec, smallvec};

use super::graph::{NodeId, Source, Target};
use super::heap::Object;
use super::{InstanceId, Point, Solver, Task};
use crate::budget::Meter;
use crate::contexts::Context;
use crate::facts::CallId;
use crate::semantics::rules::{self, Count, Dispatch};
use crate::semantics::{Action, CAR, CDR, ObjectShape, Outline};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InvocationId(u32);
entity_impl!(InvocationId, "invocation");

/// A call, apart from the closure that it calls.
#[derive(Clone)]
pub struct Invocation {
    args: SmallVec<[Source; 3]>,
    /// Under `apply` or from unknown code, any number of further arguments with this node's value
    /// follow.
    more: Option<NodeId>,
    destination: Destination,
    /// The step that makes the call, or `None` if the call is not in the program's text.
    point: Option<Point>,
}

/// Where the results of a call go.
#[derive(Clone, Copy)]
pub enum Destination {
    Block(InstanceId, Label),
    /// The call is a tail call, so its results are those of this instance.
    Tail(InstanceId),
    Node(NodeId),
}

impl Invocation {
    fn count(&self) -> Count {
        Count { fixed: self.args.len(), more: self.more.is_some() }
    }

    /// The arguments from `first` on.
    fn arguments(&self, first: usize) -> impl Iterator<Item = Source> {
        self.args.iter().skip(first).copied().chain(self.more.map(Source::from))
    }
}

impl Solver<'_> {
    /// The call that each procedure gets when it escapes.
    pub(super) const UNKNOWN_CALLER: InvocationId = InvocationId(0);

    pub(super) fn start_outside_calls(&mut self) {
        let destination = Destination::Node(self.outside);
        let unknown =
            Invocation { args: smallvec![], more: Some(self.outside), destination, point: None };
        let args = smallvec![self.failure.into(); 3];
        let failure = Invocation { args, more: None, ..unknown };
        self.invocations.push(unknown);
        let failure = self.invocations.push(failure);
        let handler =
            self.add_object(ObjectShape::Closure(Some(self.code.program.check_failed)), 0);
        self.invoke(failure, Some(handler));
    }

    pub(super) fn call(&mut self, point: Point, callee: Callee, returns_to: Option<Label>) {
        let (caller, operands) = (point.instance, self.step(point).1);
        let destination = match returns_to {
            Some(label) => Destination::Block(caller, label),
            None => Destination::Tail(caller),
        };
        if let Callee::Direct(function) = callee
            && !(self.links_closures && self.code.program.functions[function].takes_closure)
        {
            let callee = self.callee(Some(point), function, None);
            let params = self.code.program.functions[function].params();
            self.flow_all(point, operands, |solver, index| solver.var(callee, params[index]));
            return self.enter(callee, destination, Some(point));
        }

        let args = operands[1..].iter().map(|&operand| self.source(caller, operand)).collect();
        let mut invocation = Invocation { args, more: None, destination, point: Some(point) };
        if callee == Callee::Apply {
            let list = invocation.args.pop().expect("`apply` has a list");
            self.pass_to_failure(list, point);
            invocation.more = Some(self.elements(list, point));
        } else if callee == Callee::Capture {
            let node = self.add_nodes(1, None);
            let continuation = self.allocate(node, ObjectShape::Continuation, 1, Some(point));
            self.deliver(self.object(continuation).fields[0], destination, Some(point));
            invocation.args.push(node.into());
        }
        self.meter.keep::<Invocation>(1);
        self.meter.keep::<Source>(operands.len());
        let (id, closure) = (self.invocations.push(invocation), self.source(caller, operands[0]));
        let (source, target) = match callee {
            Callee::Direct(function) => (closure, Target::Enter(id, function)),
            _ => (closure.within(Types::PROCEDURE), Target::Call(id)),
        };
        self.watch_objects(source, target, Some(point));
    }

    /// Makes the direct call `id` with one of its `closures`, where `None` is an unknown one.
    pub(super) fn enter_directly(
        &mut self,
        id: InvocationId,
        function: FunctionId,
        closures: Source,
        closure: Option<Object>,
    ) {
        let Invocation { destination, point, .. } = self.invocations[id];
        let callee = self.callee(point, function, closure);
        let params = self.code.program.functions[function].params();
        let own_closure = self.var(callee, params[0]);
        match closure {
            Some(closure) => self.pass_closure(closure, own_closure, point),
            None => self.flow(closures, own_closure, point),
        }
        if self.connected.insert((id, callee)) {
            for (argument, &param) in
                self.invocations[id].args.clone().into_iter().zip(&params[1..])
            {
                self.flow(argument, self.var(callee, param), point);
            }
            self.enter(callee, destination, point);
        }
    }

    fn pass_closure(&mut self, closure: Object, to: NodeId, maker: Option<Point>) {
        self.seed(to, &Outline::of_shape(self.object(closure).shape), maker);
        self.seed_object(to, closure);
    }

    fn elements(&mut self, list: Source, point: Point) -> NodeId {
        let [tails, elements] = [(); 2].map(|()| self.add_nodes(1, None));
        self.flow(list, tails, Some(point));
        for (field, into) in [(CAR, elements), (CDR, tails)] {
            let pairs = Source::from(tails).within(Types::PAIR);
            self.watch_objects(pairs, Target::Load { field, into }, Some(point));
        }
        elements
    }

    /// Makes the call `id` of `closure`, where `None` is an unknown procedure.
    pub(super) fn invoke(&mut self, id: InvocationId, closure: Option<Object>) {
        match closure.map(|closure| (closure, self.object(closure).shape)) {
            Some((closure, ObjectShape::Closure(Some(procedure)))) => {
                self.invoke_known(id, closure, procedure);
            }
            Some((summary, _)) => {
                let shared = self.shared_invocation(self.invocations[id].count(), summary);
                self.forward(id, shared);
            }
            None => {
                self.flow(self.outside, self.failure, None);
                self.forward(id, Self::UNKNOWN_CALLER);
            }
        }
    }

    fn invoke_known(&mut self, id: InvocationId, closure: Object, procedure: ProcedureId) {
        let program = self.code.program;
        let (count, point) = (self.invocations[id].count(), self.invocations[id].point);
        self.meter.handle(Meter::LOOKUP * program.procedures[procedure].clauses.len());
        let dispatch = Dispatch::new(&program.procedures[procedure], count);
        if let Some(point) = point.filter(|_| dispatch.is_possible()) {
            self.meter.keep::<(Point, ProcedureId)>(1);
            self.callees.push((point, Some(procedure)));
        }
        if dispatch.may_refuse {
            let refused = self.add_nodes(1, None);
            self.seed_object(refused, closure);
            self.flow(refused, self.failure, point);
        }
        for clause in dispatch.clauses {
            let callee = self.callee(point, clause.function, Some(closure));
            let function = &program.functions[clause.function];
            if function.takes_closure {
                self.pass_closure(closure, self.var(callee, function.params()[0]), point);
            }
            if self.connected.insert((id, callee)) {
                let invocation = self.invocations[id].clone();
                self.pass_arguments(&invocation, &clause, callee);
                self.enter(callee, invocation.destination, point);
            }
        }
    }

    fn pass_arguments(&mut self, invocation: &Invocation, clause: &Clause, callee: InstanceId) {
        let function = &self.code.program.functions[clause.function];
        let params = &function.params()[usize::from(function.takes_closure)..];
        let maker = invocation.point;
        for (index, &param) in params[..clause.required].iter().enumerate() {
            let argument =
                invocation.args.get(index).copied().or(invocation.more.map(Source::from));
            self.flow(argument.expect("the clause accepts"), self.var(callee, param), maker);
        }
        if clause.rest {
            // The list is new for each call, so each call is an allocation site.
            let [list_types, cdr_types] = rules::rest_types(clause, invocation.count());
            let lists = self.add_nodes(1, None);
            self.seed(lists, &Outline::of_types(Types::NULL), maker);
            if list_types.contains(Types::PAIR) {
                let pair = self.allocate(lists, ObjectShape::Pair, 2, maker);
                let [car, cdr] = [CAR, CDR].map(|field| self.field_to_store(pair, field));
                invocation.arguments(clause.required).for_each(|arg| self.flow(arg, car, maker));
                self.flow(Source::from(lists).within(cdr_types), cdr, maker);
            }
            let rest = self.var(callee, params[clause.required]);
            self.flow(Source::from(lists).within(list_types), rest, maker);
        }
    }

    /// The one call that each member of `summary` gets with this many arguments.
    fn shared_invocation(&mut self, count: Count, summary: Object) -> InvocationId {
        if let Some(&(_, id)) = self.shared_invocations.iter().find(|(other, _)| *other == count) {
            return id;
        }
        let args = (0..count.fixed).map(|_| self.add_nodes(1, None).into()).collect();
        let more = count.more.then(|| self.add_nodes(1, None));
        let destination = Destination::Node(self.add_nodes(1, None));
        let id = self.invocations.push(Invocation { args, more, destination, point: None });
        self.shared_invocations.push((count, id));
        let members = self.object(summary).summary.as_ref().map(|summary| summary.members.clone());
        members.into_iter().flatten().for_each(|member| self.invoke(id, Some(member)));
        id
    }

    /// Makes a call by way of one that stands for many, so that its callees are not known.
    fn forward(&mut self, id: InvocationId, via: InvocationId) {
        let [call, via] = [id, via].map(|id| self.invocations[id].clone());
        let Destination::Node(result) = via.destination else {
            unreachable!("it is in no function")
        };
        for (index, argument) in call.arguments(0).enumerate() {
            let param = via.args.get(index).map(|param| param.node).or(via.more);
            self.flow(argument, param.expect("it takes as many"), call.point);
        }
        self.deliver(result, call.destination, call.point);
        self.callees.extend(call.point.map(|point| (point, None)));
    }

    pub(super) fn call_id(&self, point: Point) -> CallId {
        let Action::Call { block, .. } = self.step(point).0.action else {
            unreachable!("the step is a call")
        };
        (self.instances[point.instance].function, block)
    }

    /// Returns the instance of `function` that a call of `closure` at `point` enters.
    fn callee(
        &mut self,
        point: Option<Point>,
        function: FunctionId,
        closure: Option<Object>,
    ) -> InstanceId {
        let mut context = point.map_or(Context::ROOT, |point| {
            let call = self.call_id(point);
            self.partition.after(self.instances[point.instance].context, call, function)
        });
        if let Some(home) = closure.and_then(|closure| self.object(closure).home) {
            let home = &self.instances[home];
            context = self.partition.enclosed(context, (home.function, home.context));
        }
        self.meter.handle(4 * Meter::LOOKUP);
        self.meter.keep::<CallId>(self.partition.length(context));
        self.instance(function, context)
    }

    fn enter(&mut self, callee: InstanceId, destination: Destination, point: Option<Point>) {
        self.entries.extend(point.map(|point| (point, callee)));
        let function = &self.code.program.functions[self.instances[callee].function];
        for index in 0..function.results.len() {
            let result = self.instances[callee].first_result.offset(index);
            self.flow_to_destination(result, destination, index, point);
        }
        match self.instances[callee].returns {
            true => self.resume(destination),
            false => self.instances[callee].waiting.push(destination),
        }
    }

    /// Sends `result` to `destination`, and assumes that control gets there.
    fn deliver(&mut self, result: NodeId, destination: Destination, maker: Option<Point>) {
        self.flow_to_destination(result, destination, 0, maker);
        self.resume(destination);
    }

    fn flow_to_destination(
        &mut self,
        result: NodeId,
        destination: Destination,
        index: usize,
        maker: Option<Point>,
    ) {
        let function = |instance| &self.code.program.functions[self.instances[instance].function];
        // The counts may differ where the callee never returns.
        let node = match destination {
            Destination::Block(instance, label) => {
                let params = &function(instance).blocks[label].params;
                params.get(index).map(|&param| self.var(instance, param))
            }
            Destination::Tail(instance) => (index < function(instance).results.len())
                .then(|| self.instances[instance].first_result.offset(index)),
            Destination::Node(node) => Some(node),
        };
        if let Some(node) = node.filter(|&node| node != result) {
            self.flow(result, node, maker);
        }
    }

    fn resume(&mut self, destination: Destination) {
        match destination {
            Destination::Block(instance, label) => self.reach_block(instance, label),
            Destination::Tail(instance) => self.tasks.push(Task::Return(instance)),
            Destination::Node(_) => {}
        }
    }

    pub(super) fn note_return(&mut self, instance: InstanceId) {
        self.instances[instance].returns = true;
        for destination in std::mem::take(&mut self.instances[instance].waiting) {
            self.resume(destination);
        }
    }
}
