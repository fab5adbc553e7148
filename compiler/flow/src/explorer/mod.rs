//! The explorer: a search of abstract states, each with a store of its own, so that what a location
//! holds depends on where control is.
//!
//! It is the eight analyzers of Kanamori and Weise (*An Empirical Study of an Abstract
//! Interpretation of Scheme Programs*) and ΓCFA (Might and Shivers, *Exploiting Reachability and
//! Cardinality in Higher-Order Flow Analysis*), according to its [`Options`]. Continuations are
//! values in the store, like any other, and so `call/cc` needs nothing special.
//!
//! States are kept where paths meet: at entries, returns and joins. The code between is run through.

mod calls;
mod heap;
mod stacks;
mod states;
mod steps;
mod store;
mod values;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::{FunctionId, Label, Var};

use crate::OverBudget;
use crate::contexts::{Context, LastCalls};
use crate::findings::{Findings, FunctionFindings};
use crate::semantics::{AbstractCode, ConstantId};
use crate::spec::{Fixpoint, Semantics, Widening};
use heap::Heap;
use stacks::{StackId, Stacks};
use states::{State, States};
use store::{Address, Collector, Store};
use values::{ValueId, Values};

#[derive(Clone, Copy)]
pub struct Options {
    /// How many call sites tell bindings apart.
    k: u32,
    /// Whether a state knows which calls are waiting, and returns to no others.
    stacks: bool,
    /// Whether what a state cannot reach is dropped from its store.
    collects: bool,
    /// Whether a location that stands for just one may be overwritten, and is known to be single.
    counts: bool,
    widening: Widening,
}

impl Options {
    pub fn kanamori_weise(semantics: Semantics, fixpoint: Fixpoint) -> Self {
        Self {
            k: matches!(semantics, Semantics::Contour | Semantics::Combined).into(),
            stacks: matches!(semantics, Semantics::Stack | Semantics::Combined),
            collects: false,
            counts: false,
            widening: match fixpoint {
                Fixpoint::Memo => Widening::None,
                Fixpoint::Worklist => Widening::Context,
            },
        }
    }

    pub fn gamma(k: u32, collects: bool, widening: Widening) -> Self {
        Self { k, stacks: false, collects, counts: true, widening }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct InstanceId(u32);
entity_impl!(InstanceId, "instance");

/// A function in a context.
struct Instance {
    function: FunctionId,
    context: Context,
    /// This address holds the frames to return to. The addresses of the variables follow it.
    continuation: Address,
}

/// What is worked out once for each function that is entered.
struct Layout {
    liveness: Liveness,
    joins: EntitySet<Label>,
    instances: Vec<InstanceId>,
    /// The variables that have been bound while an earlier binding was in the store.
    rebound: EntitySet<Var>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    instance: InstanceId,
    step: u32,
}

/// One way through the code, between two states.
#[derive(Clone)]
struct Path {
    point: Point,
    stack: StackId,
    store: Store,
}

pub struct Explorer<'a> {
    code: &'a AbstractCode<'a>,
    options: Options,
    contexts: LastCalls,
    instances: PrimaryMap<InstanceId, Instance>,
    instance_ids: FxHashMap<(FunctionId, Context), InstanceId>,
    layouts: FxHashMap<FunctionId, Layout>,
    constants: SecondaryMap<ConstantId, ValueId>,
    values: Values,
    heap: Heap,
    stacks: Stacks,
    states: States,
    collector: Collector,
    findings: Findings,
    /// Whether any continuation has been thrown to.
    throws: bool,
}

impl<'a> Explorer<'a> {
    /// Returns the findings and the number of steps taken.
    pub fn explore(
        code: &'a AbstractCode<'a>,
        options: Options,
        budget: u64,
    ) -> Result<(Findings, u64), OverBudget> {
        let mut explorer = Self {
            code,
            options,
            contexts: LastCalls::new(options.k),
            instances: PrimaryMap::new(),
            instance_ids: FxHashMap::default(),
            layouts: FxHashMap::default(),
            constants: SecondaryMap::new(),
            values: Values::new(),
            heap: Heap::new(code.program.globals.len()),
            stacks: Stacks::new(),
            states: States::new(options.widening),
            collector: Collector::default(),
            findings: Findings::default(),
            throws: false,
        };
        explorer.add_constants();
        explorer.start();
        while let Some((state, store)) = explorer.states.next() {
            if explorer.states.steps() > budget {
                return Err(OverBudget(explorer.states.steps()));
            }
            explorer.visit(state, store);
        }
        explorer.find_singles();
        Ok((explorer.findings, explorer.states.steps()))
    }

