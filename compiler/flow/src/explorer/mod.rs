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
mod chains;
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

use crate::budget::{Meter, OverBudget, Rates};
use crate::contexts::{Context, LastCalls};
use crate::facts::CallId;
use crate::findings::{Findings, FunctionFindings};
use crate::semantics::{AbstractCode, ConstantId};
use crate::spec::{Fixpoint, Semantics, Widening};
use chains::{ChainId, Chains};
use heap::Heap;
use stacks::{StackId, Stacks};
use states::{State, States};
use store::{Address, Collector, Store};
use values::{ValueId, Values};

const RATES: Rates = Rates { items_per_step: 1024, bytes_per_step: 256 };
/// Inserting into a store shifts this many cells in the time of one item of work.
const CELLS_PER_ITEM: usize = 16;

#[derive(Clone, Copy)]
pub struct Options {
    /// How many call sites tell bindings apart.
    k: u32,
    /// Whether a state knows which calls are waiting, and returns to no others.
    stacks: bool,
    /// Whether states that different chains of calls lead to keep their stores apart.
    chains: bool,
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
            chains: false,
            collects: false,
            counts: false,
            widening: match fixpoint {
                Fixpoint::Memo => Widening::None,
                Fixpoint::Worklist => Widening::Context,
            },
        }
    }

    pub fn gamma(k: u32, collects: bool, widening: Widening) -> Self {
        // Without collection, each chain's store would hold the bindings of the chains before it.
        let chains = collects && widening == Widening::Context;
        Self { k, stacks: false, chains, collects, counts: true, widening }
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

/// What a state knows of the calls that led to it, as far as the options ask for that.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Callers {
    stack: StackId,
    chain: ChainId,
}

/// One way through the code, between two states.
#[derive(Clone)]
struct Path {
    point: Point,
    callers: Callers,
    store: Store,
}

pub struct Explorer<'a> {
    code: &'a AbstractCode<'a>,
    options: Options,
    /// A move is one transition, which takes a store to a state.
    meter: &'a Meter,
    contexts: LastCalls,
    instances: PrimaryMap<InstanceId, Instance>,
    instance_ids: FxHashMap<(FunctionId, Context), InstanceId>,
    layouts: FxHashMap<FunctionId, Layout>,
    constants: SecondaryMap<ConstantId, ValueId>,
    values: Values<'a>,
    heap: Heap<'a>,
    stacks: Stacks<'a>,
    chains: Option<Chains<'a>>,
    states: States<'a>,
    collector: Collector,
    findings: Findings,
    /// Whether any continuation has been thrown to.
    throws: bool,
}

impl Explorer<'_> {
    /// Returns the findings and the number of steps taken. Only chains need the `call_graph`.
    pub fn explore(
        code: &AbstractCode,
        options: Options,
        call_graph: impl FnOnce() -> Vec<(CallId, FunctionId)>,
        budget: u64,
    ) -> Result<(Findings, u64), OverBudget> {
        let meter = &Meter::new(budget, RATES);
        let mut explorer = Explorer {
            code,
            options,
            meter,
            contexts: LastCalls::new(options.k),
            instances: PrimaryMap::new(),
            instance_ids: FxHashMap::default(),
            layouts: FxHashMap::default(),
            constants: SecondaryMap::new(),
            values: Values::new(meter),
            heap: Heap::new(code.program.globals.len(), meter),
            stacks: Stacks::new(meter),
            chains: options.chains.then(|| Chains::new(code, &call_graph(), meter)),
            states: States::new(options.widening, meter),
            collector: Collector::default(),
            findings: Findings::default(),
            throws: false,
        };
        explorer.add_constants();
        explorer.start();
        while let Some((state, store)) = explorer.states.next() {
            meter.check()?;
            explorer.visit(state, store);
        }
        meter.check()?;
        explorer.find_singles();
        Ok((explorer.findings, meter.steps()))
    }

    fn visit(&mut self, State { instance, label, callers, .. }: State, mut store: Store) {
        if matches!(self.options.widening, Widening::Point | Widening::Program) {
            // A shared store also holds what other states need, which is garbage to this one.
            let function = &self.code.program.functions[self.instances[instance].function];
            let params = function.blocks[label].params.iter().map(|&var| self.var(instance, var));
            let roots: Vec<_> = self.live(instance, label).chain(params).collect();
            store = self.collect(&store, &roots, &[]);
        }
        self.run(Path { point: self.start_of(instance, label), callers, store });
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
        self.meter.handle(vars.len());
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
            self.meter.handle(Meter::LOOKUP * layout.instances.len());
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
        self.write(store, address, cell);
    }

    fn write(&self, store: &mut Store, address: Address, cell: store::Cell) {
        self.meter.handle(Meter::LOOKUP + store.len() / CELLS_PER_ITEM);
        store.set(address, cell);
    }

    fn copy(&self, store: &Store) -> Store {
        self.meter.handle(store.len());
        store.clone()
    }

    /// Returns the part of `store` that these locations and values reach, or all of it if
    /// collection is off.
    fn collect(&mut self, store: &Store, roots: &[Address], values: &[ValueId]) -> Store {
        match self.options.collects {
            true => {
                self.collector.collect(store, roots, values, &self.values, &self.heap, self.meter)
            }
            false => self.copy(store),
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
