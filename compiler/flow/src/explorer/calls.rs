//! The transitions between states: calls, returns, throws, failures and joins.

use indexmap::IndexMap;
use schemec_ir::{Callee, Clause, FunctionId, Label, ProcedureId, Types};
use smallvec::{SmallVec, smallvec};

use super::chains::ChainLink;
use super::heap::Origin;
use super::states::State;
use super::steps::Operands;
use super::store::Store;
use super::values::ValueId;
use super::{Callers, Explorer, InstanceId, Path, Point};
use crate::budget::Meter;
use crate::contexts::{Context, Partition};
use crate::facts::CallId;
use crate::semantics::rules::{self, Count, Dispatch};
use crate::semantics::{Action, CAR, CDR, ObjectShape, Outline};

/// A call, apart from what it calls.
struct Invocation<'s> {
    point: Point,
    /// The block that the call ends, or `None` for the call of `check_failed`.
    block: Option<Label>,
    args: Operands,
    /// Under `apply`, any number of further arguments with this value follow.
    more: Option<ValueId>,
    frames: ValueId,
    /// The stack includes this call, and the chain does not yet.
    callers: Callers,
    store: &'s Store,
}

impl Explorer<'_> {
    pub(super) fn start(&mut self) {
        let main = self.instance(self.code.program.main, Context::ROOT);
        self.enter(main, &[], ValueId::default(), Callers::default(), &Store::default());
    }

    pub(super) fn continuation(&self, path: &Path) -> ValueId {
        self.heap.read(&path.store, self.instances[path.point.instance].continuation)
    }

    pub(super) fn call(
        &mut self,
        path: &mut Path,
        block: Label,
        callee: Callee,
        returns_to: Option<Label>,
        mut args: Operands,
    ) {
        let (point, mut callers) = (path.point, path.callers);
        let frames = match returns_to {
            Some(label) => self.frame(point, label),
            None => self.continuation(path),
        };
        if returns_to.is_some() && self.options.stacks {
            let call = (self.instances[point.instance].function, block);
            callers.stack = self.stacks.push(callers.stack, call);
        }
        let mut more = None;
        match callee {
            Callee::Direct(function) => {
                let (callee, callers) = self.callee(point, Some(block), callers, function);
                return self.enter(callee, &args, frames, callers, &path.store);
            }
            Callee::Indirect { .. } => {}
            Callee::Apply => {
                let list = args.pop().expect("`apply` has a list");
                self.fail(path, &[list]);
                more = Some(self.elements(list, &path.store));
            }
            Callee::Capture => {
                let origin = Origin::Continuation(point, callers.stack);
                let continuation = self.heap.add(origin, ObjectShape::Continuation, 1, &[]);
                self.initialize(&mut path.store, continuation, &[frames]);
                args.push(self.value_of(continuation));
            }
        }
        let operator = args.remove(0);
        let block = Some(block);
        let invocation =
            Invocation { point, block, args, more, frames, callers, store: &path.store };
        if self.invoke(operator, &invocation) {
            self.fail(path, &[operator]);
        }
    }

    fn frame(&mut self, call: Point, returns_to: Label) -> ValueId {
        let live: SmallVec<[_; 8]> = self.live(call.instance, returns_to).collect();
        let frame = self.heap.add(Origin::Frame(call), ObjectShape::Continuation, 0, &live);
        self.value_of(frame)
    }

    fn elements(&mut self, list: ValueId, store: &Store) -> ValueId {
        let mut pairs = self.within(list, Types::PAIR);
        loop {
            let tails = self.load(store, pairs, CDR);
            let tails = self.within(tails, Types::PAIR);
            let all = self.values.join(pairs, tails);
            if std::mem::replace(&mut pairs, all) == all {
                return self.load(store, pairs, CAR);
            }
        }
    }

    /// Returns whether a callee may refuse the number of arguments.
    fn invoke(&mut self, operator: ValueId, call: &Invocation) -> bool {
        let program = self.code.program;
        let mut closures =
            IndexMap::<ProcedureId, SmallVec<[_; 1]>, rustc_hash::FxBuildHasher>::default();
        self.meter.handle(Meter::LOOKUP * self.values[operator].objects.len());
        for &object in &self.values[operator].objects {
            if let ObjectShape::Closure(Some(procedure)) = self.heap[object].shape {
                closures.entry(procedure).or_default().push(object);
            }
        }
        let count = Count { fixed: call.args.len(), more: call.more.is_some() };
        let mut may_refuse = false;
        for (procedure, objects) in closures {
            let dispatch = Dispatch::new(&program.procedures[procedure], count);
            may_refuse |= dispatch.may_refuse;
            if let Some(block) = call.block.filter(|_| dispatch.is_possible()) {
                let meter = self.meter;
                let known = &mut self.found(call.point.instance).calls[block].procedures;
                meter.handle(known.len());
                known.extend((!known.contains(&procedure)).then_some(procedure));
            }
            let closure =
                self.values.add(Outline::of_shape(ObjectShape::Closure(Some(procedure))), objects);
            dispatch
                .clauses
                .iter()
                .for_each(|clause| self.enter_clause(clause, closure, call, count));
        }
        may_refuse
    }

    fn enter_clause(&mut self, clause: &Clause, closure: ValueId, call: &Invocation, count: Count) {
        let takes_closure = self.code.program.functions[clause.function].takes_closure;
        let mut args: Operands = if takes_closure { smallvec![closure] } else { smallvec![] };
        let given = call.args.iter().copied().chain(call.more.into_iter().cycle());
        args.extend(given.take(clause.required));
        let (callee, callers) = self.callee(call.point, call.block, call.callers, clause.function);
        if !clause.rest {
            return self.enter(callee, &args, call.frames, callers, call.store);
        }

        let mut store = self.copy(call.store);
        let [list_types, cdr_types] = rules::rest_types(clause, count);
        let pair =
            self.heap.add(Origin::RestList(call.point, clause.function), ObjectShape::Pair, 2, &[]);
        let lists = self.values.add(Outline::of_types(Types::LIST), [pair]);
        let extra = call.args.iter().skip(clause.required).copied().chain(call.more);
        let fields = [self.values.join_all(extra), self.within(lists, cdr_types)];
        if cdr_types.contains(Types::PAIR) {
            self.initialize_many(&mut store, pair, &fields);
        } else if list_types.contains(Types::PAIR) {
            self.initialize(&mut store, pair, &fields);
        }
        args.push(self.within(lists, list_types));
        self.enter(callee, &args, call.frames, callers, &store);
    }

    /// Returns the instance of `function` that a call enters, and what it knows of its callers.
    fn callee(
        &mut self,
        point: Point,
        block: Option<Label>,
        mut callers: Callers,
        function: FunctionId,
    ) -> (InstanceId, Callers) {
        let Some(block) = block else { return (self.instance(function, Context::ROOT), callers) };
        let caller = &self.instances[point.instance];
        let call = (caller.function, block);
        let context = self.contexts.after(caller.context, call, function);
        self.meter.keep::<CallId>(self.contexts.length(context));
        let waits = matches!(self.step(point).0.action, Action::Call { returns_to: Some(_), .. });
        if let Some(chains) = &mut self.chains {
            let link = ChainLink { previous: callers.chain, call, waits };
            callers.chain = chains.after_call(link, function);
        }
        (self.instance(function, context), callers)
    }

    /// Nothing is bound until the garbage is gone, so an old binding that is dead does not count.
    fn enter(
        &mut self,
        callee: InstanceId,
        args: &[ValueId],
        frames: ValueId,
        callers: Callers,
        store: &Store,
    ) {
        if self.meter.is_spent() {
            return;
        }
        let roots: Operands = args.iter().copied().chain([frames]).collect();
        let mut store = self.collect(store, &[], &roots);
        self.add_binding(&mut store, self.instances[callee].continuation, frames);
        let entry = self.code.program.functions[self.instances[callee].function].entry;
        self.add_state(callee, entry, callers, args, store);
    }

    pub(super) fn arrive(
        &mut self,
        instance: InstanceId,
        label: Label,
        callers: Callers,
        args: &[ValueId],
        store: &Store,
    ) {
        if self.meter.is_spent() {
            return;
        }
        let roots: SmallVec<[_; 8]> = self.live(instance, label).collect();
        let store = self.collect(store, &roots, args);
        self.add_state(instance, label, callers, args, store);
    }

    fn add_state(
        &mut self,
        instance: InstanceId,
        label: Label,
        callers: Callers,
        args: &[ValueId],
        mut store: Store,
    ) {
        self.bind_params(&mut store, instance, label, args);
        let function = self.instances[instance].function;
        self.states.add(State { function, instance, label, callers }, store, &mut self.values);
    }

    pub(super) fn return_to(
        &mut self,
        frames: ValueId,
        Callers { stack, chain }: Callers,
        results: &[ValueId],
        store: &Store,
    ) {
        self.meter.handle(Meter::LOOKUP * self.values[frames].objects.len());
        for frame in self.values[frames].objects.clone() {
            let Origin::Frame(call) = self.heap[frame].origin else {
                unreachable!("it is a frame")
            };
            let Action::Call { block, returns_to: Some(label), .. } = self.step(call).0.action
            else {
                unreachable!("a frame is made by a call that returns")
            };
            let call_id = (self.instances[call.instance].function, block);
            let chain = self.chains.as_ref().map_or(chain, |it| it.after_return(chain, call_id));
            let stacks = match self.options.stacks {
                true => self.stacks.pop(stack, call_id),
                false => smallvec![stack],
            };
            for stack in stacks {
                self.arrive(call.instance, label, Callers { stack, chain }, results, store);
            }
        }
    }

    pub(super) fn throw(&mut self, continuations: ValueId, value: ValueId, path: &Path) {
        self.throws = true;
        for object in self.values[continuations].objects.clone() {
            if let Origin::Continuation(_, stack) = self.heap[object].origin {
                let continuation = self.value_of(object);
                let frames = self.load(&path.store, continuation, 0);
                self.return_to(frames, Callers { stack, ..path.callers }, &[value], &path.store);
            }
        }
    }

    /// `check_failed` never returns, so it gets no frames.
    pub(super) fn fail(&mut self, path: &Path, operands: &[ValueId]) {
        // The optimizer may rephrase checks, so their operands' types are not relied on.
        let any = self.values.add(Outline::of_types(Types::ANY), []);
        let operands = self.values.join_all(operands.iter().copied());
        let invocation = Invocation {
            point: path.point,
            block: None,
            args: smallvec![self.values.join(any, operands); 3],
            more: None,
            frames: ValueId::default(),
            callers: Callers::default(),
            store: &path.store,
        };
        let handler = self.static_closure(self.code.program.check_failed);
        let handler = self.value_of(handler);
        self.invoke(handler, &invocation);
    }
}