    fn visit(&mut self, State { instance, label, stack, .. }: State, mut store: Store) {
        if matches!(self.options.widening, Widening::Point | Widening::Program) {
            // A shared store also holds what other states need, which is garbage to this one.
            let function = &self.code.program.functions[self.instances[instance].function];
            let params = function.blocks[label].params.iter().map(|&var| self.var(instance, var));
            let roots: Vec<_> = self.live(instance, label).chain(params).collect();
            store = self.collect(&store, &roots, &[]);
        }
        self.run(Path { point: self.start_of(instance, label), stack, store });
    }

    fn instance(&mut self, function: FunctionId, context: Context) -> InstanceId {
        let next = self.instances.next_key();
        let id = *self.instance_ids.entry((function, context)).or_insert(next);
        if id == next {
            let ir = &self.code.program.functions[function];
            let continuation = self.heap.reserve(1 + ir.vars.len());
            self.instances.push(Instance { function, context, continuation });
            self.findings.entered(function, self.code);
            let layout = self.layouts.entry(function).or_insert_with(|| {
                let cfg = Cfg::new(ir);
                let mut joins = EntitySet::new();
                joins
                    .extend(cfg.order.iter().copied().filter(|&to| cfg.predecessors(to).len() > 1));
                let liveness = Liveness::new(ir, &cfg);
                Layout { liveness, joins, instances: Vec::new(), rebound: EntitySet::new() }
            });
            layout.instances.push(id);
        }
        id
    }

    fn var(&self, instance: InstanceId, var: Var) -> Address {
        self.instances[instance].continuation.offset(1 + var.index())
    }

    /// The locations that the code from `label` on needs, other than its parameters.
    fn live(&self, instance: InstanceId, label: Label) -> impl Iterator<Item = Address> {
        let Instance { function, continuation, .. } = self.instances[instance];
        let vars = self.layouts[&function].liveness.live_in(label).iter();
        vars.map(move |&var| self.var(instance, var)).chain([continuation])
    }

    fn start_of(&self, instance: InstanceId, label: Label) -> Point {
        Point { instance, step: self.code.bodies[self.instances[instance].function].starts[label] }
    }

    fn found(&mut self, instance: InstanceId) -> &mut FunctionFindings {
        &mut self.findings.functions[self.instances[instance].function]
    }

    fn bind(&mut self, store: &mut Store, instance: InstanceId, var: Var, value: ValueId) {
        let function = self.instances[instance].function;
        self.findings.functions[function].vars[var].join(&self.values[value].outline);
        let layout = &self.layouts[&function];
        if self.options.counts && !layout.rebound.contains(var) {
            self.states.handle(layout.instances.len());
            if layout.instances.iter().any(|&other| store.get(self.var(other, var)).is_some()) {
                self.layouts.get_mut(&function).expect("it was just seen").rebound.insert(var);
            }
        }
        self.add_binding(store, self.var(instance, var), value);
    }

    /// Makes one more location that `address` stands for.
    fn add_binding(&mut self, store: &mut Store, address: Address, value: ValueId) {
        let cell = match store.get(address) {
            Some(old) => store::Cell::many(self.values.join(old.value(), value)),
            None if self.options.counts => store::Cell::one(value),
            None => store::Cell::many(value),
        };
        store.set(address, cell);
    }

    /// Returns the part of `store` that these locations and values reach, or all of it if
    /// collection is off.
    fn collect(&mut self, store: &Store, roots: &[Address], values: &[ValueId]) -> Store {
        match self.options.collects {
            true => self.collector.collect(store, roots, values, &self.values, &self.heap),
            false => store.clone(),
        }
    }

    fn find_singles(&mut self) {
        for (&function, layout) in self.layouts.iter().filter(|_| self.options.counts) {
            let vars = self.code.program.functions[function].vars.keys();
            let singles = vars.filter(|&var| !layout.rebound.contains(var));
            self.findings.functions[function].singles.extend(singles);
        }
        // A shared store has the top level's bindings before they are made. But up to its first
        // loop, nothing but a throw can make one twice.
        if self.options.counts && !self.throws {
            let program = self.code.program;
            let main = &program.functions[program.main];
            let cfg = Cfg::new(main);
            let once = cfg.order.iter().take_while(|&&label| !cfg.is_loop_header(label));
            let vars = once.flat_map(|&label| main.blocks[label].bound());
            self.findings.functions[program.main].singles.extend(vars);
        }
    }
}
